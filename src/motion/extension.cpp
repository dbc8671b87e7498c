#include "motion/extension.h"

#include <algorithm>

#include "algebra/laplacian.h"

namespace curvale {
namespace {

struct Spring {
  NodeId a;
  NodeId b;
  double weight;
};

/// Springs along the edges of every cell. Unlike the finite element Laplacian they need no positive
/// straight-sided cell, which a strongly curved cell may lack, and they keep every weight in [0,
/// 1]. Each has the strength volume / length², as the Laplacian has on a regular cell, over h².
template <int dim>
std::vector<Spring> springs(const Mesh<dim>& mesh) {
  std::vector<Spring> result;
  for (const CellId cell : mesh.cells()) {
    const Corners<dim>& corners = mesh.corners(cell);
    for (int b = 1; b <= dim; ++b) {
      for (int a = 0; a < b; ++a) {
        const double length = norm(mesh.point(corners[a]) - mesh.point(corners[b]));
        result.push_back({corners[a], corners[b], 1 / power<4 - dim>(length)});
      }
    }
  }
  return result;
}

template <int dim>
void interpolate_from_vertices(const Mesh<dim>& mesh, IdVector<NodeId, double>& values) {
  const Lattice& lattice = mesh.element().lattice();
  const double step = 1.0 / mesh.degree();
  for (const CellId cell : mesh.cells()) {
    std::array<double, dim + 1> at_corners{};
    for (int k = 0; k <= dim; ++k) at_corners[k] = step * values[mesh.corners(cell)[k]];
    for (int i = 0; i < lattice.size(); ++i) {
      double sum = 0;
      for (int k = 0; k <= dim; ++k) sum += lattice[i][k] * at_corners[k];
      values[mesh.nodes(cell)[i]] = sum;
    }
  }
}

}  // namespace

template <int dim>
Extension<dim>::Extension(const Mesh<dim>& mesh, std::span<const Body<dim>> bodies)
    : bodies_(bodies), weights_(bodies.size(), IdVector<NodeId, double>(mesh.node_capacity())) {
  const int count = static_cast<int>(bodies.size());
  if (count == 0) return;
  for (int b = 0; b < count; ++b) {
    for (const NodeId node : bodies[b].nodes) weights_[b][node] = 1;
  }
  IdVector<NodeId, int> unknowns(mesh.node_capacity(), -1);
  std::vector<NodeId> free = mesh.vertices();
  std::erase_if(free, [&](NodeId vertex) { return mesh.pinned(vertex); });
  for (int i = 0; i < std::ssize(free); ++i) unknowns[free[i]] = i;

  std::vector<Coupling> couplings;
  std::vector<double> values(free.size() * count);
  for (const auto [a, b, weight] : springs(mesh)) {
    couplings.push_back({unknowns[a], unknowns[b], weight});
    if (mesh.pinned(a) == mesh.pinned(b)) continue;
    const auto [held, loose] = mesh.pinned(a) ? std::pair(a, b) : std::pair(b, a);
    for (int k = 0; k < count; ++k)
      values[unknowns[loose] * count + k] += weight * weights_[k][held];
  }
  Laplacian(static_cast<int>(free.size()), couplings).solve(values, count);
  for (int b = 0; b < count; ++b) {
    for (const NodeId vertex : free) weights_[b][vertex] = values[unknowns[vertex] * count + b];
    interpolate_from_vertices(mesh, weights_[b]);
  }
}

template <int dim>
void Extension<dim>::move(Mesh<dim>& mesh, double from, double to) const {
  const auto starts = mesh.points();
  for (std::size_t b = 0; b < bodies_.size(); ++b) {
    const Body<dim>& body = bodies_[b];
    const Pose<dim> before = body.motion.at(from);
    const Pose<dim> after = body.motion.at(to);
    for (int i = 0; i < mesh.node_capacity(); ++i) {
      const NodeId node{i};
      if (mesh.pinned(node) || weights_[b][node] == 0) continue;
      mesh.point(node) += weights_[b][node] * (after(before.inverse(starts[node])) - starts[node]);
    }
    // From the input position, so that no error adds up over the steps.
    for (std::size_t i = 0; i < body.nodes.size(); ++i)
      mesh.point(body.nodes[i]) = after(body.starts[i]);
  }
}

template class Extension<2>;
template class Extension<3>;

}  // namespace curvale
