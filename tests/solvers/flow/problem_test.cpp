// The problem that is solved is the one that was meant, and the output shows it.
#include <fmt/format.h>

#include "support/checks.h"
#include "support/shipped_flows.h"

namespace curvale::test {
namespace {

Outcome try_on(const Workspace& work, const std::string& geo, const std::string& config) {
  write_file(work / "own.geo",
             "SetFactory(\"OpenCASCADE\"); Mesh.MeshSizeMax = 0.25;\n" + geo + "\n");
  return work.run("mesh.file = 'own.geo'\ntime = {end = 0.2, steps = 2}\n" + config);
}

const std::string two_rooms =
    R"(Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {1, 0, 0, 1, 1}; Coherence;
       Physical Curve("plate") = Curve In BoundingBox{0.9, -1, -1, 1.1, 2, 1}; Physical Surface(9) = {1, 2};)";

const std::string two_pressures = R"([flow]
equations = "navier-stokes"
viscosity = 0.01
initial = {density = 1, velocity = [0, 0], pressure = "x < 1 ? 3 : 2"}
)";

TEST(InnerWall, BearsThePressuresOnBothItsSides) {
  for (const auto& [key, ranks] : {std::pair("walls", 1), {"slip_walls", 1}, {"walls", 2}}) {
    Workspace work;
    work.ranks = ranks;
    const Outcome outcome = try_on(work, two_rooms, two_pressures + key + " = 'plate'");
    ASSERT_EQ(outcome.status, 0) << outcome.text;
    EXPECT_THAT(work.history()["force_x_plate"], testing::Each(testing::DoubleNear(1, 1e-10)))
        << key;
  }
}

TEST(InnerFaces, ThatMoveMustBeNamed) {
  const Workspace work;
  const std::string moved = "boundary = [{group = 'plate', displacement = ['t*y*(1 - y)', 0]}]\n";
  const Outcome refused = try_on(work, two_rooms, moved + two_pressures);
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.text, AllOf(HasSubstr("fluid on both sides"), HasSubstr("flow.interior")));
  EXPECT_THAT(try_on(work, two_rooms, two_pressures + "inflow = 'plate'").text,
              HasSubstr("inside the fluid"));
  const Outcome outcome = try_on(work, two_rooms, moved + two_pressures + "interior = 'plate'");
  ASSERT_EQ(outcome.status, 0) << outcome.text;
  EXPECT_THAT(outcome.text, HasSubstr("\"plate\": inner faces, through which the flow passes"));
  EXPECT_EQ(work.history()["force_x_plate"].back(), 0);
}

TEST(Zones, ThatTouchOrOverlapAreRefused) {
  const std::string apart =
      R"(Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {1, 0, 0, 1, 1}; MeshSize{5:8} = 0.2;
      Physical Curve("plate") = {2, 8}; Physical Surface(9) = {1, 2};)";
  const std::string overlapping = R"(Rectangle(1) = {0, 0, 0, 2, 1}; Disk(2) = {1, 0.5, 0, 0.3};
      Physical Curve("plate") = {5}; Physical Surface(9) = {1, 2};)";
  for (const int ranks : {1, 2}) {
    Workspace work;
    work.ranks = ranks;
    const Outcome touching = try_on(work, apart, two_pressures);
    EXPECT_EQ(touching.status, 2);
    EXPECT_THAT(touching.text, AllOf(HasSubstr("touch at (1, "), HasSubstr("\"plate\"")));
    EXPECT_THAT(try_on(work, overlapping, two_pressures + "walls = 'plate'").text,
                HasSubstr("cells that overlap"));
    ASSERT_EQ(try_on(work, apart, two_pressures + "walls = 'plate'").status, 0);
    EXPECT_NEAR(work.history()["force_x_plate"].back(), 1, 1e-10);
  }
}

TEST(Advection, MayRunAlongACurvedWallButNotThroughIt) {
  const Workspace work;
  const std::string disc = "Disk(1) = {0, 0, 0, 1};";
  const std::string config = "[flow]\nequations = 'advection'\nexact.value = 1\nvelocity = ";
  const Outcome refused = try_on(work, disc, config + "['-y + 0.1*t', 'x']");
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.text, AllOf(HasSubstr("flow.velocity"), HasSubstr("crosses the wall")));
  EXPECT_EQ(try_on(work, disc, config + "['-y', 'x']").status, 0);
}

TEST(FlowColumns, HaveNamesOfTheirOwn) {
  const Workspace work;
  const Outcome outcome = try_on(work, R"(Rectangle(1) = {0, 0, 0, 2, 1}; Physical Surface(9) = {1};
      Physical Curve("a_b_3", 1) = {1}; Physical Curve("a b", 2) = {2}; Physical Curve("a-b", 3) = {3};)",
                                 two_pressures);
  ASSERT_EQ(outcome.status, 0) << outcome.text;
  EXPECT_THAT(work.history(),
              testing::IsSupersetOf({testing::Key("work_a_b_3"), testing::Key("work_a_b"),
                                     testing::Key("work_a_b_3_3")}));
}

const std::string poiseuille = R"toml([flow]
equations = "navier-stokes"
viscosity = 0.1
sound_speed = 1000
inflow = "in"
outflow = "out"
steady_start = true
probes = [[0.5, 0.25], [3, 0.5]]
initial = {density = 1, velocity = ["4*y*(1 - y)", 0], pressure = 0}
)toml";

// The pressure falls by 0.8 in each unit of length.
TEST(FlowOutput, HasASummaryProbesAndCounts) {
  for (const int ranks : {1, 2}) {
    Workspace work;
    work.ranks = ranks;
    const Outcome outcome = try_on(work, plane_channel + "Mesh.ElementOrder = 2;", poiseuille);
    ASSERT_EQ(outcome.status, 0) << outcome.text;
    EXPECT_THAT(
        outcome.text,
        AllOf(HasSubstr("liquid at a speed of up to 1: Mach 0.001"), HasSubstr("\"in\": inflow"),
              HasSubstr("\"walls\": no-slip wall; Reynolds 1"), HasSubstr("Steps are implicit"),
              HasSubstr("Steady start, step 1:"), HasSubstr("Probe 2 is not in the fluid")));
    History history = work.history();
    EXPECT_NEAR(history["probe_1_velocity_x"].back(), 0.75, 1e-4);
    EXPECT_NEAR(history["probe_1_pressure"].back(), 1.2, 2e-3);
    EXPECT_THAT(history["probe_2_density"].back(), testing::IsNan());
    EXPECT_GT(history["flow_steps"].back(), 0);
    EXPECT_GT(history["linear_iterations"].front(), history["newton_iterations"].front());
    EXPECT_THAT(read_file(work / "out/flow_walls.pvd"), HasSubstr("flow_walls_00002.vtu"));
  }
}

TEST(FlowOnRanks, FollowsItsSolutionRoundALinedBody) {
  Workspace work;
  work.ranks = 2;
  const Outcome outcome = work.curvale(
      {"run", "configs/flow_heaving_airfoil.toml", "--output", work / "out", "--set",
       "flow.steady_start=false", "--set", "flow.degree=1", "--set", "time={end=1e-5,steps=1}",
       "--set", "adaptation.solution={field='density',cells=2500}"});
  EXPECT_EQ(outcome.status, 0) << outcome.text;
}

}  // namespace
}  // namespace curvale::test
