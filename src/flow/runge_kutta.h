#pragma once

#include "flow/discretisation.h"

namespace curvale::flow {

/// The classical method of order four, in equal steps as long as the CFL number allows.
/// @throws SolutionError if that step is too small to get anywhere.
void integrate_explicitly(Discretisation& space, double cfl, double start, double end,
                          Unknowns& unknowns);

}  // namespace curvale::flow
