#pragma once

#include "solvers/flow/newton.h"

namespace curvale::flow {

struct ImplicitTask {
  double start;
  double end;
  double first_step;

  /// The integration ends early if a step must be shorter than this, or after that many steps.
  double shortest_useful_step;
  int max_steps;
  bool stops_at_ringing;  ///< It then also ends before a step in which the pressure rings.

  Drive drive;  ///< The maximum up to the end, since a wall may start from rest.
  Lengths lengths;
  PressureScale pressure;
};

struct ImplicitOutcome {
  double time;       ///< The time that has been reached.
  double next_step;  ///< The step to try from there.
  bool has_met_ringing = false;
};

/// Integrates with Kennedy and Carpenter's L-stable ESDIRK of order four and its embedded error
/// estimate. A step that misses the tolerance, or whose stages cannot be solved, is retried
/// shorter. `rates` must come from `Discretisation::start_step`.
/// @throws SolutionError if no step is short enough.
ImplicitOutcome integrate_implicitly(Discretisation& space, NewtonSolver& newton,
                                     const ImplicitTask& task, Unknowns& unknowns, Unknowns rates);

}  // namespace curvale::flow
