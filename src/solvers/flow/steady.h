#pragma once

#include "solvers/flow/discretisation.h"

namespace curvale::flow {

/// Returns the coefficients of the steady flow on cells at rest at time `t`, by backward Euler
/// steps of growing length. A closed domain conserves its mass and its energy.
/// It leaves the operator with the impedance that the flow was found with.
/// @throws SolutionError if it finds no steady flow.
Eigen::MatrixXd steady_state(Discretisation& space, double t, Unknowns unknowns);

}  // namespace curvale::flow
