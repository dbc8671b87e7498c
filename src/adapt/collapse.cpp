#include "adapt/collapse.h"

namespace curvale {

template <int dim>
bool collapse_edge(Draft<dim>& draft, const Face& edge) {
  const int manifold = draft.manifold_of(edge);
  const bool first_stays = draft.site(edge[0]).manifold != manifold;
  const bool second_stays = draft.site(edge[1]).manifold != manifold;
  if (manifold == fixed_manifold || (first_stays && second_stays) || draft.around(edge).empty())
    return false;
  NodeId target = first_stays ? edge[0] : edge[1];
  if (!first_stays && !second_stays) target = draft.add_vertex(edge);

  // One end after the other: the first takes away whatever holds the whole edge.
  for (const NodeId end : edge) {
    if (end == target) continue;
    const Face vertex(std::array{end});
    const typename Draft<dim>::Cells old_cells = draft.around(vertex);
    typename Draft<dim>::Cells new_cells;
    for (const auto& cell : old_cells) {
      if (edge.lies_in(cell.corners)) continue;
      if (draft.energy(new_cells.emplace_back(cell.with(end, target)).corners) >= flat_energy)
        return false;
    }
    draft.replace(old_cells, new_cells);
    const std::vector<Feature> old_features = draft.features_on(vertex);
    std::vector<Feature> new_features;
    for (const Feature& feature : old_features) {
      if (!edge.lies_in(feature.vertices))
        new_features.push_back(with_vertex(feature, end, target));
    }
    draft.replace(old_features, new_features);
  }
  ++draft.counts.collapses;
  return true;
}

template bool collapse_edge(Draft<2>&, const Face&);
template bool collapse_edge(Draft<3>&, const Face&);

}  // namespace curvale
