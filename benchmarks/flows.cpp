// The accuracy of the flow solver, on the shipped configs at their full size.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "parts.h"
#include "runs.h"

namespace curvale::benchmarks {
namespace {

void vortex(int degree, Report& report) {
  const Scenario middle{"configs/flow_vortex.toml", {fmt::format("mesh.degree={}", degree)}};
  const Scenario fine =
      middle.on("benchmarks/scenarios/disc_in_square_fine.geo").with("time.steps=40");
  const std::array runs{
      history_of(middle.on("benchmarks/scenarios/disc_in_square_coarse.geo").with("time.steps=10")),
      history_of(middle), history_of(fine)};
  const auto error = [](const Columns& history) { return history.at("l2_error").back(); };
  for (int level = 1; level < 3; ++level) {
    const Columns& before = runs[level - 1];
    const Columns& now = runs[level];
    const std::string name =
        fmt::format("vortex, degree {}, {} cells: ", degree, now.at("cells")[0]);
    report.add({name + "order",
                2 * std::log(error(before) / error(now)) /
                    std::log(now.at("cells")[0] / before.at("cells")[0]),
                at_least(degree + 0.5),
                fmt::format("error {:.2e} after {:.2e}, {}", error(now), error(before),
                            operations_of(now)),
                true});
    const Columns still =
        history_of((level == 1 ? middle : fine).with("region=[{group=['disc','rest']}]"));
    report.add({name + "moving / still", error(now) / error(still), at_most(3), "", true});
  }
}

/// The workshop's value is that of 2022, for its motion 1 and no viscosity.
void drum(Report& report) {
  std::vector<double> impulses;
  for (const int steps : {8, 40, 400}) {
    const Columns history =
        history_of({"configs/flow_drum.toml", {fmt::format("time.steps={}", steps)}});
    impulses.push_back(history.at("impulse_y_wall").back());
  }
  constexpr double published = -0.0117167;
  report.add({.name = "drum: impulse off the published one",
              .value = std::abs(impulses.back() - published),
              .limit = at_most(1e-5),
              .remark = fmt::format("{:.8f} against {}", impulses.back(), published),
              .binding = true});
  const auto [least, most] = std::ranges::minmax(impulses);
  report.add({.name = "drum: range of the impulse with 8, 40 and 400 steps",
              .value = most - least,
              .limit = at_most(1e-6),
              .binding = true});
}

}  // namespace

bool lacks_solver(Report& report) {
  if (std::filesystem::exists(program_path("curvale-flow"))) return false;
  report.skip("Not run: the solver was not built.");
  return true;
}

void flows(const Options& /*options*/, Report& report) {
  if (lacks_solver(report)) return;
  for (const std::string name : {"free_stream_2d", "free_stream_3d"}) {
    const Columns history = history_of({"configs/flow_" + name + ".toml"});
    report.add({name + ": largest l2_error", std::ranges::max(history.at("l2_error")),
                at_most(1e-11), operations_of(history), true});
  }

  const Columns stirrer = history_of({"configs/flow_stirrer.toml"});
  const auto [least, most] = std::ranges::minmax(stirrer.at("mass"));
  report.add({"stirrer: relative range of the mass", (most - least) / least, at_most(1e-12),
              operations_of(stirrer), true});

  const Columns piston = history_of({"configs/flow_piston.toml"});
  double worst = 0;
  for (std::size_t row = 0; row < piston.at("time").size(); ++row) {
    const double length = 1 - 0.25 * (1 - std::cos(std::numbers::pi * piston.at("time")[row] / 20));
    worst = std::max(worst, std::abs(piston.at("force_x_piston")[row] /
                                         piston.at("force_x_piston")[0] * std::pow(length, 1.4) -
                                     1));
  }
  report.add(
      {"piston: largest change of p V^1.4", worst, at_most(0.01), operations_of(piston), true});

  const Columns airfoil = history_of({"configs/flow_airfoil.toml"});
  report.add({"airfoil: largest lift coefficient",
              2 * std::ranges::max(airfoil.at("force_y_airfoil")),
              {},
              operations_of(airfoil)});

  drum(report);
  for (const int degree : {2, 3, 4}) vortex(degree, report);
}

}  // namespace curvale::benchmarks
