// Viscous flows and their boundaries, against exact and published values.
#include <fmt/format.h>

#include <numbers>

#include "support/checks.h"
#include "support/shipped_flows.h"

namespace curvale::test {
namespace {

using std::numbers::pi;

// Between radii 0.5 and 1 the speed is (1/r - r)/3, and the torque -4 pi mu/3.
TEST(CouetteFlow, GivesTheExactTorqueWhetherTheWallsNodesTurnOrSlide) {
  for (const bool slides : {false, true}) {
    History history = run_shipped(
        "flow_couette",
        {"time={end=0.8,steps=2}", "flow.degree=2", "flow.tolerance=1e-5",
         "flow.follow_sound=false", "boundary.rotation.degrees='180/pi*t'",
         fmt::format("boundary.slide={}", slides),
         "flow.initial.velocity=['y*(1 - 1/(x^2 + y^2))/3', 'x*(1/(x^2 + y^2) - 1)/3']"});
    const double torque = 4 * pi * 0.1 / 3;
    EXPECT_NEAR(history["moment_z_inner"].back() / torque, -1, 2e-3) << slides;
    EXPECT_NEAR(history["moment_z_outer"].back() / torque, 1, 2e-3) << slides;
    EXPECT_NEAR(history["work_inner"].back() / (0.8 * torque), -1, 2e-3) << slides;
    EXPECT_NEAR(history["mass"].back() / history["mass"].front(), 1, 1e-13);
    EXPECT_LT(history["l2_error_velocity"].back(), 2e-3) << slides;
  }
}

// A peak speed U in a channel of height H drags each unit of both walls by 8 mu U/H.
TEST(PoiseuilleFlow, IsFoundAsTheSteadyStartBetweenAnInflowAndAnOutflow) {
  History history = run_on(plane_channel,
                           R"toml(mesh.degree = 2
time = {end = 0.5, steps = 1}
[flow]
equations = "navier-stokes"
viscosity = 0.1
inflow = "in"
outflow = "out"
steady_start = true
initial = {density = 1, velocity = [0, 0], pressure = 10000}
outside = {density = 1, velocity = ["4*y*(1 - y)", 0], pressure = 10000})toml");
  EXPECT_THAT(history["force_x_walls"], testing::Each(testing::DoubleNear(1.6, 3e-3)));
  EXPECT_NEAR(history["force_x_out"].back(), 10000, 0.01);
}

// The shear wave sin(2 pi y) decays as exp(-4 pi² mu t), and drags a wall by 2 pi mu times that.
TEST(ShearWave, DecaysIn3DBetweenPeriodicSidesAndSlipWalls) {
  for (const char* stepping : {"explicit", "implicit"}) {
    History history = run_on(
        R"(Box(1) = {0, 0, 0, 0.25, 0.5, 0.25}; Mesh.MeshSizeMin = 0.25; Periodic Surface{2} = {1} Translate{0.25, 0, 0};
           Physical Surface("floor") = {3}; Physical Surface("lid") = {4}; Physical Surface("sides") = {5, 6};
           Physical Surface("ends") = {1, 2}; Physical Volume(9) = {1};)",
        fmt::format(R"toml(mesh.degree = 3
time = {{end = 0.02, steps = 1}}
[flow]
equations = "navier-stokes"
viscosity = 0.01
stepping = "{}"
slip_walls = "sides"
initial = {{density = 1, velocity = ["0.01*sin(2*pi*y)", 0, 0], pressure = 1}})toml",
                    stepping));
    const double rate = 4 * pi * pi * 0.01;
    const double drag = 0.01 * 2 * pi * 0.01 / 16;
    EXPECT_NEAR(history["impulse_x_floor"].back() / (drag * (1 - std::exp(-rate * 0.02)) / rate), 1,
                0.02)
        << stepping;
    EXPECT_NEAR(history["force_x_lid"].back() / (drag * std::exp(-rate * 0.02)), 1, 0.02);
    EXPECT_NEAR(history["force_x_sides"].back(), 0, 1e-14);
  }
}

// A gas that turns as a rigid body has no stress. At one temperature, its density is exp(r²/2T).
TEST(PeriodicSides, ThatAreTurnedLetASwirlThrough) {
  for (const char* equations :
       {"'euler'", "'navier-stokes'\nviscosity = 0.01\nslip_walls = 'walls'"}) {
    History history = run_on(
        R"(Point(1) = {0, 0, 0}; Point(2) = {0.5, 0, 0}; Point(3) = {1, 0, 0}; Point(4) = {0, 1, 0}; Point(5) = {0, 0.5, 0};
           Line(1) = {2, 3}; Circle(2) = {3, 1, 4}; Line(3) = {5, 4}; Circle(4) = {2, 1, 5};
           Curve Loop(1) = {1, 2, -3, -4}; Plane Surface(1) = {1}; Mesh.MeshSizeMax = 0.2;
           Periodic Curve{3} = {1} Rotate{{0, 0, 1}, {0, 0, 0}, Pi/2};
           Physical Curve("walls") = {2, 4}; Physical Curve("cuts") = {1, 3}; Physical Surface(9) = {1};)",
        fmt::format(R"toml(mesh.degree = 3
time = {{end = 0.1, steps = 1}}
[flow]
equations = {}
exact = {{density = "exp((x^2 + y^2)/2)", velocity = ["-y", "x"], pressure = "exp((x^2 + y^2)/2)"}})toml",
                    equations));
    EXPECT_LT(history["l2_error"].back(), 1e-4) << equations;
  }
}

TEST(PeriodicSides, AreRefusedIfAFaceHasNoPartner) {
  const Workspace work;
  write_file(
      work / "own.geo",
      R"(SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {1, 0, 0, 1, 1};
    Coherence; Periodic Curve{Curve In BoundingBox{1.9, -1, -1, 3, 2, 1}} = {Curve In BoundingBox{-1, -1, -1, 0.1, 2, 1}} Translate{2, 0, 0};
    Physical Surface("block") = {1}; Physical Surface("gas") = {2};
)");
  const Outcome outcome = work.run(R"(mesh.file = "own.geo"
time = {end = 0.1, steps = 1}
flow = {equations = "euler", solid = "block", initial = {density = 1, velocity = [0, 0], pressure = 1}})");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.text, HasSubstr("has no partner"));
}

// A pressure of 1 + x pushes a body back by its area.
TEST(SolidRegion, IsLeftOutAndItsSurfaceIsAWall) {
  History history = run_on(
      R"(Rectangle(1) = {0, 0, 0, 2, 2}; Rectangle(2) = {0.5, 0.5, 0, 1, 0.5}; Mesh.MeshSizeMax = 0.4;
         BooleanFragments{Surface{1, 2}; Delete;}{} Physical Surface("block") = {2}; Physical Surface("gas") = {3};
         Physical Curve("skin") = Boundary{Surface{2};};)",
      R"toml(mesh.degree = 2
time = {end = 0.1, steps = 2}
region = [{group = "block", translation = [0, "t^2"]}]
[flow]
equations = "navier-stokes"
viscosity = 0.01
solid = "block"
initial = {density = 1, velocity = [0, 0], pressure = "1 + x"})toml");
  EXPECT_THAT(history["mass"], testing::Each(testing::DoubleNear(3.5, 1e-12)));
  EXPECT_NEAR(history["force_x_skin"].front(), -0.5, 1e-10);
}

// The values are Berkeley's, from the High-Fidelity CFD Verification Workshop of 2024.
TEST(DeformingCylinder, GivesThePublishedImpulseAndWork) {
  History history =
      run_shipped("flow_deforming_cylinder", {"mesh.degree=3", "flow.degree=2", "time.steps=2",
                                              "flow.stepping=implicit", "flow.tolerance=1e-4"});
  EXPECT_NEAR(history["impulse_y_wall"].back(), -0.5915921, 1e-4);
  EXPECT_NEAR(history["work_wall"].back(), -0.3063148, 2e-3);
}

TEST(ViscousKeys, AreChecked) {
  const Workspace work;
  const std::string config = config_start() +
                             "[flow]\nequations = 'navier-stokes'\nviscosity = 1\nfar_field = "
                             "'walls'\ninitial = {density = 1, velocity = [0, 0], pressure = 1}\n";
  for (const auto& [override, cause] : {std::pair("flow.viscosity=0", "positive"),
                                        {"flow.equations=euler", "only for"},
                                        {"flow.degree=0", "at least 1"},
                                        {"flow.slip_walls=walls", "only one of"},
                                        {"flow.solid=body", "body"},
                                        {"flow.stepping=fast", "\"implicit\""},
                                        {"flow.tolerance=0", "from 1e-10"}}) {
    const Outcome outcome = work.run(config, {"--set", override});
    EXPECT_EQ(outcome.status, 2) << override;
    EXPECT_THAT(outcome.text, AllOf(HasSubstr("flow."), HasSubstr(cause)));
  }
}

}  // namespace
}  // namespace curvale::test
