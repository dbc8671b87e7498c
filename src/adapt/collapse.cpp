#include "adapt/collapse.h"

namespace curvale {

template <int dim>
bool collapse_edge(Draft<dim>& draft, const Face& edge) {
  const bool first_stays = draft.site(edge[0]).pinned;
  const bool second_stays = draft.site(edge[1]).pinned;
  if ((first_stays && second_stays) || draft.around(edge).empty()) return false;
  NodeId target = first_stays ? edge[0] : edge[1];
  if (!first_stays && !second_stays) target = draft.add_vertex(edge);

  typename Draft<dim>::Cells old_cells;
  typename Draft<dim>::NewCells new_cells;
  for (const NodeId end : edge) {
    if (end == target) continue;
    for (const auto& cell : draft.around(Face(std::array{end}))) {
      if (!edge.lies_in(cell.corners)) {
        new_cells.push_back(with_vertex(cell.corners, end, target));
        if (draft.energy(new_cells.back()) >= flat_energy) return false;
      } else if (end == edge[1] && !first_stays) {
        continue;  // The first end has listed it.
      }
      old_cells.push_back(cell);
    }
  }
  draft.replace(old_cells, new_cells);
  ++draft.counts.collapses;
  return true;
}

template bool collapse_edge(Draft<2>&, const Face&);
template bool collapse_edge(Draft<3>&, const Face&);

}  // namespace curvale
