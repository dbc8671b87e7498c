#include "motion/harmonic.h"

#include <cstdint>
#include <utility>

#include "algebra/laplacian.h"

namespace curvale {

template <int dim>
void extend_harmonically(const Mesh<dim>& mesh, std::span<const NodeId> loose,
                         std::span<IdVector<NodeId, double>* const> fields) {
  const int count = static_cast<int>(fields.size());
  if (count == 0) return;
  IdVector<NodeId, int> unknowns(mesh.node_capacity(), -1);
  for (int i = 0; i < std::ssize(loose); ++i) unknowns[loose[i]] = i;

  std::vector<Coupling> couplings;
  std::vector<double> values(loose.size() * count);
  std::vector<NodeId> ends;
  IdVector<NodeId, std::uint16_t> springs(mesh.node_capacity());  // To each end, one for each cell.
  for (int i = 0; i < std::ssize(loose); ++i) {
    ends.clear();
    for (const CellId cell : mesh.cells_at(loose[i])) {
      for (const NodeId end : mesh.corners(cell)) {
        if (unknowns[end] < i && springs[end]++ == 0) ends.push_back(end);
      }
    }
    for (const NodeId end : ends) {
      const double weight = std::exchange(springs[end], 0) /
                            power<4 - dim>(norm(mesh.point(end) - mesh.point(loose[i])));
      couplings.push_back({i, unknowns[end], weight});
      for (int k = 0; k < count && unknowns[end] < 0; ++k)
        values[i * count + k] += weight * (*fields[k])[end];
    }
  }
  Laplacian(static_cast<int>(loose.size()), couplings).solve(values, count);
  for (const NodeId vertex : loose) {
    for (int k = 0; k < count; ++k) (*fields[k])[vertex] = values[unknowns[vertex] * count + k];
  }
}

template void extend_harmonically(const Mesh<2>&, std::span<const NodeId>,
                                  std::span<IdVector<NodeId, double>* const>);
template void extend_harmonically(const Mesh<3>&, std::span<const NodeId>,
                                  std::span<IdVector<NodeId, double>* const>);

}  // namespace curvale
