#include "sizing/sizing.h"

#include <algorithm>
#include <queue>

#include "core/parallel.h"
#include "mesh/queries.h"

namespace curvale {
namespace {

/// Lowers values until none exceeds another by more than `slope` times the way between them, by
/// Dijkstra's algorithm.
template <int dim>
void bound_slope(const Mesh<dim>& mesh, double slope, IdVector<NodeId, double>& values) {
  using Entry = std::pair<double, NodeId>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  for (const NodeId vertex : mesh.vertices()) queue.emplace(values[vertex], vertex);
  while (!queue.empty()) {
    const auto [value, vertex] = queue.top();
    queue.pop();
    if (value > values[vertex]) continue;
    for (const CellId cell : mesh.cells_at(vertex)) {
      for (const NodeId other : mesh.corners(cell)) {
        const double bound = value + slope * norm(mesh.point(other) - mesh.point(vertex));
        if (bound >= values[other]) continue;
        values[other] = bound;
        queue.emplace(bound, other);
      }
    }
  }
}

template <int dim>
void grade(const Mesh<dim>& mesh, double gradation, IdVector<NodeId, double>& sizes) {
  IdVector<NodeId, double> negated_floors(mesh.node_capacity());
  IdVector<NodeId, int> counts(mesh.node_capacity());
  std::vector<NodeId> pinned = mesh.vertices();
  std::erase_if(pinned, [&](NodeId vertex) { return !mesh.pinned(vertex); });
  for (const Face& edge : edges<dim>(mesh, pinned)) {
    if (!mesh.keeps_faces(mesh.manifold_of(edge))) continue;
    const double length = edge_length(mesh, edge);
    for (const NodeId end : edge) {
      negated_floors[end] -= (length + negated_floors[end]) / ++counts[end];
      sizes[end] = std::min(sizes[end], length * 1.2);
    }
  }
  bound_slope(mesh, gradation, sizes);
  bound_slope(mesh, gradation, negated_floors);
  for (const NodeId vertex : mesh.vertices())
    sizes[vertex] = std::max(sizes[vertex], -0.8 * negated_floors[vertex]);
}

}  // namespace

template <int dim>
IdVector<NodeId, double> wanted_sizes(const Mesh<dim>& mesh, std::span<const CellId> cells,
                                      const Sizing<dim>& sizing) {
  // The gradation can carry a size in from anywhere.
  const std::vector<NodeId> vertices =
      sizing.gradation > 0 ? mesh.vertices() : vertices_of(mesh, cells);
  IdVector<NodeId, double> sizes(mesh.node_capacity());
  parallel_blocks(static_cast<int>(vertices.size()), 32, [&](int begin, int end) {
    for (int i = begin; i < end; ++i) sizes[vertices[i]] = sizing.field(mesh.point(vertices[i]));
  });
  if (sizing.gradation > 0) {
    grade(mesh, sizing.gradation, sizes);
    return sizes;
  }
  // Operations made for the sake of shape can add or remove cells for good. Leaning a little
  // against the drift keeps the number of cells near what the sizes call for.
  const double mismatch = size_mismatch(mesh, cells, sizes);
  const double correction = std::clamp(std::clamp(mismatch, 0.98, 1.02) / mismatch, 0.93, 1.07);
  for (const NodeId vertex : vertices) sizes[vertex] *= correction;
  return sizes;
}

template <int dim>
double size_mismatch(const Mesh<dim>& mesh, std::span<const CellId> cells,
                     const IdVector<NodeId, double>& sizes) {
  double count = 0;
  for (const CellId cell : cells) {
    double size = 0;
    for (const NodeId vertex : mesh.corners(cell)) size += sizes[vertex] / (dim + 1);
    count += cells_filling<dim>(straight_cell(mesh, cell), size);
  }
  return cells.empty() ? 1 : std::pow(count / static_cast<double>(cells.size()), 1.0 / dim);
}

template IdVector<NodeId, double> wanted_sizes(const Mesh<2>&, std::span<const CellId>,
                                               const Sizing<2>&);
template IdVector<NodeId, double> wanted_sizes(const Mesh<3>&, std::span<const CellId>,
                                               const Sizing<3>&);
template double size_mismatch(const Mesh<2>&, std::span<const CellId>,
                              const IdVector<NodeId, double>&);
template double size_mismatch(const Mesh<3>&, std::span<const CellId>,
                              const IdVector<NodeId, double>&);

}  // namespace curvale
