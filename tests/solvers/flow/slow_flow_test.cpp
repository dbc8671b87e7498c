// Liquids and slow gases, against published and exact values.
#include <fmt/format.h>

#include <numbers>

#include "support/checks.h"
#include "support/shipped_flows.h"

namespace curvale::test {
namespace {

using std::numbers::pi;
using testing::DoubleNear;
using testing::Each;

// The values are those of Schäfer and Turek's case 2D-1, times ρU²D/2 or ρU².
TEST(CylinderInWater, HasThePublishedDragLiftAndPressureDifference) {
  History history = run_shipped("flow_cylinder_in_water", {"time.steps=2"});
  EXPECT_THAT(history["force_x_cylinder"], Each(DoubleNear(5.579535 * 2e-5, 1e-4 * 2e-5)));
  EXPECT_THAT(history["force_y_cylinder"], Each(DoubleNear(0.0106189 * 2e-5, 2e-5 * 2e-5)));
  EXPECT_NEAR(history["probe_1_pressure"].back() - history["probe_2_pressure"].back(),
              2.9380 * 4e-3, 0.003 * 4e-3);
  EXPECT_EQ(sum(history["flips"]), history["flips"].front());
}

// A peak speed U in a channel of height H drags each unit of both walls by 8 mu U/H.
TEST(SlowGas, HasPoiseuillesDragDownToMachOneInAMillion) {
  for (const double pressure : {1e4, 1e8, 1e12}) {
    for (const bool is_steady : {true, false}) {
      History history = run_on(plane_channel, fmt::format(R"toml(mesh.degree = 2
time = {{end = 12, steps = 1}}
[flow]
equations = "navier-stokes"
viscosity = 0.1
inflow = "in"
outflow = "out"
steady_start = {1}
initial = {{density = 1, velocity = [0, 0], pressure = {0}}}
outside = {{density = 1, velocity = ["4*y*(1 - y)", 0], pressure = {0}}})toml",
                                                          pressure, is_steady));
      EXPECT_NEAR(history["force_x_walls"].back(), 1.6, 3e-3) << pressure << is_steady;
      EXPECT_LT(sum(history["flow_steps"]), 200) << pressure << is_steady;
    }
  }
}

const std::string cubic_cylinders = concentric_cylinders + "Mesh.ElementOrder = 3;";

const std::string still_water = R"([flow]
equations = "euler"
sound_speed = 1480
initial = {density = 1000, velocity = [0, 0], pressure = 1e5}
)";

constexpr double displaced_water = 1000 * pi / 4;
constexpr double added_water = displaced_water * 5 / 3;

TEST(Liquid, ResistsAVibratingCylinderByItsAddedMass) {
  for (const int ranks : {1, 2}) {
    History history = run_on(cubic_cylinders,
                             R"toml(time = {end = 1.25, steps = 1}
boundary = [{group = "inner", translation = [0, "1e-4*sin(2*pi*t)"]}]
)toml" + still_water,
                             ranks);
    EXPECT_NEAR(history["force_y_inner"].back() / (added_water * 1e-4 * 4 * pi * pi), 1, 2e-3)
        << ranks;
    EXPECT_NEAR(history["mass"].back() / history["mass"].front(), 1, 1e-13);
  }
}

TEST(Liquid, LetsAFreeCylinderSinkOrRiseInAFewSteps) {
  for (const double mass : {7.85 * displaced_water, displaced_water / 10}) {
    History history = run_on(cubic_cylinders, fmt::format(R"(time = {{end = 1, steps = 1}}
boundary = [{{group = "inner", free = {{mass = {}, gravity = [0, -0.01]}}}}]
{})",
                                                          mass, still_water));
    const double acceleration = -0.01 * (mass - displaced_water) / (mass + added_water);
    EXPECT_NEAR(history["velocity_y_inner"].back() / acceleration, 1, 2e-3) << mass;
    EXPECT_LT(sum(history["flow_steps"]), 150) << mass;
  }
}

const std::string pipe =
    R"(Rectangle(1) = {0, 0, 0, 1, 0.1}; Mesh.MeshSizeMax = 0.1; Physical Curve("piston") = {4};
       Physical Curve("head") = {2}; Physical Curve("sides") = {1, 3}; Physical Surface(9) = {1};)";

TEST(Liquid, IsCompressedByItsBulkModulusAtAnyPressure) {
  for (const double pressure : {0.0, -5e4, 3e7}) {
    History history = run_on(pipe, fmt::format(R"toml(mesh.degree = 2
time = {{end = 100, steps = 1}}
boundary = [{{group = "piston", translation = ["1e-5*sin(pi*t/200)^2", 0]}}, {{group = "sides", slide = true}}]
[flow]
equations = "euler"
sound_speed = 1480
probes = [[0.5, 0.05]]
initial = {{density = 1000, velocity = [0, 0], pressure = {}}})toml",
                                               pressure));
    EXPECT_NEAR((history["probe_1_pressure"].back() - pressure) / (1000.0 * 1480 * 1480 * 1e-5), 1,
                1e-4);
  }
}

// A stream that meets a shut end stops with Joukowsky's pressure ρcU, which returns after 4L/c.
TEST(WaterHammer, IsFollowedEvenWhereSoundMayBeAveraged) {
  History history = run_on(pipe, fmt::format(R"toml(mesh.degree = 2
time = {{end = {}, steps = 1}}
[flow]
equations = "euler"
sound_speed = 1480
follow_sound = false
outflow = "piston"
probes = [[1, 0.05]]
initial = {{density = 1000, velocity = [0.1, 0], pressure = 2e5}})toml",
                                             9.0 / 1480));
  EXPECT_NEAR((history["probe_1_pressure"].back() - 2e5) / 1.48e5, 1, 0.01);
}

TEST(FaintSound, RingsForTwentyPeriodsHoweverItIsStepped) {
  for (const char* setting : {"", "stepping = 'implicit'", "follow_sound = false"}) {
    History history = run_on(pipe, fmt::format(R"toml(mesh.degree = 3
time = {{end = {}, steps = 1}}
[flow]
equations = "euler"
probes = [[0, 0.05]]
initial = {{density = "1.4 + 1e-7*cos(pi*x)", velocity = [0, 0], pressure = "1 + 1e-7*cos(pi*x)"}}
{})toml",
                                               *setting == 's' ? 10 : 40, setting));
    EXPECT_NEAR((history["probe_1_pressure"].back() - 1) / 1e-7, 1, 2e-3) << setting;
  }
}

TEST(SlowFlow, GivesTheSameBytesOnTwoThreadsAndAfterResuming) {
  expect_same_bytes(config_start() + quarter_turn + R"([flow]
equations = "navier-stokes"
viscosity = 10
degree = 1
sound_speed = 1e5
follow_sound = false
initial = {density = 1000, velocity = [0, 0], pressure = 0}
)",
                    "moment_z_body");
}

}  // namespace
}  // namespace curvale::test
