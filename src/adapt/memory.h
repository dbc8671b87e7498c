#pragma once

#include "mesh/ids.h"

namespace curvale {

/// What earlier passes found of each cell.
///
/// - Zero: nothing, as for a cell of the input or one just made.
/// - Negative: it waits for a pass to come by, with about that much energy.
/// - Positive: a pass has seen it. If it could not be improved, this is what it cost then, and it
/// is
///   not tried again until that has changed.
using AdaptationMemory = IdVector<CellId, double>;

/// For a cell that was seen and did not need trying.
constexpr double seen_only = 1e-9;

}  // namespace curvale
