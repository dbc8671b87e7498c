#include "solvers/flow/runge_kutta.h"

#include <curvale/interruption.h>
#include <fmt/format.h>
#include <array>
#include <cmath>

namespace curvale::flow {
namespace {

/// The unknowns at the start of a step, with their rates and stable step.
struct Start {
  Unknowns unknowns;
  Unknowns rates;
  double stable_step = 0;
};

/// Returns false if the step turns out to be too long. `stage` is work space.
bool try_explicit_step(Discretisation& space, double from, double to, const Start& now, Start& next,
                       Unknowns& stage) {
  constexpr std::array<double, 3> nodes{0.5, 0.5, 1};
  constexpr std::array<double, 3> weights{1.0 / 3, 1.0 / 3, 1.0 / 6};
  const double step = to - from;
  add(now.unknowns, step / 6, now.rates, next.unknowns);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    add(now.unknowns, nodes[i] * step, i == 0 ? now.rates : next.rates, stage);
    const double stable = space.differentiate(std::lerp(from, to, nodes[i]), stage, next.rates);
    if (step > tuning.runge_kutta.cfl_overshoot * space.settings().cfl * stable) return false;
    add(next.unknowns, weights[i] * step, next.rates, next.unknowns);
  }
  next.stable_step = space.start_step(to, next.unknowns, next.rates);
  return true;
}

}  // namespace

void integrate_explicitly(Discretisation& space, double start, double end, Unknowns& unknowns,
                          Unknowns rates) {
  Start now{std::move(unknowns), std::move(rates), space.stable_step()};
  Start next;
  Unknowns stage;
  double allowed = end - start;
  for (double t = start; t < end;) {
    check_for_interruption();
    allowed =
        std::min(tuning.runge_kutta.max_growth * allowed, space.settings().cfl * now.stable_step);
    const double steps = std::ceil((end - t) / allowed);
    const double to = steps <= 1 ? end : t + (end - t) / steps;
    if (!(to > t) || steps > tuning.runge_kutta.max_steps)
      throw SolutionError(
          fmt::format("the flow cannot be followed beyond t = {:.6g}: the CFL limit allows a step "
                      "of only {:.3g}",
                      t, allowed));
    ++space.work().steps;
    bool is_taken = false;
    try {
      is_taken = try_explicit_step(space, t, to, now, next, stage);
    } catch (const SolutionError&) {
      if (!captures_shocks(space.settings()) ||
          to - t < tuning.runge_kutta.min_step * now.stable_step)
        throw;
    }
    if (is_taken) {
      std::swap(now, next);
      t = to;
    } else {
      allowed = (to - t) / tuning.runge_kutta.step_divisor;
    }
  }
  unknowns = std::move(now.unknowns);
}

}  // namespace curvale::flow
