#include "motion/harmonic.h"

#include "algebra/laplacian.h"

namespace curvale {

template <int dim>
void extend_harmonically(const Mesh<dim>& mesh, const std::function<bool(NodeId)>& loose,
                         std::span<IdVector<NodeId, double>* const> fields) {
  const int count = static_cast<int>(fields.size());
  if (count == 0) return;
  std::vector<NodeId> vertices = mesh.vertices();
  std::erase_if(vertices, std::not_fn(loose));
  IdVector<NodeId, int> unknowns(mesh.node_capacity(), -1);
  for (int i = 0; i < std::ssize(vertices); ++i) unknowns[vertices[i]] = i;

  std::vector<Coupling> couplings;
  std::vector<double> values(vertices.size() * count);
  for (const CellId cell : mesh.unfrozen_cells()) {
    for_each_face(mesh.corners(cell), 2, 2, [&](const Face& edge) {
      const double weight = 1 / power<4 - dim>(norm(mesh.point(edge[0]) - mesh.point(edge[1])));
      couplings.push_back({unknowns[edge[0]], unknowns[edge[1]], weight});
      for (int end = 0; end < 2; ++end) {
        if (unknowns[edge[end]] < 0 || unknowns[edge[1 - end]] >= 0) continue;
        for (int k = 0; k < count; ++k)
          values[unknowns[edge[end]] * count + k] += weight * (*fields[k])[edge[1 - end]];
      }
    });
  }
  Laplacian(static_cast<int>(vertices.size()), couplings).solve(values, count);
  for (const NodeId vertex : vertices) {
    for (int k = 0; k < count; ++k) (*fields[k])[vertex] = values[unknowns[vertex] * count + k];
  }
}

template void extend_harmonically(const Mesh<2>&, const std::function<bool(NodeId)>&,
                                  std::span<IdVector<NodeId, double>* const>);
template void extend_harmonically(const Mesh<3>&, const std::function<bool(NodeId)>&,
                                  std::span<IdVector<NodeId, double>* const>);

}  // namespace curvale
