// Free bodies under a solver of the user's own, whose loads are known exactly.
#include <curvale/free_bodies.h>

#include <numbers>

#include "support/library.h"

namespace curvale::test {
namespace {

using std::numbers::pi;

/// A fluid that does nothing but resist the acceleration of one node along x.
// NOLINTNEXTLINE(misc-multiple-inheritance): both are interfaces, whose defaults hold no state.
struct AddedMass : MeshObserver, FluidLoads {
  double mass = 0;
  int entry = 0;  ///< Of that node, among the coordinates.
  std::vector<Impulse> last;

  PathOptions path_options() const override { return {.max_degree = 5}; }

  void on_stretch(const Stretch& stretch) override {
    last.clear();
    const double duration = stretch.end_time - stretch.start_time;
    for (const double share : {0.5 - std::sqrt(3.0) / 6, 0.5 + std::sqrt(3.0) / 6}) {
      const double t = stretch.start_time + share * duration;
      last.push_back({t, {-mass * stretch.accelerations_at(t)[entry] * duration / 2, 0, 0}, {}});
    }
  }

  std::vector<Impulse> impulses(std::span<const int> /*tags*/) override { return last; }
  Immersion immersion(std::span<const int> /*tags*/) override {
    return {.density = 0, .volume = 0, .center = {}, .radius = 0.3};
  }
};

struct Coupling {
  Coupling(const FreeBody& body, const MeshArrays& arrays)
      : mesh(InputMesh(arrays), {.motions = {{.groups = {"body"}, .pose_at = bodies.add(body)}}}) {
    bodies.attach(mesh, fluid, {{2}});
  }

  FreeBodies bodies;
  MovingMesh mesh;
  AddedMass fluid;
};

// Loose coupling fails once the added mass exceeds the body's own.
TEST(FreeBodies, SwingAsExactWithAHundredTimesTheirMassAdded) {
  for (const int steps : {1, 20}) {
    Coupling all({.mass = 0.01,
                  .directions = {true, false, false},
                  .spring = {101, 0, 0},
                  .damper = {2.02, 0, 0},
                  .velocity = {0.5, 0, 0}},
                 box_arrays(2, 2, 10, 2, 0));
    all.fluid.mass = 1;
    while (std::hypot(all.mesh.points()[all.fluid.entry] - 0.2,
                      all.mesh.points()[all.fluid.entry + 1]) > 1e-12)
      all.fluid.entry += 2;
    for (int step = 1; step <= steps; ++step) all.bodies.advance_to(2.0 * step / steps);
    const double frequency = std::sqrt(99.0);
    const double exact = 0.5 / frequency * std::exp(-2) * std::sin(2 * frequency);
    EXPECT_NEAR(all.bodies.motion(0).pose.translation[0], exact, 2e-5) << steps;
    EXPECT_NEAR(all.mesh.points()[all.fluid.entry], 0.2 + exact, 2e-5);
  }
}

// The axis of a free symmetric top circles its angular momentum L at the rate |L| / I.
TEST(FreeBodies, PrecessIn3D) {
  Coupling all({.directions = {},
                .turns = {true, true, true},
                .inertia = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 2}}},
                .spin = {30, 0, 20}},
               box_arrays(3, 1, 6, 2, 0));
  all.bodies.advance_to(1);
  const RigidPose pose = all.bodies.motion(0).pose;
  const double versine = 1 - std::cos(pose.degrees * pi / 180);
  const double along_z = 1 - versine * (1 - pose.axis[2] * pose.axis[2]);
  EXPECT_NEAR(along_z, 0.64 + 0.36 * std::cos(50 * pi / 180), 1e-4);
}

TEST(FreeBodies, GoBackWithTheMeshAfterAFailure) {
  Coupling all({.mass = 1, .gravity = {0, -1, 0}}, box_arrays(2, 2, 10, 2, 0));
  all.bodies.advance_to(0.5);
  EXPECT_THROW(all.bodies.advance_to(3), ValidityError);
  EXPECT_EQ(all.mesh.time(), 0.5);
  all.bodies.advance_to(0.6);
  EXPECT_NEAR(all.bodies.motion(0).pose.translation[1], -0.18, 1e-4);
}

TEST(FreeBodies, RefuseWhatCannotBe) {
  const MeshArrays box = box_arrays(3, 1, 4, 2, 0);
  EXPECT_THAT(input_error([&] { Coupling({}, box); }), HasSubstr("mass"));
  EXPECT_THAT(input_error([&] {
                Coupling({.mass = 1, .turns = {true, true, false}}, box);
              }),
              HasSubstr("one axis"));
  EXPECT_THAT(input_error([&] {
                Coupling({.mass = 1, .turns = {false, false, true}}, box);
              }),
              HasSubstr("inertia"));
  EXPECT_THAT(input_error([] { FreeBodies().advance_to(1); }), HasSubstr("attach"));
}

}  // namespace
}  // namespace curvale::test
