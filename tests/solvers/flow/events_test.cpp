// Events that are far shorter than a step of the history.
#include <fmt/format.h>

#include "support/checks.h"
#include "support/shipped_flows.h"

namespace curvale::test {
namespace {

const std::string duct =
    R"(Rectangle(1) = {0, 0, 0, 1, 0.2}; Mesh.MeshSizeMax = 0.1; Physical Curve("in") = {4};
       Physical Curve("out") = {2}; Physical Curve("sides") = {1, 3}; Physical Surface(9) = {1};)";

// The value 5 enters for 0.01 at the speed 0.5, through a height of 0.2.
TEST(OutsideState, IsSeenInAPulseWhateverTheSteps) {
  for (const char* stepping : {"explicit", "implicit"}) {
    for (const int steps : {1, 7}) {
      History history = run_on(duct, fmt::format(R"toml(time = {{end = 1, steps = {}}}
[flow]
equations = "advection"
stepping = "{}"
velocity = [0.5, 0]
far_field = ["in", "out"]
initial.value = 0
outside.value = "t > 0.61 && t < 0.62 ? 5 : 0")toml",
                                                 steps, stepping));
      EXPECT_NEAR(history["mass"].back(), 0.005, 1e-6) << stepping << steps;
    }
  }
}

TEST(AdvectionVelocity, IsSeenInAShortJerk) {
  History history = run_on(duct, R"toml(time = {end = 1, steps = 1}
[flow]
equations = "advection"
velocity = ["t > 0.3 && t < 0.302 ? 100 : 0", 0]
far_field = ["in", "out"]
exact.value = "x - 100*min(max(t - 0.3, 0), 0.002)")toml");
  EXPECT_LT(history["l2_error"].back(), 1e-6);
}

// The liquid in a duct of length 1 moves as one, so a pulse of the inflow carries it by its
// integral.
TEST(Inflow, IsSeenInAPulseOfALiquid) {
  History history = run_on(duct, R"toml(time = {end = 100, steps = 1}
[flow]
equations = "euler"
sound_speed = 1480
inflow = "in"
outflow = "out"
initial = {density = 1000, velocity = [0, 0], pressure = 0}
outside = {density = 1100, velocity = ["t > 61 && t < 62 ? 0.1*sin(pi*t)^2 : 0", 0], pressure = 0})toml");
  EXPECT_NEAR(history["mass"].back() - history["mass"].front(), 100 * 0.05 * 0.2, 0.02);
}

TEST(ForceOnAFreeBody, IsSeenInABlow) {
  const Workspace work;
  const Outcome outcome = work.run(config_start(1) + R"toml([[boundary]]
group = "body"
free = {mass = 100, directions = ["y"], force = [0, "t > 0.70 && t < 0.702 ? 500 : 0"]}
[flow]
equations = "euler"
degree = 1
initial = {density = 0.01, velocity = [0, 0], pressure = 0.01})toml");
  ASSERT_EQ(outcome.status, 0) << outcome.text;
  EXPECT_NEAR(work.history()["velocity_y_body"].back(), 0.01, 1e-5);
}

}  // namespace
}  // namespace curvale::test
