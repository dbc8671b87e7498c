#include "method/move/harmonic.h"

#include <utility>

#include "base/algebra/laplacian.h"
#include "mesh/topology/sharing.h"
#include "method/move/tuning.h"

namespace curvale {

namespace {

template <int dim>
float stiffness_of(const Mesh<dim>& mesh, CellId cell) {
  if (!Constraints<dim>::is_stiff(mesh, cell)) return 1;
  return mesh.shape(mesh.whole(cell)) == CellShape::pyramid ? move_tuning.pyramid_factor
                                                            : move_tuning.stiff_cell_factor;
}

/// Lists the `ends` of the edges that lead from a vertex to an earlier unknown, or to none, and
/// adds a spring to each for every cell that has the edge.
template <int dim>
void sum_springs(const Mesh<dim>& mesh, NodeId vertex, const IdVector<NodeId, int>& unknowns,
                 IdVector<NodeId, float>& springs, std::vector<NodeId>& ends) {
  ends.clear();
  for (const CellId cell : mesh.cells_at(vertex)) {
    if (!owns(mesh, cell)) continue;
    const float strength = stiffness_of(mesh, cell);
    for (const NodeId end : mesh.corners(cell)) {
      if (unknowns[end] >= unknowns[vertex]) continue;
      if (springs[end] == 0) ends.push_back(end);
      springs[end] += strength;
    }
  }
}

}  // namespace

template <int dim>
void extend_harmonically(const Mesh<dim>& mesh, const NodePoints<dim>& points,
                         const Constraints<dim>& constraints, std::span<const NodeId> loose,
                         std::span<IdVector<NodeId, double>* const> fields) {
  const int count = static_cast<int>(fields.size());
  if (count == 0) return;
  std::vector<NodeId> near(loose.begin(), loose.end());
  std::erase_if(near, [&](NodeId vertex) { return !has_complete_star(mesh, vertex); });
  loose = near;
  IdVector<NodeId, int> unknowns(mesh.node_capacity(), -1);
  for (int i = 0; i < std::ssize(loose); ++i) unknowns[loose[i]] = i;
  std::vector<NodeId> vertices(loose.begin(), loose.end());
  for (const NodeId vertex : constraints.tied_vertices()) {
    if (!constraints.is_carried(vertex)) continue;
    unknowns[vertex] = unknowns[constraints.leader(vertex)];
    if (unknowns[vertex] >= 0) vertices.push_back(vertex);
  }

  std::vector<Coupling> couplings;
  std::vector<double> values(loose.size() * count);
  std::vector<NodeId> ends;
  IdVector<NodeId, float> springs(mesh.node_capacity());
  for (const NodeId vertex : vertices) {
    const int i = unknowns[vertex];
    sum_springs(mesh, vertex, unknowns, springs, ends);
    for (const NodeId end : ends) {
      const double weight =
          std::exchange(springs[end], 0) / power<4 - dim>(norm(points[end] - points[vertex]));
      couplings.push_back({i, unknowns[end], weight});
      for (int k = 0; k < count && unknowns[end] < 0; ++k)
        values[i * count + k] += weight * (*fields[k])[end];
    }
  }
  Laplacian(static_cast<int>(loose.size()), couplings, Laplacian::Method::automatic,
            halo_of(mesh, loose))
      .solve(values, count);
  for (const NodeId vertex : vertices) {
    for (int k = 0; k < count; ++k) (*fields[k])[vertex] = values[unknowns[vertex] * count + k];
  }
  for (IdVector<NodeId, double>* field : fields) update_ghost_vertices(mesh, *field);
}

CURVALE_INSTANTIATE(extend_harmonically);

}  // namespace curvale
