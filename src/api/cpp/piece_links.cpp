#include "api/cpp/piece_links.h"

#include "mesh/topology/periodic.h"
#include "mesh/topology/sharing.h"

namespace curvale {

template <int dim>
void add_piece_links(const Mesh<dim>& part, MeshData& piece) {
  if (ranks_of(part).alone() || std::ranges::all_of(part.periodic(), &PeriodicLink::is_inferred))
    return;
  // The piece has the cells, and the nodes of each, in the same order as the part.
  std::vector<int> points(part.node_capacity(), missing_node);
  auto next = piece.cells().nodes.begin();
  for (const CellId cell : owned_among(part, part.whole_cells())) {
    for (const NodeId node : part.whole_nodes(cell)) points[index(node)] = *next++;
  }
  for (const PeriodicLink& link : part.periodic()) {
    if (link.is_inferred) continue;
    PeriodicLink& own = piece.periodic.emplace_back(link);
    own.pairs.clear();
    if (link.affine.empty()) continue;
    for (const auto& [node, master] : all_periodic_pairs(part, link)) {
      if (points[node] == missing_node) continue;
      own.pairs.emplace_back(points[node], points[points[master] == missing_node ? node : master]);
    }
  }
}

void mark_absent_masters(MeshData& piece, const Ranks& ranks) {
  if (ranks.alone()) return;
  for (PeriodicLink& link : piece.periodic) {
    for (auto& [point, master] : link.pairs) {
      if (master == point && !link.affine.empty()) master = missing_node;
    }
  }
}

CURVALE_INSTANTIATE(add_piece_links);

}  // namespace curvale
