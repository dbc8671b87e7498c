// Walls that come near each other.
#include <fmt/format.h>

#include "mesh/topology/build.h"
#include "support/gmsh.h"
#include "support/motions.h"

namespace curvale::test {
namespace {

template <class>
class Gaps : public testing::Test {};
TYPED_TEST_SUITE(Gaps, Dimensions);

/// A ball of radius 0.3, 0.2 above the floor of a box.
template <int dim>
Mesh<dim> ball_over_floor(int degree) {
  return build_mesh<dim>(mesh_of(dim == 2 ? R"(
      Rectangle(1) = {-1, -0.5, 0, 2, 1.5}; Disk(2) = {0, 0, 0, 0.3};
      BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;}; Mesh.MeshSizeMax = 0.15;
      body() = Curve In BoundingBox{-0.4, -0.4, -1, 0.4, 0.4, 1}; walls() = Curve{:}; walls() -= body();
      Physical Curve("walls") = walls(); Physical Curve("body") = body(); Physical Surface(9) = {3};)"
                                          : R"(
      Box(1) = {-0.7, -0.5, -0.7, 1.4, 1.2, 1.4}; Sphere(2) = {0, 0, 0, 0.3};
      BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;}; Mesh.MeshSizeMax = 0.25;
      body() = Surface In BoundingBox{-0.4, -0.4, -0.4, 0.4, 0.4, 0.4}; walls() = Surface{:}; walls() -= body();
      Physical Surface("walls") = walls(); Physical Surface("body") = body(); Physical Volume(9) = {3};)",
                                 degree));
}

template <int dim>
Settings falling(const std::string& drop, bool slides, int steps) {
  std::vector<std::string> shift(dim, "0");
  shift[1] = drop;
  MotionSpec ball = translation("body", shift);
  ball.slide.value = slides;
  ball.shape = {.type = {ShapeType::sphere, "type"},
                .center = {std::vector<double>(dim), "center"},
                .radius = 0.3,
                .place = "shape"};
  return slides ? settings_for({ball, sliding("walls")}, steps) : settings_for({ball}, steps);
}

TYPED_TEST(Gaps, AreRefinedAsWallsApproachAndCoarsenedAsTheyPart) {
  constexpr int dim = TypeParam::value;
  const Settings settings =
      falling<dim>(dim == 2 ? "-0.1999*sin(pi*t)" : "-0.19*sin(pi*t)", /*slides=*/true, 8);
  Simulation<dim> simulation(ball_over_floor<dim>(2), settings);
  const int input = simulation.mesh().cell_count();
  int most = 0;
  for (int step = 1; step <= settings.steps; ++step) {
    simulation.advance_to(settings.time_of(step));
    EXPECT_LT(simulation.quality().max_distortion, 1.8) << step;
    most = std::max(most, simulation.mesh().cell_count());
  }
  EXPECT_TRUE(is_sound(simulation.mesh()));
  EXPECT_GT(most, 1.5 * input);
  EXPECT_LT(simulation.mesh().cell_count(), 1.4 * input);
  EXPECT_THAT(simulation.warnings(), testing::IsEmpty());
}

/// The fewest edges that lead from the bottom of the ball to the floor.
int edges_across(const Mesh<2>& mesh) {
  std::vector<NodeId> reached = mesh.vertices();
  std::erase_if(reached, [&](NodeId vertex) { return mesh.point(vertex)[1] > -0.5 + 1e-9; });
  const auto is_on_ball = [&](NodeId vertex) {
    return mesh.pinned(vertex) && mesh.point(vertex)[1] > -0.5 + 1e-9 &&
           std::abs(mesh.point(vertex)[0]) < 0.1;
  };
  int count = 0;
  for (; std::ranges::none_of(reached, is_on_ball); ++count)
    reached = vertices_of<2>(mesh, cells_around<2>(mesh, reached));
  return count;
}

TEST(GapCells, AreStretchedAlongTheGapAndNotMultiplied) {
  std::map<int, int> counts;
  for (const int across : {2, 3, 8}) {
    Settings settings = falling<2>("-0.198*t", /*slides=*/true, 4);
    settings.size.gap_cells = across;
    Simulation<2> simulation(ball_over_floor<2>(2), settings);
    run_all(simulation, settings);
    EXPECT_GE(edges_across(simulation.mesh()), across);
    EXPECT_LT(simulation.quality().max_target_distortion, 1.6);
    counts[across] = simulation.mesh().cell_count();
  }
  // Equilateral cells would be 16 times as many.
  EXPECT_LT(counts[8], 5 * counts[2]);
}

/// A drop of 3 by 0.4 with sharp tips, which loses that fraction of its thickness by t = 1.
Simulation<2> pressed_drop(const std::string& loss) {
  const Mesh<2> input = build_mesh<2>(mesh_of(R"(
      Rectangle(1) = {-2, -0.7, 0, 4, 1.4}; Disk(2) = {0, 0, 0, 1.5, 0.2};
      BooleanFragments{Surface{1}; Delete;}{Surface{2}; Delete;} Mesh.MeshSizeMax = 0.15;
      Physical Curve("film") = Curve In BoundingBox{-1.6, -0.3, -1, 1.6, 0.3, 1};
      Physical Surface("drop") = {2}; Physical Surface("air") = {3};)",
                                              2));
  MotionSpec film = sliding("film");
  film.displacement = translation("film", {"0", "-t*y*" + loss}).translation;
  Settings settings = settings_for({film}, 6);
  settings.size.gap_cells = 4;
  return {input, settings};
}

TEST(GapCells, AreNotMadeInADropThatIsPressedToNothing) {
  Simulation<2> simulation = pressed_drop("1.25");
  simulation.advance_to(0.6);
  const int before = simulation.mesh().cell_count();
  EXPECT_THAT(
      [&] { simulation.advance_to(1); },
      testing::ThrowsMessage<ValidityError>(testing::ContainsRegex("touch at t = 0.(79|8)")));
  EXPECT_LE(simulation.mesh().cell_count(), 2 * before);
}

TEST(GapCells, FillADropThatIsPressedFlat) {
  Simulation<2> simulation = pressed_drop("0.9");
  for (int step = 1; step <= 6; ++step) simulation.advance_to(step / 6.0);
  // In its middle the drop is then 0.04 thick, so four cells across are under 0.015 high.
  const Mesh<2>& mesh = simulation.mesh();
  int inside = 0;
  for (const CellId cell : mesh.cells()) {
    const Simplex<2> corners = straight_cell(mesh, cell);
    const Point<2> middle = (1.0 / 3) * (corners[0] + corners[1] + corners[2]);
    if (std::abs(middle[0]) > 0.3 || std::abs(middle[1]) > 0.019) continue;
    ++inside;
    const auto [low, high] = std::minmax({corners[0][1], corners[1][1], corners[2][1]});
    EXPECT_LT(high - low, 0.015);
  }
  EXPECT_GT(inside, 0);
}

TEST(GapCells, KeepToTheLimitOnCells) {
  Settings settings = falling<2>("-0.199*t", /*slides=*/true, 4);
  settings.size = {.max_cells = 500, .gap_cells = 4};
  Simulation<2> simulation(ball_over_floor<2>(2), settings);
  run_all(simulation, settings);
  EXPECT_LE(simulation.mesh().cell_count(), 510);
  EXPECT_THAT(simulation.warnings(), testing::Contains(HasSubstr("max_cells")));
}

TYPED_TEST(Gaps, ThatCloseStopTheRunWithBothGroupsAndTheTime) {
  constexpr int dim = TypeParam::value;
  for (const bool slides : {false, true}) {
    const Settings settings = falling<dim>("-0.4*t", slides, 5);
    Simulation<dim> simulation(ball_over_floor<dim>(2), settings);
    const int input = simulation.mesh().cell_count();
    try {
      run_all(simulation, settings);
      ADD_FAILURE() << "the ball has passed through the floor";
    } catch (const ValidityError& error) {
      EXPECT_EQ(dynamic_cast<const GapTooNarrow*>(&error), nullptr) << error.what();
      EXPECT_THAT(error.what(), testing::ContainsRegex(
                                    "group .*body.* and group .*walls.* touch at t = 0.(49|5)"));
    }
    EXPECT_LT(simulation.mesh().cell_count(), 2 * input);
  }
}

TEST(SinkingDrop, IsSaidToTouchThePlate) {
  const Mesh<2> input = build_mesh<2>(mesh_of(R"(
      Rectangle(1) = {0, 0, 0, 4, 3}; Disk(2) = {1.5, 1.8, 0, 0.5};
      BooleanFragments{Surface{1}; Delete;}{Surface{2}; Delete;} Mesh.MeshSizeMax = 0.25;
      skin() = Curve In BoundingBox{0.9, 1.2, -1, 2.1, 2.4, 1}; walls() = Curve{:}; walls() -= skin();
      Physical Curve("skin") = skin(); Physical Curve("plate") = walls();
      Physical Surface("oil") = {2}; Physical Surface("water") = {3};)",
                                              2));
  for (const std::string drift : {"0", "0.5*t", "1.2*t", "1.7*t"}) {
    MotionSpec drop = translation("skin", {drift, "-2*t"});
    drop.slide.value = true;
    const Settings settings = settings_for({drop, sliding("plate")}, 10);
    Simulation<2> simulation(input, settings);
    EXPECT_THAT(
        [&] { run_all(simulation, settings); },
        testing::ThrowsMessage<ValidityError>(testing::ContainsRegex("touch at t = 0.6(49|5)")))
        << drift;
  }
}

TEST(FixedWalls, ThatNearlyTouchAreNoContactAndNameTheKey) {
  Settings settings = falling<2>("-0.19999*sin(pi*min(t, 0.5))", /*slides=*/false, 10);
  settings.motions[0].translation->value[0].value = "max(t - 0.5, 0)";
  Simulation<2> simulation(ball_over_floor<2>(2), settings);
  try {
    run_all(simulation, settings);
  } catch (const GapTooNarrow& error) {
    EXPECT_THAT(error.what(), AllOf(HasSubstr("do not touch"), HasSubstr("slide = true")));
  }
  EXPECT_THAT(simulation.warnings(),
              testing::Contains(AllOf(HasSubstr("squeezed"), HasSubstr("slide = true"))));
}

TEST(TurningBlock, ThatPassesOnItsCornerIsNoContact) {
  const Mesh<2> input = build_mesh<2>(mesh_of(R"(
      Rectangle(1) = {-1, -1, 0, 2, 2}; Rectangle(2) = {-0.2, -0.2, 0, 0.4, 0.4};
      BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;}; Mesh.MeshSizeMax = 0.25;
      body() = Curve In BoundingBox{-0.4, -0.4, -1, 0.4, 0.4, 1}; walls() = Curve{:}; walls() -= body();
      Physical Curve("walls") = walls(); Physical Curve("body") = body(); Physical Surface(9) = {3};)",
                                              1));
  // At t = 0.5 its corner, 0.2828 from the centre, is 0.0022 above the floor.
  MotionSpec block = rotation(2, "body", "90*t");
  block.translation = translation("body", {"-0.2*t", "-0.715*sin(pi*t)"}).translation;
  block.slide.value = true;
  Settings settings = settings_for({block, sliding("walls")}, 8);
  settings.size.gap_cells = 6;
  Simulation<2> simulation(input, settings);
  EXPECT_NO_THROW(run_all(simulation, settings));
  EXPECT_LT(simulation.quality().aggregate_target_distortion, 1.2);
}

TEST(CoarseDiscs, AreRefinedWhereTheyBulgeTowardsEachOther) {
  const Mesh<2> input = build_mesh<2>(mesh_of(R"(
      Rectangle(1) = {-1.2, -0.8, 0, 2.4, 1.6}; Disk(2) = {-0.6, 0.2005, 0, 0.2}; Disk(3) = {0.6, -0.2005, 0, 0.2};
      BooleanDifference(4) = {Surface{1}; Delete;}{Surface{2, 3}; Delete;}; Mesh.MeshSizeMax = 0.12;
      Physical Curve("upper") = Curve In BoundingBox{-0.9, -0.1, -1, -0.3, 0.5, 1};
      Physical Curve("lower") = Curve In BoundingBox{0.3, -0.5, -1, 0.9, 0.1, 1}; Physical Surface(9) = {4};)",
                                              3));
  Settings settings = settings_for(
      {translation("upper", {"0.6*t", "0"}), translation("lower", {"-0.6*t", "0"})}, 10);
  for (MotionSpec& disc : settings.motions) disc.slide.value = true;
  Simulation<2> simulation(input, settings);
  for (int step = 1; step <= settings.steps; ++step) {
    simulation.advance_to(settings.time_of(step));
    EXPECT_LT(simulation.quality().max_distortion, 1.8) << step;
  }
}

TEST(Wedge, IsNotRefinedWithoutEnd) {
  const Mesh<2> input = build_mesh<2>(mesh_of(R"(
      Point(1) = {0, 0, 0}; Point(2) = {2, 0, 0}; Point(3) = {2, 0.3, 0};
      Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 1}; Curve Loop(1) = {1:3}; Plane Surface(1) = {1};
      Mesh.MeshSizeMax = 0.1; Physical Curve("walls") = {1:3}; Physical Surface(9) = {1};)",
                                              1));
  const Settings settings = settings_for({sliding("walls")}, 30);
  Simulation<2> simulation(input, settings);
  run_all(simulation, settings);
  EXPECT_LT(simulation.mesh().cell_count(), 2 * input.cell_count());
}

}  // namespace
}  // namespace curvale::test
