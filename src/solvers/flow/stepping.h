#pragma once

#include <curvale/events.h>

#include "solvers/flow/discretisation.h"
#include "solvers/flow/variation.h"

namespace curvale::flow {

/// What the choice of the steps remembers from one stretch to the next.
struct SteppingMemory {
  double implicit_step = 0;  ///< The step that the implicit method has last proposed, or zero.
  double impedance = 1;      ///< See `AleOperator::impedance`.
  double sound_until = 0;    ///< Until this time, the flow is taken to consist of sound.
};

/// Returns true if sound that rings freely in a slow flow is to be averaged out, in a run that
/// lasts so long.
bool averages_sound(const FlowSettings& settings, const Variation& flow, Lengths lengths,
                    double duration);

/// Integrates over a stretch by the method that the settings ask for, or else by the cheaper.
/// Returns the speed of sound if that has been averaged out.
/// @throws SolutionError
std::optional<double> integrate_in_time(Discretisation& space, TimeInterval stretch,
                                        SteppingMemory& memory, Unknowns& unknowns);

}  // namespace curvale::flow
