#pragma once

#include "solvers/flow/discretisation.h"

namespace curvale::flow {

/// Returns the medium of `FlowSettings::initial` on the grid's cells, with the gauge at its least
/// pressure. A liquid has its speed of sound at the mean density and pressure.
Medium initial_medium(const MovingMesh& mesh, const Grid& grid, const FlowSettings& settings);

/// Returns the L² projection of `FlowSettings::initial` onto cells at rest at time `t`.
/// @throws InputError if the initial state, the outside state or the velocity is not physical.
Eigen::MatrixXd initial_coefficients(Discretisation& space, double t);

}  // namespace curvale::flow
