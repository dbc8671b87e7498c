#include "solvers/flow/steady.h"

#include <curvale/interruption.h>
#include <fmt/format.h>
#include <algorithm>
#include <cmath>

#include "solvers/flow/sound.h"

namespace curvale::flow {
namespace {

/// The steps are solved inexactly, so the mass and the energy of a closed domain must be restored.
void restore_totals(const Discretisation& space, const Unknowns& before,
                    Eigen::MatrixXd& coefficients) {
  Eigen::VectorXd defect = space.conservation_defect(before.moments, coefficients, before.volumes);
  // Walls absorb momentum, so that is not conserved.
  if (defect.size() > 1) defect.segment(1, defect.size() - 2).setZero();
  space.add_constant(defect, coefficients);
}

/// Chooses the fluxes for the last state, and returns its scales. Until the flow has settled they
/// are chosen afresh, so that the result does not depend on the way to it.
Scales adapt_to_flow(Discretisation& space, NewtonSolver& newton, bool has_settled) {
  AleOperator& ale = space.ale();
  const Variation flow = variation_of(ale, drive_of(ale));
  const Lengths lengths = lengths_of(ale);
  if (ale.medium().is_fluid()) {
    const double impedance =
        impedance_for(ale.settings(), flow, lengths, has_settled ? ale.impedance() : 1);
    if (impedance != ale.impedance()) newton.forget();
    ale.set_impedance(impedance);
  }
  return {ale, flow, lengths, PressureScale::flux_wave};
}

double damping_relaxation(int step) {
  if (step < tuning.steady.first_relaxed_step) return 1;
  return step < tuning.steady.first_frozen_step ? tuning.steady.relaxation : 0;
}

}  // namespace

Eigen::MatrixXd steady_state(Discretisation& space, double t, Unknowns unknowns) {
  const auto& steady = tuning.steady;
  Unknowns rates;
  const double explicit_step = space.start_step(t, unknowns, rates);
  Eigen::MatrixXd coefficients = space.coefficients();
  if (!std::isfinite(explicit_step)) return coefficients;
  const double extent =
      std::pow(space.shared().sum_of(unknowns.volumes), 1.0 / space.reference().dim);
  const double target = steady.tolerance * space.settings().tolerance;

  NewtonSolver newton(space);
  Scales scales = adapt_to_flow(space, newton, /*has_settled=*/false);
  double step = steady.first_cfl * explicit_step / space.ale().impedance();
  double change = std::numeric_limits<double>::infinity();
  for (int count = 0; count < steady.max_steps; ++count) {
    check_for_interruption();
    ++space.work().steps;
    Eigen::MatrixXd next = coefficients;
    // A small change shows convergence only over the time in which the flow crosses the domain.
    const double crossing = extent / scales.speed();
    const bool is_long = step >= crossing;
    const double reduction = is_long ? steady.long_step_reduction : steady.short_step_reduction;
    const bool solved = newton.solve(
        {.known = unknowns.moments, .volumes = unknowns.volumes, .factor = step}, scales,
        {.error = steady.newton_tolerance * target, .reduction = reduction}, next, rates);
    if (solved && is_closed(space.settings())) restore_totals(space, unknowns, next);
    if (!solved || space.set_state(next)) {
      step /= steady.step_divisor;
      continue;
    }
    const double impedance = space.ale().impedance();
    scales = adapt_to_flow(space, newton, change < steady.settled_change);
    change = space.shared().mean_norm(scales.errors().scaled(next - coefficients));
    if (space.settings().on_message)
      space.settings().on_message(
          fmt::format("Steady start, step {}: the flow changed by {:.1e} in {:.2g} crossings; the "
                      "goal is {:.1e}",
                      count + 1, change, step / crossing, target));
    coefficients = std::move(next);
    unknowns.moments = space.moments_of(coefficients, unknowns.volumes);
    if (is_long && change <= target && impedance == space.ale().impedance()) return coefficients;
    if (space.is_near_shock()) {
      space.start_step(t, unknowns, rates, damping_relaxation(count));
      coefficients = space.coefficients();
    }
    step = std::min(steady.growth * step, steady.max_step * crossing);
  }
  throw SolutionError(
      fmt::format("flow.steady_start has found no steady flow in {} steps: the last changed it by "
                  "{:.2g} of its size. There may be none, or the mesh may be too coarse for it",
                  steady.max_steps, change));
}

}  // namespace curvale::flow
