#pragma once

#include "solvers/flow/ale_operator.h"

namespace curvale::flow {

/// Returns lines that say which problem is solved: the fluid, its Mach and Reynolds numbers, each
/// group's condition, and the stepping. The operator must be at rest, and have the present state.
std::vector<std::string> summary_of(const AleOperator& ale);

}  // namespace curvale::flow
