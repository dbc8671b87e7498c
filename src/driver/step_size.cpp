#include "driver/step_size.h"

#include <algorithm>
#include <limits>

namespace curvale {
namespace {

/// The logarithm of the factor by which an edge may grow or shrink.
constexpr double strain_limit = 0.4;

/// Sample times, spaced irregularly so that a periodic motion cannot look still at all of them.
constexpr std::array<double, 5> probes{0.1459, 0.3183, 0.5, 0.7071, 0.8862};

template <int dim>
void raise(Stride& stride, double demand, const Point<dim>& place) {
  if (std::isnan(demand)) demand = std::numeric_limits<double>::infinity();
  if (demand <= stride.demand) return;
  stride.demand = demand;
  stride.place = resized<3>(place);
}

}  // namespace

template <int dim>
Stride judge_stride(const Mesh<dim>& mesh, std::span<const CellId> cells,
                    const NodePoints<dim>& starts, std::span<const Body<dim>> bodies, double from,
                    double to, double detour_limit) {
  Stride stride;
  double worst = 1;  // The largest factor between the squares of an edge's two lengths.
  for (const CellId cell : cells) {
    const Corners<dim>& corners = mesh.corners(cell);
    for (int b = 1; b <= dim; ++b) {
      for (int a = 0; a < b; ++a) {
        const double before = squared_norm(starts[corners[a]] - starts[corners[b]]);
        const double after = squared_norm(mesh.point(corners[a]) - mesh.point(corners[b]));
        if (after <= worst * before && before <= worst * after) continue;
        worst = std::max(after / before, before / after);
        raise(stride, std::log(worst) / (2 * strain_limit), starts[corners[a]]);
      }
    }
  }
  for (const Body<dim>& body : bodies) {
    const Placement<dim> before = body.law.at(from);
    const Placement<dim> after = body.law.at(to);
    for (const double share : probes) {
      const Placement<dim> between = body.law.at(from + share * (to - from));
      for (const auto& marker : body.markers) {
        const Point<dim> origin = before(marker.start);
        const Point<dim> chord = after(marker.start) - origin;
        const Point<dim> path = between(marker.start) - origin;
        // The detour shrinks with the square of the step.
        raise(stride, std::sqrt(norm(path - share * chord) / (detour_limit * marker.spacing)),
              origin);
        stride.reach = std::max(stride.reach, std::max(norm(chord), norm(path)) / marker.spacing);
      }
    }
  }
  return stride;
}

template Stride judge_stride(const Mesh<2>&, std::span<const CellId>, const NodePoints<2>&,
                             std::span<const Body<2>>, double, double, double);
template Stride judge_stride(const Mesh<3>&, std::span<const CellId>, const NodePoints<3>&,
                             std::span<const Body<3>>, double, double, double);

}  // namespace curvale
