#pragma once

#include "adapt/draft.h"

namespace curvale {

/// Merges the ends of an edge. An end may go only if it is bound to what the edge is bound to, so a
/// surface keeps its ridges and a ridge its corners. If both may, they meet at the midpoint.
///
/// False if neither may or a straight-sided cell would turn over; the draft is then to be thrown
/// away.
template <int dim>
bool collapse_edge(Draft<dim>& draft, const Face& edge);

}  // namespace curvale
