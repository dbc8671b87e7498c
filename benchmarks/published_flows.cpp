// Viscous flows, shocks and free bodies, against exact values and those of the High-Fidelity CFD
// Verification Workshop.
#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <numbers>

#include "parts.h"
#include "runs.h"

namespace curvale::benchmarks {
namespace {

using std::numbers::pi;

void add_share(const std::string& name, double value, double right, double limit, Report& report) {
  report.add({.name = name + ", relative error",
              .value = std::abs(value / right - 1),
              .limit = at_most(limit),
              .remark = fmt::format("{:.7g} against {:.7g}", value, right),
              .binding = true});
}

void deforming_cylinder(Report& report) {
  const Columns history = history_of({"configs/flow_deforming_cylinder.toml"});
  for (const auto& [column, published] :
       {std::pair("impulse_y_wall", -0.5915921), {"work_wall", -0.3063148}}) {
    const double value = history.at(column).back();
    report.add({.name = fmt::format("deforming cylinder: {} off the published one", column),
                .value = std::abs(value - published),
                .limit = at_most(1e-4),
                .remark = fmt::format("{:.7f}; {}", value, operations_of(history)),
                .binding = true});
  }
}

void couette(Report& report) {
  const Scenario shipped{"configs/flow_couette.toml"};
  add_share("Couette: torque after three turns", history_of(shipped).at("moment_z_inner").back(),
            -0.4 * pi / 3, 1e-3, report);
  // From the steady flow, so that a part of a turn shows the error of the cells.
  const Scenario steady =
      shipped.with("time={end=1.5,steps=6}")
          .with("boundary.rotation.degrees='180/pi*t'")
          .with("flow.tolerance=1e-5")
          .with("flow.initial.velocity=['y*(1 - 1/(x^2 + y^2))/3', 'x*(1/(x^2 + y^2) - 1)/3']");
  for (const int degree : {2, 3}) {
    const Scenario fine = steady.with(fmt::format("mesh.degree={}", degree));
    const std::array runs{history_of(fine.on("benchmarks/scenarios/annulus_coarse.geo")),
                          history_of(fine)};
    const auto error = [&](int run) { return runs.at(run).at("l2_error_velocity").back(); };
    report.add({.name = fmt::format("Couette, degree {}: order of the velocity", degree),
                .value = 2 * std::log(error(0) / error(1)) /
                         std::log(runs[1].at("cells")[0] / runs[0].at("cells")[0]),
                .limit = at_least(degree + 0.5),
                .remark = fmt::format("error {:.2e} after {:.2e}, {}", error(1), error(0),
                                      operations_of(runs[1])),
                .binding = true});
  }
}

void spring(double mass, Report& report) {
  const Columns history =
      history_of({"configs/flow_spring.toml", {fmt::format("boundary.free.mass={}", mass)}});
  const std::vector<double>& times = history.at("time");
  const std::vector<double>& shifts = history.at("shift_y_inner");
  std::vector<double> crossings;
  for (std::size_t row = 1; row < times.size(); ++row) {
    if (shifts[row - 1] * shifts[row] < 0)
      crossings.push_back(
          std::lerp(times[row - 1], times[row], shifts[row - 1] / (shifts[row - 1] - shifts[row])));
  }
  const double half_swing =
      (crossings.at(crossings.size() - 1) - crossings[0]) / (std::ssize(crossings) - 1.0);
  add_share(fmt::format("spring, mass {:.3g}: frequency", mass), pi / half_swing,
            1 / std::sqrt(mass + 5 * pi / 12), 0.01, report);
}

// The impulse on the head tells when the shock has arrived, since the pressure that it leaves there
// is known.
void shock(Report& report) {
  const Columns history = history_of({"configs/flow_shock.toml"});
  constexpr double height = 0.2;
  constexpr double ahead = 1 / 1.4;
  const double speed = 0.6 + std::hypot(1, 0.6);
  const double behind = ahead + speed;
  const double reflected = behind * (8 * behind - ahead) / (behind + 6 * ahead);
  const double arrival =
      (reflected * history.at("time").back() - history.at("impulse_x_head").back() / height) /
      (reflected - ahead);
  add_share("shock: speed", 2 / arrival, speed, 0.01, report);
  add_share("shock: pressure on the piston", -history.at("force_x_piston").back() / height, behind,
            0.01, report);
}

// The values are those of Schäfer and Turek's case 2D-1, with a mean speed of 2 mm/s.
void cylinder_in_water(Report& report) {
  const Scenario shipped{"configs/flow_cylinder_in_water.toml"};
  const Columns history = history_of(shipped);
  const auto last = [&](const char* column) { return history.at(column).back(); };
  add_share("cylinder in water: drag", last("force_x_cylinder") / 2e-5, 5.579535, 1e-3, report);
  add_share("cylinder in water: lift", last("force_y_cylinder") / 2e-5, 0.0106189, 0.02, report);
  add_share("cylinder in water: pressure difference",
            (last("probe_1_pressure") - last("probe_2_pressure")) / 4e-3, 2.9380, 2e-3, report);
  std::vector<double> seconds;
  for (const double mach : {1e-2, 1e-4, 1e-6})
    seconds.push_back(
        run_as_program(shipped.with(fmt::format("flow.sound_speed={}", 0.002 / mach)), 1).seconds);
  report.add({"cylinder at Mach 1e-2, 1e-4 and 1e-6: dearest / cheapest",
              std::ranges::max(seconds) / std::ranges::min(seconds), at_most(2),
              fmt::format("{:.1f} s", fmt::join(seconds, " s, "))});
}

void falling_rod(Report& report) {
  const Scenario shipped{"configs/flow_falling_rod.toml"};
  const auto [seconds, history] = run_as_program(shipped, 1);
  report.add({"falling rod: minutes on one thread", seconds / 60, at_most(5),
              fmt::format("{:.1f} diameters", -history.at("shift_y_rod").back() / 0.002)});
  add_share("falling rod: last velocity at twice the speed of sound",
            history_of(shipped.with("flow.sound_speed=2960")).at("velocity_y_rod").back(),
            history.at("velocity_y_rod").back(), 0.01, report);
}

void airfoil(const std::string& motion, double impulse, double work, double limit, Report& report) {
  const auto [seconds, history] = run_as_program({"configs/flow_" + motion + "_airfoil.toml"}, 2);
  add_share(motion + ": impulse", history.at("impulse_y_airfoil").back(), impulse, limit, report);
  add_share(motion + ": work", history.at("work_airfoil").back(), work, limit, report);
  add_share(motion + ": steady drag", history.at("force_x_airfoil")[0], 0.060004, limit, report);
  report.add(
      {motion + ": minutes on two threads", seconds / 60, at_most(15), operations_of(history)});
}

}  // namespace

void published_flows(const Options& /*options*/, Report& report) {
  if (lacks_solver(report)) return;
  deforming_cylinder(report);
  couette(report);
  for (const double mass : {1.0, pi / 40}) spring(mass, report);
  shock(report);
}

void liquids(const Options& /*options*/, Report& report) {
  if (lacks_solver(report)) return;
  cylinder_in_water(report);
  falling_rod(report);
}

void airfoils(const Options& /*options*/, Report& report) {
  if (lacks_solver(report)) return;
  airfoil("heaving", -2.369197, -1.657725, 0.002, report);
  airfoil("flapping", 0.862986, -2.304234, 0.005, report);
}

}  // namespace curvale::benchmarks
