#pragma once

#include <optional>

#include "adapt/draft.h"

namespace curvale {

enum class Opening { flip, collapse, split_at_centre, split_all_edges };

/// A draft that is ready to be tried on the curved mesh.
template <int dim>
struct Move {
  Draft<dim> draft;
  double gain;  ///< After the price of its new cells.
};

/// Plans a compound move: an opening operation on a face, which may well lose, then the flips that
/// it makes worthwhile, with the vertices relaxed in between. Slivers in 3D and irregular valences
/// in 2D seldom yield to one operation alone.
///
/// Gives nothing if the opening is not possible or looks hopeless.
template <int dim>
std::optional<Move<dim>> plan_move(const Skeleton<dim>& skeleton, Opening opening, const Face& face,
                                   bool may_flip);

}  // namespace curvale
