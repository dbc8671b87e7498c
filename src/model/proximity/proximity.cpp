#include "model/proximity/proximity.h"

#include "mesh/topology/sharing.h"
#include "model/proximity/tuning.h"

namespace curvale {

template <int dim>
Proximity<dim> measure_proximity(const Mesh<dim>& mesh, const Domain<dim>& domain,
                                 const Outlook& outlook, const SizeAlong<dim>& wanted,
                                 int gap_cells) {
  if (domain.constraints.geometry.empty()) return {};
  Walls<dim> walls(mesh, domain.constraints.geometry);
  std::vector<Gap<dim>> gaps = find_gaps(mesh, walls, wanted, gap_cells);
  // Between two walls that cannot be remeshed, finer cells would be of no use.
  std::erase_if(gaps, [](const Gap<dim>& gap) {
    return gap.from.facet.manifold < 0 && gap.to.facet.manifold < 0;
  });
  if (ranks_of(mesh).all(gaps.empty())) return {};

  const WallPaths<dim> paths(mesh, domain, walls, outlook);
  std::map<std::pair<int, int>, typename WallPaths<dim>::ClosingGaps> closing;
  for (Gap<dim>& gap : gaps) {
    const bool is_in_wedge = gap.width > gap.to.distance || paths.may_be_corner(gap);
    const double speed = is_in_wedge ? 0 : paths.closing_speed(gap);
    if (!(speed > 0)) continue;
    closing[paths.bodies_of(gap)].emplace_back(gap.width / speed, &gap);
    gap.width = std::max(gap.width - speed * outlook.last_leg / 2,
                         proximity_tuning.min_width_ahead * gap.width);
  }
  // A layer can be squeezed, and the path of a wall that deforms is only estimated.
  const auto is_rigid = [&](const WallSide<dim>& wall) {
    return !wall.is_layer_top && paths.moves_rigidly(wall);
  };
  std::optional<ComingContact<dim>> contact;
  std::erase_if(closing, [&](const auto& entry) {
    const std::optional<GapClosure<dim>> first = paths.first_closure(entry.second);
    if (first && is_rigid(first->gap.from.facet) && is_rigid(first->gap.to.facet) &&
        (!contact || first->time < contact->time))
      contact = {first->time, first->gap.to.place};
    return !first;
  });
  std::erase_if(gaps, [&](const Gap<dim>& gap) { return closing.contains(paths.bodies_of(gap)); });
  return {.gaps = std::move(gaps),
          .first_contact = ranks_of(mesh).choose(contact, contact ? contact->time : 0)};
}

CURVALE_INSTANTIATE(measure_proximity);

}  // namespace curvale
