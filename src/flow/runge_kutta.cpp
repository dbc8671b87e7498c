#include "flow/runge_kutta.h"

#include <fmt/format.h>
#include <array>
#include <cmath>

namespace curvale::flow {

void integrate_explicitly(Discretisation& space, double cfl, double start, double end,
                          Unknowns& unknowns) {
  constexpr std::array<double, 3> shares{0.5, 0.5, 1};
  constexpr std::array<double, 3> weights{2, 2, 1};
  Unknowns stage;
  Unknowns rates;
  Unknowns sum;
  double allowed = end - start;
  for (double t = start; t < end;) {
    allowed = std::min(2 * allowed, cfl * space.differentiate(t, unknowns, rates));
    const double steps = std::ceil((end - t) / allowed);
    const double step = (end - t) / steps;
    if (!(t + step > t) || steps > 1e9)
      throw SolutionError(
          fmt::format("the flow cannot be followed beyond t = {:.6g}: the CFL limit allows a step "
                      "of only {:.3g}",
                      t, allowed));
    sum = rates;
    // Waves can be far faster within a step than at its start, as when a velocity grows from zero.
    bool stable = true;
    for (std::size_t i = 0; i < shares.size() && stable; ++i) {
      add(unknowns, shares[i] * step, rates, stage);
      stable = !(step > 1.25 * cfl * space.differentiate(t + shares[i] * step, stage, rates));
      add(sum, weights[i], rates, sum);
    }
    if (stable) {
      add(unknowns, step / 6, sum, unknowns);
      t = steps == 1 ? end : t + step;
    } else {
      allowed = step / 4;
    }
  }
}

}  // namespace curvale::flow
