#include "solvers/flow/inputs.h"

#include <algorithm>

namespace curvale::flow {
namespace {

/// A formula at a place.
struct Sensor {
  const Formula* formula;
  Vector3 point;
};

bool depends_on_time(const std::vector<Formula>& formulas) {
  return std::ranges::any_of(formulas, &Formula::depends_on_time);
}

}  // namespace

std::vector<TimeInterval> pieces_of_smooth_input(const AleOperator& ale, TimeInterval interval) {
  const FlowSettings& settings = ale.settings();
  const bool is_fluid = ale.medium().is_fluid();
  if ((is_closed(settings) || !depends_on_time(settings.outside)) &&
      (is_fluid || !depends_on_time(settings.velocity)))
    return {interval};

  const Variation flow = variation_of(ale, drive_of(ale));
  std::vector<Sensor> sensors;
  Signal signal{.values =
                    [&](double t) {
                      std::vector<double> values(sensors.size());
                      std::ranges::transform(sensors, values.begin(), [&](const Sensor& sensor) {
                        return sensor.formula->evaluate(t, sensor.point);
                      });
                      return values;
                    },
                .scales = {},
                .max_over_ranks = [&](double own) { return ale.shared().max(own); }};
  const auto add = [&](const Formula& formula, int cell, int point, double scale) {
    if (!formula.depends_on_time || cell >= ale.shared().own()) return;
    sensors.push_back({&formula, to_vector3(ale.path().position(cell, point))});
    signal.scales.push_back(scale);
  };

  const Reference& reference = ale.grid().reference();
  std::vector<double> ranges(ale.medium().components(), flow.velocity_range);
  ranges.back() = flow.pressure_range;
  ranges.front() = flow.density_range;
  for (const Face& face : ale.grid().faces()) {
    for (std::size_t k = 0; k < ranges.size() && is_open(face.kind); ++k)
      add(settings.outside[k], face.cell, reference.inner_point(face, reference.face_points / 2),
          ranges[k]);
  }
  for (int cell = 0; cell < ale.grid().cells() && !is_fluid; ++cell) {
    for (const Formula& component : settings.velocity) add(component, cell, 0, flow.speed);
  }
  return smooth_pieces(signal, interval, settings.tolerance, settings.end_time);
}

}  // namespace curvale::flow
