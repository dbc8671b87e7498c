#pragma once

#include <curvale/flow_settings.h>

#include "flow/discretisation.h"

namespace curvale::flow {

/// Kennedy and Carpenter's ESDIRK of order four, which is L-stable, with its estimate of the error.
/// A step that misses the tolerance, or whose equations cannot be solved, is tried again shorter.
/// Gives the step to try next.
/// @throws SolutionError if none is short enough.
double integrate_implicitly(Discretisation& space, const FlowSettings& settings, double start,
                            double end, double first_step, Unknowns& unknowns);

}  // namespace curvale::flow
