#pragma once

#include "solvers/flow/ale_operator.h"

namespace curvale::flow {

/// The source of the load on the boundary.
enum class Traction {
  of_solution,  ///< The solution's own pressure and viscous stress.
  of_fluxes,    ///< The numerical fluxes through the walls, which converge faster.
};

/// Returns the loads of a fluid on the boundary faces of all ranks, from the operator's last
/// fluxes.
Wrenches wrenches_of(const AleOperator& ale, Traction traction);

/// Returns the work of the gauge pressure on each boundary group in the operator's stretch, which
/// the wrenches leave out. It nearly cancels on a closed wall, and in a slow flow the error of the
/// time steps would swamp the rest.
Eigen::VectorXd gauge_work(AleOperator& ale, const Stretch& stretch);

/// Returns the rates of `Unknowns::loads`.
inline Eigen::MatrixXd load_rates(const AleOperator& ale) {
  return wrenches_of(ale, Traction::of_fluxes).reshaped() *
         ale.instants().weights(ale.time()).transpose();
}

}  // namespace curvale::flow
