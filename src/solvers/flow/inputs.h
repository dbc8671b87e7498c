#pragma once

#include <curvale/events.h>

#include "solvers/flow/scales.h"

namespace curvale::flow {

/// Cuts an interval into the pieces in which the outside state and the advection velocity are
/// smooth, at the places that the operator's cells have now.
std::vector<TimeInterval> pieces_of_smooth_input(const AleOperator& ale, TimeInterval interval);

}  // namespace curvale::flow
