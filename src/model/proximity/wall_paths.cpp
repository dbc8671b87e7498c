#include "model/proximity/wall_paths.h"

#include "model/proximity/tuning.h"

namespace curvale {

template <int dim>
WallPaths<dim>::WallPaths(const Mesh<dim>& mesh, const Domain<dim>& domain, Walls<dim>& walls,
                          const Outlook& outlook)
    : mesh_(&mesh),
      domain_(&domain),
      walls_(&walls),
      outlook_(outlook),
      owners_(mesh.node_capacity(), still_frame) {
  for (int b = 0; b < std::ssize(domain.bodies); ++b) {
    if (!domain.bodies[b].moves) continue;
    for (const NodeId node : domain.bodies[b].nodes) owners_[node] = b;
    for (std::size_t i = 0;
         i < domain.bodies[b].nodes.size() && !domain.bodies[b].motion->is_rigid(); ++i)
      starts_.emplace(domain.bodies[b].nodes[i], domain.bodies[b].starts[i]);
    Box<dim> box;
    for (const auto& marker : domain.bodies[b].markers) box.add(marker.start);
    contact_distance_ =
        std::max(contact_distance_, proximity_tuning.round_off * box.longest_side());
  }
  for (const NodeId vertex : domain.constraints.layers.vertices()) {
    const NodeId leader = domain.constraints.layers.leader(vertex);
    const int manifold = mesh.wall_manifold_of(Face(std::array{leader}));
    owners_[vertex] = manifold >= 0 ? domain.constraints.geometry[manifold].frame : owners_[leader];
  }
}

template <int dim>
Point<dim> WallPaths<dim>::rest_position(const WallSide<dim>& wall, const Point<dim>& point) const {
  const Constraints<dim>& constraints = domain_->constraints;
  if (wall.manifold >= 0) return constraints.geometry.rest_position(wall.manifold, point);
  // The top of a layer moves with the feet of its columns.
  StraightFace<dim> present{.corner_count = dim};
  StraightFace<dim> at_rest{.corner_count = dim};
  for (int k = 0; k < dim; ++k) {
    const NodeId leader = constraints.leader(wall.face[k]);
    const int manifold = mesh_->wall_manifold_of(Face(std::array{leader}));
    present.corners[k] = mesh_->point(wall.face[k]);
    at_rest.corners[k] = mesh_->point(leader);
    if (const auto held = starts_.find(leader); held != starts_.end()) {
      at_rest.corners[k] = held->second;
    } else if (manifold >= 0) {
      at_rest.corners[k] = constraints.geometry.rest_position(manifold, mesh_->point(leader));
    }
  }
  return at_rest.at(present.nearest(point));
}

template <int dim>
Point<dim> WallPaths<dim>::carried(const WallSide<dim>& wall, const Point<dim>& point,
                                   double t) const {
  const int body = body_of(wall);
  if (body == still_frame) return point;
  const WallMotion<dim>& motion = *domain_->bodies[body].motion;
  const Placement<dim> now = motion.at(outlook_.now);
  if (motion.is_rigid()) return motion.at(t)(now.pose.inverse(point));
  const Point<dim> rest = rest_position(wall, point);
  return point + motion.at(t)(rest) - now(rest);
}

template <int dim>
Point<dim> WallPaths<dim>::seen_from_wall(const Gap<dim>& gap, double t) const {
  const int wall = body_of(gap.to.facet);
  const Point<dim> vertex = carried(gap.from.facet, gap.start, t);
  if (wall == still_frame) return vertex;
  // A displacement is known only on the wall, so it is taken as a shift of the closest point.
  const auto before = domain_->bodies[wall].motion->at(outlook_.now).pose;
  const auto after = domain_->bodies[wall].motion->at(t).pose;
  return gap.to.place + before(after.inverse(vertex)) -
         before(after.inverse(carried(gap.to.facet, gap.to.place, t)));
}

template <int dim>
bool WallPaths<dim>::may_be_corner(const Gap<dim>& gap) const {
  return walls_->form_wedge(gap.from.facet, gap.to.facet) &&
         (!is_within_body(gap) ||
          walls_->distance_from_wedge(gap.start) < gap.from.facet.size + gap.to.facet.size);
}

template <int dim>
double WallPaths<dim>::closing_speed(const Gap<dim>& gap) const {
  const double t = outlook_.probe;
  // Within one rigid body the speed would be round-off.
  if (t == outlook_.now || (is_within_body(gap) && moves_rigidly(gap.to.facet))) return 0;
  const Point<dim>& point = gap.start;
  return dot(seen_from_wall(gap, t) - point, unit(gap.to.place - point)) / (t - outlook_.now);
}

template <int dim>
std::optional<double> WallPaths<dim>::contact_time(const Gap<dim>& gap, double limit) const {
  const double reach = proximity_tuning.path_reach * gap.to.distance;
  const double depth = proximity_tuning.path_depth * gap.to.distance + contact_distance_;
  // An interface faces both ways, so a point that leaves it would find its own back.
  const typename Walls<dim>::Filter is_far_side = [&](const WallSide<dim>& facet,
                                                      const Point<dim>& closest) {
    return body_of(facet) == body_of(gap.to.facet) &&
           (!is_within_body(gap) || norm(closest - gap.start) >= norm(closest - gap.to.place));
  };
  const auto distance_at = [&](const Point<dim>& point, const Point<dim>& previous) {
    const auto found = walls_->facing(point, gap.from.normal, reach, depth, is_far_side);
    if (!found) return reach;
    // A point that is further behind the wall than it has just travelled has gone around its edge.
    return -found->distance > norm(point - previous) + contact_distance_ ? -found->distance
                                                                         : found->distance;
  };
  // Each round resamples around the last one's minimum distance, to find a touch that only grazes.
  double from = outlook_.now;
  double to = limit;
  for (int round = 0; round < proximity_tuning.path_rounds; ++round) {
    const double step = (to - from) / proximity_tuning.path_samples;
    std::pair<double, double> nearest{reach, from};
    Point<dim> point = seen_from_wall(gap, from);
    for (int i = 1; i <= proximity_tuning.path_samples && nearest.first > contact_distance_; ++i) {
      const double t = std::min(from + i * step, limit);
      const Point<dim> previous = std::exchange(point, seen_from_wall(gap, t));
      nearest = std::min(nearest, {distance_at(point, previous), t});
    }
    const bool touches = nearest.first <= contact_distance_;
    if (touches && round >= proximity_tuning.first_exact_round) return nearest.second;
    if (nearest.first > proximity_tuning.near_miss * gap.to.distance && !touches) break;
    from = std::max(nearest.second - step, outlook_.now);
    to = touches ? nearest.second + proximity_tuning.time_overlap * step
                 : std::min(nearest.second + step, limit);
  }
  return std::nullopt;
}

template <int dim>
std::optional<GapClosure<dim>> WallPaths<dim>::first_closure(ClosingGaps gaps) const {
  std::ranges::sort(gaps);
  gaps.resize(std::min<std::size_t>(gaps.size(), proximity_tuning.followed_gaps));
  std::optional<GapClosure<dim>> first;
  for (const auto& [duration, gap] : gaps) {
    const double limit = outlook_.now + proximity_tuning.foresight * duration;
    const auto time = contact_time(*gap, std::min(limit, outlook_.horizon));
    if (time && (!first || *time < first->time)) first = {*gap, *time};
  }
  return first;
}

template class WallPaths<2>;
template class WallPaths<3>;

}  // namespace curvale
