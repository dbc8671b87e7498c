#include "method/move/mover.h"

#include <curvale/error.h>
#include <curvale/interruption.h>
#include <fmt/format.h>

#include "mesh/topology/queries.h"
#include "mesh/topology/sharing.h"
#include "mesh/topology/whole_cells.h"
#include "method/move/tuning.h"

namespace curvale {
namespace {

/// Returns the longest edge near a position. Among cells that cannot be remeshed it is the
/// shortest, since the others do not shrink with a gap.
template <int dim>
double edge_near(const Mesh<dim>& mesh, const Point<dim>& position) {
  const std::optional<NodeId> nearest = nearest_vertex(mesh, position);
  double length = nearest ? longest_edge_at(mesh, *nearest) : 0;
  const auto is_stiff = [&](CellId cell) { return Constraints<dim>::is_stiff(mesh, cell); };
  if (nearest && std::ranges::all_of(mesh.cells_at(*nearest), is_stiff)) {
    for (const NodeId end : edge_ends(mesh, *nearest))
      length = std::min(length, norm(mesh.point(end) - mesh.point(*nearest)));
  }
  return ranks_of(mesh).sum(length);
}

/// Returns the height of the thinnest cell. Layers and wakes are thin on purpose and say nothing
/// about the room that a wall has, so they count only if there are no other cells.
template <int dim>
double thinnest_height(const Mesh<dim>& mesh, const Constraints<dim>& constraints,
                       const NodePoints<dim>& points) {
  std::array<double, 2> heights{infinity, infinity};
  for (const CellId cell : mesh.cells()) {
    if (mesh.frozen(cell) && !constraints.is_stiff(mesh, cell)) continue;
    Simplex<dim> simplex;
    double width = 0;
    for (int k = 0; k <= dim; ++k) {
      simplex[k] = points[mesh.corners(cell)[k]];
      width = std::max(width, norm(simplex[k] - simplex[0]));
    }
    double& height = heights[constraints.layers.is_thin_on_purpose(mesh, cell) ? 1 : 0];
    height = std::min(height, std::abs(determinant(simplex)) / power<dim - 1>(width));
  }
  for (double& height : heights) height = ranks_of(mesh).min(height);
  return std::isfinite(heights[0]) ? heights[0] : heights[1];
}

/// A new column turns upright at once, however short the leg is. Then only validity can decide.
template <int dim>
bool is_jump(const LegVerdict<dim>& verdict, double longer_strain, const Domain<dim>& domain,
             const Leg<dim>& leg) {
  return std::isfinite(verdict.divisions) &&
         verdict.strain > move_tuning.jump_strain * longer_strain &&
         travel_between<dim>(domain.bodies, leg.from, leg.to).edges < move_tuning.jump_travel;
}

template <int dim>
[[noreturn]] void give_up(const Mesh<dim>& mesh, double time, const Point<dim>& position,
                          bool meets_itself) {
  throw ValidityError(
      fmt::format("the mesh cannot be kept valid beyond t = {:.6g}: {} {}{}", time,
                  meets_itself ? "the boundary meets itself" : "no step is small enough",
                  describe_position(mesh, position),
                  meets_itself ? "" : Constraints<dim>::advice(mesh)),
      resized<3>(position).x);
}

}  // namespace

template <int dim>
void Mover<dim>::move(Leg<dim>& leg, double& duration, const LegLimits& limits,
                      const Proof& prove) try {
  double target = leg.to;
  double longer_strain = infinity;  // This is the strain of the leg that was last too long.
  while (true) {
    const double divisions =
        std::ceil((target - leg.from) / duration * (1 - move_tuning.time_round_off));
    leg.to = divisions <= 1 ? target : leg.from + (target - leg.from) / divisions;
    const double tried = leg.to - leg.from;
    leg.extension.move(mesh_, leg.from, leg.to);
    leg.moved = moved_cells(mesh_, leg.starts);
    std::vector<CellId> unfrozen = owned_among(mesh_, leg.moved);
    std::erase_if(unfrozen, [&](CellId cell) { return mesh_.frozen(cell); });
    LegVerdict<dim> verdict =
        judge_leg<dim>(mesh_, unfrozen, leg.starts, domain_.bodies, leg.from, leg.to, limits);
    leg.strain = verdict.strain;
    const bool is_first_try = std::isinf(longer_strain);
    if (is_jump(verdict, longer_strain, domain_, leg))
      verdict.divisions = std::min(verdict.divisions, 1.0);
    longer_strain = verdict.strain;
    if (const std::optional<double> event =
            verdict.divisions <= 1 ? event_to_stop_at(leg, limits) : std::nullopt) {
      mesh_.set_points(leg.starts);
      domain_.place_geometry(leg.from);
      target = *event;
      continue;
    }
    std::optional<Point<dim>> trouble = verdict.divisions <= 1 ? prove(leg) : verdict.position;
    const bool meets_itself = !trouble;
    if (!trouble) {
      trouble = contact_.find_contact(
          leg.starts, [&](double fraction) { leg.place(mesh_, leg.from + fraction * tried); });
    }
    const double load = verdict.divisions / move_tuning.safety;
    if (!trouble) {
      // An easy leg that was short only because the target was near does not hold the next back.
      duration = load <= 1 / move_tuning.max_growth
                     ? std::max(duration, move_tuning.max_growth * tried)
                     : tried / std::min(load, 1.0);
      return domain_.place_geometry(leg.to);
    }
    mesh_.set_points(leg.starts);
    domain_.place_geometry(leg.from);
    duration = tried / (verdict.divisions <= 1 ? 2 : std::min(load, move_tuning.max_cut));
    const Travel travel = travel_between<dim>(domain_.bodies, leg.from, leg.to);
    const bool tiny = std::isfinite(verdict.divisions) && travel.edges < move_tuning.min_travel &&
                      travel.distance < move_tuning.min_local_travel * edge_near(mesh_, *trouble);
    const bool may_be_jump = is_first_try && verdict.divisions > 1;
    if ((tiny && !may_be_jump) || tried < move_tuning.min_duration * target)
      give_up(mesh_, leg.from, *trouble, meets_itself);
  }
} catch (...) {
  mesh_.set_points(leg.starts);
  throw;
}

template <int dim>
std::optional<double> Mover<dim>::event_to_stop_at(const Leg<dim>& leg, const LegLimits& limits) {
  if (limits.follows_laws) return std::nullopt;
  const LegEvents events = find_events<dim>(
      domain_.bodies, leg.from, leg.to, move_tuning.excursion_margin * limits.detour,
      [&] { return thinnest_height(mesh_, domain_.constraints, leg.starts); });
  if (events.excursion) {
    domain_.require_consistent(*events.excursion);
    return events.excursion;
  }
  for (const double time : events.turning_points) {
    if (!is_sound_at(leg, time)) return time;
  }
  if (!events.turning_points.empty()) leg.place(mesh_, leg.to);
  return std::nullopt;
}

template <int dim>
bool Mover<dim>::is_sound_at(const Leg<dim>& leg, double time) {
  check_for_interruption();
  domain_.require_consistent(time);
  leg.place(mesh_, time);
  const std::vector<CellId> moved = owned_among(mesh_, moved_cells(mesh_, leg.starts));
  return ranks_of(mesh_).all(inspector_.invalid_cells(mesh_, moved).empty()) &&
         !contact_.find_contact(leg.starts, [&](double fraction) {
           leg.place(mesh_, std::lerp(leg.from, time, fraction));
         });
}

template class Mover<2>;
template class Mover<3>;

}  // namespace curvale
