#include "flow/stepping.h"

#include <algorithm>
#include <cmath>

#include "flow/esdirk.h"
#include "flow/runge_kutta.h"
#include "flow/scales.h"

namespace curvale::flow {
namespace {

/// The matrix of the implicit steps is not built unasked if it needs more.
constexpr double most_bytes = 4e9;

/// About how many explicit steps cost as much as an implicit one.
double cost_of_implicit_step(const Discretisation& space) {
  const auto block = static_cast<double>(space.components() * space.arrays().tests.rows());
  const double bytes =
      2 * sizeof(double) * block * block * (space.numbers().sides + 1) * space.cells();
  return bytes > most_bytes ? std::numeric_limits<double>::infinity() : 60 + 1.5 * block;
}

/// The time in which the flow crosses a typical cell.
double crossing_time(const Discretisation& space, const FlowSettings& settings,
                     const Unknowns& unknowns) {
  const double size = std::pow(typical_volume(unknowns), 1.0 / (space.numbers().sides - 1));
  return size / scales_of(space, settings, space.driving_speed()).speed;
}

}  // namespace

void integrate_in_time(Discretisation& space, const FlowSettings& settings, double start,
                       double end, double& implicit_step, Unknowns& unknowns) {
  if (settings.stepping != Stepping::explicitly) {
    Unknowns rates;
    const double explicit_step = settings.cfl * space.differentiate(start, unknowns, rates);
    const double step =
        implicit_step > 0 ? implicit_step : crossing_time(space, settings, unknowns);
    if (settings.stepping == Stepping::implicitly ||
        std::min(step, end - start) > cost_of_implicit_step(space) * explicit_step) {
      implicit_step = integrate_implicitly(space, settings, start, end, step, unknowns);
      return;
    }
    // What has kept the implicit steps short may pass.
    implicit_step = std::min(1.3 * implicit_step, std::max(implicit_step, end - start));
  }
  integrate_explicitly(space, settings.cfl, start, end, unknowns);
}

}  // namespace curvale::flow
