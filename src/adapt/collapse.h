#pragma once

#include "adapt/draft.h"

namespace curvale {

/// Merges the ends of an edge: at its midpoint, or at the pinned end if it has one.
///
/// False if both ends are pinned or a straight-sided cell would turn over; the draft is then to be
/// thrown away.
template <int dim>
bool collapse_edge(Draft<dim>& draft, const Face& edge);

}  // namespace curvale
