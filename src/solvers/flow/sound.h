#pragma once

#include "solvers/flow/newton.h"

// In a slow flow, sound may cross the domain thousands of times while the flow crosses one cell.
// Any abrupt change sets it ringing, and so does each change of the cells. These functions tell
// such sound from a flow that consists of sound, and average it out.

namespace curvale::flow {

/// Returns the `AleOperator::impedance` for a flow, which is one unless that is slow. It stays at
/// `present` unless that is far off, since any change disturbs the solution by its error in space.
/// `step` is the implicit one, if it is known.
double impedance_for(const FlowSettings& settings, const Variation& flow, Lengths lengths,
                     double present, double step = 0);

/// Returns the shortest implicit step that suits an impedance. Any shorter one needs a larger.
double shortest_step_for(double impedance, const Variation& flow, Lengths lengths);

/// Returns true if sound is all that varies in the flow. The rates are from `start_step`, which
/// must be called again afterwards.
bool is_only_sound(Discretisation& space, NewtonSolver& newton, const Scales& scales,
                   const Unknowns& unknowns, const Unknowns& rates);

/// Returns the tolerance of an implicit step that follows sound, after that many steps. A flow
/// forgets most errors, but sound keeps every error of its phase until it has left.
double tolerance_for_sound(const FlowSettings& settings, const Variation& flow, double steps);

/// Returns true if the pressure in a step's error estimate shows that it has met sound.
bool rings(const Discretisation& space, const Eigen::MatrixXd& estimate, const Scales& scales);

/// Returns true if the flow has more divergence than its Mach number explains.
bool has_divergence(const Discretisation& space, const Scales& scales,
                    const Eigen::MatrixXd& coefficients, const Unknowns& rates);

/// Damps sound by a few backward Euler steps of the given length from time `t`, and returns the
/// time that it has reached. `start_step` must be called before, and again afterwards.
double damp_sound(Discretisation& space, NewtonSolver& newton, const Scales& scales, double t,
                  double step, Unknowns& unknowns);

}  // namespace curvale::flow
