// Bodies that a gas moves, against the added mass of a cylinder within another.
#include <fmt/format.h>

#include <numbers>

#include "support/checks.h"
#include "support/shipped_flows.h"

namespace curvale::test {
namespace {

using std::numbers::pi;

constexpr double displaced = pi / 4;
constexpr double added = displaced * 5 / 3;

std::string in_gas(double end, int steps, const std::string& free,
                   const char* equations = "'euler'") {
  return fmt::format(R"(mesh.degree = 2
time = {{end = {}, steps = {}}}
boundary = [{{group = "inner", free = {{{}}}}}]
output.every = 100
[flow]
initial = {{density = 1, velocity = [0, 0], pressure = 40}}
equations = {})",
                     end, steps, free, equations);
}

// After a push that is symmetric about t = 1.5, it swings as sin(w (t - 1.5)).
TEST(FreeCylinder, SwingsAtTheFrequencyOfItsMassAndTheAddedOne) {
  for (const double mass : {1.0, displaced / 10}) {
    const double half_swing = pi * std::sqrt(mass + added);
    History history =
        run_on(concentric_cylinders,
               in_gas(1.5 + half_swing, 2,
                      fmt::format("mass = {}, directions = ['y'], spring = 1, force = [0, 't "
                                  "< 3 ? 0.01*sin(pi*t/3)^2 : 0']",
                                  mass)));
    EXPECT_NEAR(history["shift_y_inner"].back() / history["velocity_y_inner"].back() / half_swing,
                0, 0.01)
        << mass;
    EXPECT_LT(history["velocity_y_inner"].back(), -0.003);
    EXPECT_EQ(history["shift_x_inner"].back(), 0);
  }
}

TEST(FreeCylinder, SinksOrRisesByItsWeightLessTheBuoyancy) {
  for (const double mass : {3 * displaced, displaced / 2}) {
    History history = run_on(concentric_cylinders,
                             in_gas(1.5, 1, fmt::format("mass = {}, gravity = [0, -0.03]", mass)));
    const double acceleration = -0.03 * (mass - displaced) / (mass + added);
    EXPECT_NEAR(history["shift_y_inner"].back() / (acceleration * 1.5 * 1.5 / 2), 1, 0.03) << mass;
  }
}

// Couette's torque is 4 pi mu / 3 for a unit of spin, and the gas that follows adds an inertia of
// 0.124.
TEST(FreeCylinder, IsSlowedByAViscousGas) {
  History history = run_on(
      concentric_cylinders,
      in_gas(1, 2, "directions = [], inertia = 10, spin = 10", "'navier-stokes'\nviscosity = 1"));
  const std::vector<double>& spin = history["spin_z_inner"];
  const double rate = 4 * pi / 3 / 10.124;
  EXPECT_NEAR(std::log(spin[1] / spin[2]) / 0.5 / rate, 1, 0.003);
  EXPECT_NEAR(history["degrees_z_inner"][2] - history["degrees_z_inner"][1],
              (spin[1] - spin[2]) / rate, 0.02);
}

const std::string still_gas =
    "[flow]\nequations = 'euler'\ndegree = 1\ninitial = {density = 1, velocity = [0, 0], pressure "
    "= '10 + x'}\n";

TEST(FreeBody, GivesTheSameBytesOnTwoThreadsAndAfterResuming) {
  expect_same_bytes(
      config_start() +
          "[[boundary]]\ngroup = 'body'\nfree = {mass = 0.5, inertia = 0.05, spin = 200}\n" +
          still_gas,
      "degrees_z_body");
}

TEST(FreeBody, HasColumnsOfItsOwnUnderANameOutsideAscii) {
  History history = run_on(
      R"(Disk(1) = {0, 0, 0, 1}; Disk(2) = {-0.45, 0, 0, 0.2}; Disk(3) = {0.45, 0, 0, 0.2};
  BooleanDifference(4) = {Surface{1}; Delete;}{Surface{2, 3}; Delete;}; Physical Surface(9) = {4};
  left() = Curve In BoundingBox{-0.7, -0.3, -1, 0, 0.3, 1}; Physical Curve("左", 1) = {left()};
  right() = Curve In BoundingBox{0, -0.3, -1, 0.7, 0.3, 1}; Physical Curve("右", 2) = {right()};
  Mesh.MeshSizeMax = 0.35;)",
      R"(time = {end = 0.01, steps = 1}
boundary = [{group = "右", free = {mass = 1e6, velocity = [0, 0.2]}},
            {group = "左", free = {mass = 1e6, velocity = [0, 0.1]}}]
)" + still_gas);
  // Each name has three bytes, and the group with the higher tag is told apart by that.
  EXPECT_NEAR(history.at("velocity_y____").back(), 0.1, 1e-4);
  EXPECT_NEAR(history.at("velocity_y_____2").back(), 0.2, 1e-4);
  EXPECT_TRUE(history.contains("force_y_____2"));
}

TEST(FreeBody, IsCheckedBeforeAnythingIsWritten) {
  const Workspace work;
  const std::string body =
      config_start() + "[[boundary]]\ngroup = 'body'\nfree = {mass = 1, directions = ['y']}\n";
  EXPECT_THAT(work.run(body).text, HasSubstr("needs a gas"));
  for (const auto& [override, cause] : {std::pair("boundary.free.mass=0", "positive"),
                                        {"boundary.free.directions=['z']", "2D"},
                                        {"boundary.free.directions=[]", "must have a direction"},
                                        {"boundary.free.spring=-1", "zero or more"},
                                        {"boundary.free.gravity=[0,0,1]", "2 components"},
                                        {"boundary.free.velocity=[1,0]", "held in x"},
                                        {"boundary.free.turns=true", "inertia"},
                                        {"boundary.translation=['t',0]", "keep one"},
                                        {"flow.far_field=body", "open boundary"}}) {
    const Outcome outcome = work.run(body + still_gas, {"--set", override});
    EXPECT_EQ(outcome.status, 2) << override;
    EXPECT_THAT(outcome.text, AllOf(HasSubstr("boundary."), HasSubstr(cause)));
    EXPECT_FALSE(std::filesystem::exists(work / "out"));
  }
}

TEST(FreeBody, ThatHitsAWallStopsTheRun) {
  const Workspace work;
  const Outcome outcome = work.run(
      config_start() + "[[boundary]]\ngroup = 'body'\nfree = {mass = 1e6, velocity = [2, 0]}\n" +
          still_gas,
      {"--set", "flow.degree=0"});
  EXPECT_THAT(outcome.status, testing::AnyOf(3, 6)) << outcome.text;
  EXPECT_THAT(work.output_files(), testing::Contains("final.msh"));
}

}  // namespace
}  // namespace curvale::test
