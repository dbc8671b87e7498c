#include "driver/step_size.h"

#include <algorithm>
#include <limits>

namespace curvale {
namespace {

/// The logarithm of the factor by which an edge may grow or shrink.
constexpr double strain_limit = 0.4;

/// How far a body may stray from the straight line, in local edge lengths.
constexpr double detour_limit = 0.5;

/// No rational frequency vanishes at all of these.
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
Stride judge_stride(const Mesh<dim>& mesh, const IdVector<NodeId, Point<dim>>& starts,
                    std::span<const Body<dim>> bodies, double from, double to) {
  Stride stride;
  IdVector<NodeId, double> longest(mesh.node_capacity());
  for (const CellId cell : mesh.cells()) {
    for_each_face(mesh.corners(cell), 2, 2, [&](const Face& edge) {
      const double before = norm(starts[edge[0]] - starts[edge[1]]);
      const Point<dim> after = mesh.point(edge[0]) - mesh.point(edge[1]);
      raise(stride, std::abs(std::log(norm(after) / before)) / strain_limit, starts[edge[0]]);
      for (const NodeId end : edge) longest[end] = std::max(longest[end], before);
    });
  }
  for (const Body<dim>& body : bodies) {
    for (const double share : probes) {
      const Pose<dim> pose = body.motion.at(from + share * (to - from));
      for (std::size_t i = 0; i < body.nodes.size(); ++i) {
        const NodeId node = body.nodes[i];
        if (longest[node] == 0) continue;
        const Point<dim> chord = mesh.point(node) - starts[node];
        const Point<dim> path = pose(body.starts[i]) - starts[node];
        // The detour shrinks with the square of the step.
        raise(stride, std::sqrt(norm(path - share * chord) / (detour_limit * longest[node])),
              starts[node]);
        stride.reach = std::max(stride.reach, std::max(norm(chord), norm(path)) / longest[node]);
      }
    }
  }
  return stride;
}

template Stride judge_stride(const Mesh<2>&, const IdVector<NodeId, Point<2>>&,
                             std::span<const Body<2>>, double, double);
template Stride judge_stride(const Mesh<3>&, const IdVector<NodeId, Point<3>>&,
                             std::span<const Body<3>>, double, double);

}  // namespace curvale
