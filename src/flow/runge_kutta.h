#pragma once

#include <functional>

#include "flow/ale_operator.h"

namespace curvale::flow {

/// Writes the derivative, and gives the step that has a CFL number of one.
using Derivative = std::function<double(double, const Unknowns&, Unknowns&)>;

/// The classical method of order four, in equal steps as long as the CFL number allows.
/// @throws SolutionError if that step is too small to get anywhere.
void integrate_in_time(const Derivative& derivative, double cfl, double start, double end,
                       Unknowns& unknowns);

}  // namespace curvale::flow
