#include "model/motion/motion_checks.h"

#include <fmt/format.h>

namespace curvale {
namespace {

template <int dim>
std::string text_of(const Point<dim>& point) {
  return fmt::format("({:.6g})", fmt::join(point.x, ", "));
}

/// The bodies and the geometry at one time.
template <int dim>
struct Configuration {
  std::span<const Placement<dim>> placements;
  const Geometry<dim>& geometry;

  Point<dim> carried(int frame, const Point<dim>& start) const {
    return frame < 0 ? start : placements[frame](start);
  }

  Crossing<dim> find(TracedNode<dim>& node, double tolerance) const {
    if (node.manifolds.empty()) return {carried(node.frame, node.start)};
    // A rotating body can carry the node far from the crossing, and a fast one can leave its last
    // position far behind, so both starting points are tried.
    Crossing<dim> found = geometry.find_crossing(node.manifolds, carried(node.frame, node.start));
    if (!(found.gap <= tolerance)) found = geometry.find_crossing(node.manifolds, node.last);
    if (found.gap <= tolerance) node.last = found.point;
    return found;
  }
};

}  // namespace

template <int dim>
void MotionChecks<dim>::require_all(double t, std::span<const Placement<dim>> placements,
                                    const Geometry<dim>& geometry) {
  const Configuration<dim> now{placements, geometry};
  // The images come first, since their message says more than a disagreement at the same nodes.
  for (Image& pair : images) {
    const Crossing<dim> found = now.find(pair.node, pair.tolerance);
    Point<dim> image = pair.partner.start;
    for (int k = 0; k < dim; ++k) image += (found.point - pair.node.start)[k] * pair.axes[k];
    const Point<dim> partner = pair.partner.manifolds.empty()
                                   ? now.carried(pair.partner.frame, pair.partner.start)
                                   : geometry.find_crossing(pair.partner.manifolds, image).point;
    if (found.gap > pair.tolerance || norm(partner - image) <= pair.tolerance) continue;
    pair.owner.reject(fmt::format(
        "the mesh is periodic, and at t = {:.6g} this motion would no longer let the node at {} "
        "match its partner at {}; both sides must move alike",
        t, text_of(pair.node.start), text_of(pair.partner.start)));
  }
  for (const Agreement& shared : agreements) {
    const Point<dim>& start = shared.node.start;
    if (norm(now.carried(shared.node.frame, start) - now.carried(shared.rival, start)) <=
        shared.tolerance)
      continue;
    shared.owner.reject(fmt::format(
        "this motion disagrees at t = {:.6g} on the node at {}, which it shares with {}", t,
        text_of(start), shared.owner.value));
  }
  for (const OnWall& held : on_walls) {
    const Point<dim> point = now.carried(held.node.frame, held.node.start);
    const double gap = norm(geometry.project(held.manifold, point).point - point);
    if (gap <= held.tolerance) continue;
    held.owner.reject(
        fmt::format("by t = {:.6g} this motion takes the node that starts at {} {:.3g} away from "
                    "{}, on which it must slide",
                    t, text_of(held.node.start), gap, held.owner.value));
  }
  for (Check& crossing : crossings) {
    if (now.find(crossing.node, crossing.tolerance).gap <= crossing.tolerance) continue;
    crossing.owner.reject(fmt::format(
        "by t = {:.6g} this boundary no longer crosses {}, as it did at {}. A curved boundary goes "
        "on beyond its ends only if it has a shape, and a rim passes no corner",
        t, crossing.owner.value, text_of(crossing.node.start)));
  }
}

template struct MotionChecks<2>;
template struct MotionChecks<3>;

}  // namespace curvale
