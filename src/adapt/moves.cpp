#include "adapt/moves.h"

#include <algorithm>
#include <utility>

#include "adapt/collapse.h"
#include "adapt/flip.h"
#include "adapt/split.h"
#include "adapt/tuning.h"

namespace curvale {
namespace {

template <int dim>
bool open(Draft<dim>& draft, Opening opening, const Face& face) {
  switch (opening) {
    case Opening::flip: {
      const auto flip = find_flip(draft, face, -tuning<dim>.opening_loss);
      if (flip) flip->apply(draft);
      return flip.has_value();
    }
    case Opening::collapse:
      return collapse_edge(draft, face);
    case Opening::split_at_centre:
      return split_at_centre(draft, face);
    case Opening::split_all_edges:
      return split_all_edges(draft, face);
  }
  return false;
}

/// Makes the flips that gain at the edges of the poorer new cells. False if there are none.
template <int dim>
bool follow_up(Draft<dim>& draft, const Face& opened) {
  Few<Face, 64> faces;
  for (const auto& [corners, entity, id] : draft.new_cells()) {
    if (draft.energy(corners) < tuning<dim>.follow_up_energy) continue;
    for_each_face(corners, 2, 2, [&](const Face& face) {
      if (!contains(faces, face)) faces.push_back(face);
    });
  }
  bool flipped = false;
  for (const Face& face : faces) {
    const auto flip = find_flip(draft, face, 0);
    const auto undoes = [&](const auto& cell) { return opened.lies_in(cell.corners); };
    if (!flip || std::ranges::any_of(flip->new_cells, undoes)) continue;
    flip->apply(draft);
    flipped = true;
  }
  return flipped;
}

}  // namespace

template <int dim>
std::optional<Move<dim>> plan_move(const Skeleton<dim>& skeleton, Opening opening, const Face& face,
                                   bool may_flip) {
  Draft<dim> draft(skeleton);
  if (!open(draft, opening, face)) return std::nullopt;
  draft.relax(1);
  for (int round = 0; may_flip && round < 3 && follow_up(draft, face); ++round) draft.relax(1);
  if (draft.new_cells().empty()) return std::nullopt;
  // Each sweep gains a fraction of what the last did, so a move that is far behind cannot win.
  const double price = tuning<dim>.price * static_cast<double>(draft.new_cells().size());
  double gain = draft.gain() - price;
  for (int sweep = 0; sweep < 4; ++sweep) {
    draft.relax(1);
    const double before = std::exchange(gain, draft.gain() - price);
    if (gain > 0 || gain + 2 * (gain - before) < 0) break;
  }
  return Move<dim>{std::move(draft), gain};
}

template std::optional<Move<2>> plan_move(const Skeleton<2>&, Opening, const Face&, bool);
template std::optional<Move<3>> plan_move(const Skeleton<3>&, Opening, const Face&, bool);

}  // namespace curvale
