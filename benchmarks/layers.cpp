// What a boundary layer costs.

#include <fmt/format.h>

#include "parts.h"
#include "runs.h"

namespace curvale::benchmarks {

void layers(const Options& /*options*/, Report& report) {
  // In turns, so that both feel the same load of the machine.
  const Scenario lined{"configs/rolling_ball.toml", {"time.end=0.4", "time.steps=12"}};
  std::array<double, 2> seconds{};
  std::array<int, 2> cells{};
  for (const int turn : {0, 1, 1, 0}) {
    const std::vector<StepReport> steps =
        run_scenario(turn == 0 ? lined : lined.on("benchmarks/scenarios/ball_unlined.geo"));
    seconds[turn] += mean_seconds(steps) / 2;
    cells[turn] = steps.back().cells;
  }
  report.add({.name = "rolling_ball: time of a step for a cell, lined / unlined",
              .value = (seconds[0] / cells[0]) / (seconds[1] / cells[1]),
              .limit = at_most(1.5),
              .remark = fmt::format("{:.3g} s for {} cells against {:.3g} s for {}", seconds[0],
                                    cells[0], seconds[1], cells[1])});
}

}  // namespace curvale::benchmarks
