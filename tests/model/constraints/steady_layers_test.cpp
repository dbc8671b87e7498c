// Layers and kept cells change only as far as the motion of their walls makes them.
#include <fmt/format.h>

#include "support/library.h"
#include "support/mapped_block.h"
#include "support/wall_points.h"

namespace curvale::test {
namespace {

/// Returns how far any node of a kept cell moves by t = 1.
double furthest_kept_move(MovingMesh mesh) {
  std::map<int, Point<3>> starts;
  Engine::of(mesh).visit_mesh([&](const auto& own) {
    for (const CellId cell : own.cells()) {
      if (!own.kept(cell)) continue;
      for (const NodeId node : own.nodes(cell)) starts[index(node)] = place_of(mesh, index(node));
    }
  });
  EXPECT_FALSE(starts.empty());
  advance_in_steps(mesh, 1, 2);
  double furthest = 0;
  for (const auto& [node, start] : starts)
    furthest = std::max(furthest, norm(place_of(mesh, node) - start));
  return furthest;
}

/// Bends the floor of a block of length 1 by several amplitudes, of which the first is zero.
void expect_change_in_proportion(MappedBlock block) {
  block.sides = {"sides", "sides", "floor", "lid", "sides", "sides"};
  for (const double amplitude : {0.0, 1e-8, 1e-4}) {
    std::vector<std::string> bend{"0", fmt::format("{}*t*sin(pi*x)", amplitude), "0"};
    bend.resize(block.dim());
    const double furthest = furthest_kept_move(
        MovingMesh(input_of(block), {.motions = {{.groups = {"floor"}, .displacement = bend},
                                                 {.groups = {"sides"}, .slide = true}}}));
    EXPECT_GE(furthest, 0.9 * amplitude);
    EXPECT_LE(furthest, 3 * amplitude + 1e-13) << amplitude;
  }
}

const std::vector<double> uneven_lines{0, 0.08, 0.2, 0.35, 0.5, 0.7, 0.85, 1};

TEST(NudgedFloor, ChangesItsLayerInProportion) {
  for (const int quadrilateral_rows : {0, 4}) {
    expect_change_in_proportion(
        {.lines = {uneven_lines, {0, 0.001, 0.003, 0.007, 0.015, 0.2, 0.4, 0.6}},
         .degree = 2,
         .quadrilateral_rows = quadrilateral_rows});
  }
}

TEST(NudgedFloor, ChangesItsLayerInProportionIn3D) {
  expect_change_in_proportion(
      {.lines = {{0, 0.2, 0.5, 0.75, 1}, {0, 0.002, 0.006, 0.014, 0.3, 0.6}, {0, 0.25, 0.6}}});
}

TEST(NudgedFloor, ChangesASkewedStructuredBlockInProportion) {
  expect_change_in_proportion(
      {.lines = {uneven_lines, {0, 0.002, 0.006, 0.02, 0.06, 0.15, 0.3, 0.5}},
       .quadrilateral_rows = 7,
       .map = [](const Point<3>& p) {
         return Point<3>{{p[0] + 0.4 * p[1] * std::sin(std::numbers::pi * p[0]), p[1], 0}};
       }});
}

TEST(NudgedFloor, LeavesLayersThatFillANarrowGapOfTheInput) {
  // The layers take 90% of the gap, which is more than they would be let to take of a closing one.
  expect_change_in_proportion(
      {.lines = {uneven_lines, {0, 0.001, 0.003, 0.009, 0.011, 0.017, 0.019, 0.02}},
       .quadrilateral_rows = 7});
}

TEST(SlidingFeet, StayWhereAMetricThinsTheCellsAboveThem) {
  const MappedBlock block{.lines = {uneven_lines, {0, 0.001, 0.003, 0.007, 0.1, 0.3, 0.5}}};
  EXPECT_EQ(
      furthest_kept_move(MovingMesh(
          input_of(block), {.motions = {{.groups = {"floor", "left", "right"}, .slide = true}},
                            .metric = MetricOptions{.sizes = {"0.3", "0.01 + 0.2*x"}}})),
      0);
}

TEST(FoldedWake, IsUntangledWithoutUndoingTheLayerOnTheFloor) {
  const MappedBlock block{.lines = {even_lines(0, 1, 10),
                                    {0, 0.001, 0.003, 0.007, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7,
                                     0.701, 0.702, 0.703, 0.704, 0.8, 0.9, 1}},
                          .degree = 2,
                          .map = [](Point<3> point) {
                            if (norm(point - Point<3>{{0.55, 0.702, 0}}) < 1e-9) point[1] += 0.003;
                            return point;
                          }};
  MovingMesh mesh(input_of(block), {.size = "0.1"});
  EXPECT_THAT(mesh.warnings(), testing::ElementsAre(HasSubstr("near the folds are reshaped")));
  advance_in_steps(mesh, 1, 2);
  const std::vector<Point<3>> vertices = vertices_of(mesh);
  for (const double x : block.lines[0])
    EXPECT_EQ(distance_to_nearest(vertices, {{x, 0.001, 0}}), 0);
}

/// A wave rises in a thickly lined floor between sliding sides, and has gone again at t = 2.
MovingMesh floor_with_a_wave() {
  return MovingMesh(
      input_of({.lines = {even_lines(0, 2, 10), {0, 0.01, 0.03, 0.07, 0.15, 0.4, 0.7, 1}},
                .degree = 2,
                .quadrilateral_rows = 4}),
      {.motions = {{.groups = {"floor"},
                    .displacement = {"0", "0.15*t*(2 - t)*sin(pi*x)"},
                    .slide = true},
                   {.groups = {"left", "right"}, .slide = true}},
       .wall_tolerance = 1e-4});
}

TEST(LeaningEnds, LeaveNoLeanInColumnsThatWereSplitBesideThem) {
  MovingMesh mesh = floor_with_a_wave();
  advance_in_steps(mesh, 1, 4);
  ASSERT_GT(faces_in(mesh, "floor").size(), 10);
  const ScratchFolder folder;
  mesh.save(folder.path() / "at_the_crest");
  MovingMesh resumed = floor_with_a_wave();
  resumed.restore(folder.path() / "at_the_crest");
  for (MovingMesh* own : {&mesh, &resumed}) {
    advance_in_steps(*own, 2, 4);
    const std::vector<Point<3>> vertices = vertices_of(*own);
    for (const MeshFace& edge : faces_in(*own, "floor"))
      EXPECT_LT(
          distance_to_nearest(vertices, place_of(*own, edge.nodes[0]) + Point<3>{{0, 0.01, 0}}),
          0.01 * std::sin(2 * std::numbers::pi / 180));
  }
}

TEST(SwellingCube, GetsUprightColumnsBesideItsEdges) {
  const Lining lining{.first_height = 0.005, .growth = 2, .count = 3, .simplices = false};
  MovingMesh mesh(
      meshed(lined_body(lining, {.radius = 0.4,
                                 .is_ball = false,
                                 .has_quadrilaterals = false,
                                 .size = 0.25,
                                 .wall_size = 0.8}),
             /*degree=*/1),
      {.motions = {{.groups = {"body0"}, .displacement = {"t*x", "t*y", "t*z"}, .slide = true}}});
  const std::size_t faces = faces_in(mesh, "body0").size();
  advance_in_steps(mesh, 1, 4);
  ASSERT_GT(faces_in(mesh, "body0").size(), 1.5 * faces);
  const std::vector<Point<3>> vertices = vertices_of(mesh);
  for (const Point<3>& foot : nodes_in(mesh, "body0")) {
    Point<3> normal;
    for (int k = 0; k < 3; ++k) normal[k] = std::trunc(foot[k] / (0.48 - 1e-9));
    if (norm(normal) == 1) {
      EXPECT_LT(distance_to_nearest(vertices, foot + 0.005 * normal), 1e-6);
    }
  }
}

class TiltingFloor : public testing::TestWithParam<LayerKind> {};

INSTANTIATE_TEST_SUITE_P(Kinds, TiltingFloor,
                         testing::Values(LayerKind{2, true, 1}, LayerKind{2, false, 2},
                                         LayerKind{3, false, 1}),
                         testing::PrintToStringParamName());

TEST_P(TiltingFloor, KeepsItsHeightsBetweenSlidingWallsAndComesBack) {
  const auto [dim, simplices, degree] = GetParam();
  const Lining lining{.first_height = 0.002, .growth = 2, .count = 4, .simplices = simplices};
  MovingMesh mesh(
      meshed(lined_channel(lining, dim, dim == 2 ? 0.2 : 0.5), degree),
      {.motions = {{.groups = {"floor"},
                    .rotation = RotationLaw{.degrees = "25*t*(2 - t)", .center = {1, 0, 0}},
                    .slide = true},
                   {.groups = {"head", "piston", "walls"}, .slide = true}}});
  const auto expect_whole_layer = [&](double degrees, double tolerance) {
    const double angle = degrees * std::numbers::pi / 180;
    const std::vector<int> counts = count_by_level(mesh, lining, tolerance, [&](const Point<3>& p) {
      return p[1] * std::cos(angle) - (p[0] - 1) * std::sin(angle);
    });
    EXPECT_GE(counts[0], 8);
    EXPECT_THAT(counts, testing::Each(counts[0])) << degrees;
    EXPECT_NEAR(total_volume(mesh), 2, 1e-10);
  };
  // A column on a side wall leans by 25 degrees, and may keep its length instead of its height.
  advance_in_steps(mesh, 1, 4);
  expect_whole_layer(25, /*tolerance=*/0.1);
  advance_in_steps(mesh, 2, 4);
  expect_whole_layer(0, /*tolerance=*/1e-3);
}

TEST(SqueezedFilm, IsCompressedEvenlyAndRecovers) {
  for (const auto& [rows, quadrilateral_rows] :
       {std::pair(5, 0), {5, 5}, {6, 6}, {8, 0}, {10, 10}}) {
    MovingMesh mesh(input_of({.lines = {even_lines(0, 1, 8), even_lines(0, 0.01, rows)},
                              .quadrilateral_rows = quadrilateral_rows}),
                    {.motions = {{.groups = {"lid"}, .translation = {"0", "-0.009*t*(2 - t)"}},
                                 {.groups = {"left", "right"}, .slide = true}}});
    const std::vector<Point<3>> start = vertices_of(mesh);
    for (const auto& [time, scale] : {std::pair(0.5, 0.325), {1.0, 0.1}, {2.0, 1.0}}) {
      advance_unobserved(mesh, time);
      const std::vector<Point<3>> now = vertices_of(mesh);
      ASSERT_EQ(now.size(), start.size());
      double error = 0;
      for (std::size_t i = 0; i < now.size(); ++i)
        error = std::max(error, std::abs(now[i][1] - scale * start[i][1]));
      EXPECT_LT(error, 0.01 * scale * 0.01 / rows)
          << rows << " " << quadrilateral_rows << " at " << time;
    }
  }
}

TEST(StretchedRing, HasUprightColumnsAgainAfterTheyWereSplitAndCollapsed) {
  MovingMesh mesh(input_of(ring_block(/*parts=*/20, {0.2, 0.201, 0.203, 0.27, 0.38, 0.55, 0.75, 1},
                                      /*degree=*/2)),
                  {.motions = {{.groups = {"inner"},
                                .displacement = {"0.8*sin(pi*t)*x", "0.1*sin(pi*t)*y"},
                                .shape = BoundaryShape{.radius = 0.2},
                                .slide = true}}});
  int operations = 0;
  for (int step = 1; step <= 8; ++step) {
    const std::size_t edges = faces_in(mesh, "inner").size();
    mesh.advance_to(step / 8.0);
    operations += edges != faces_in(mesh, "inner").size() ? 1 : 0;
  }
  ASSERT_GT(operations, 1);
  // The first vertex of an upright column is on the radius through its foot.
  const std::vector<Point<3>> vertices = vertices_of(mesh);
  for (const MeshFace& edge : faces_in(mesh, "inner"))
    EXPECT_LT(distance_to_nearest(vertices, (0.201 / 0.2) * place_of(mesh, edge.nodes[0])),
              0.001 * std::sin(1.5 * std::numbers::pi / 180));
}

TEST(StretchedRing, KeepsTheHeightOfAThinLayerWhileASolverFollowsIt) {
  constexpr double height = 1e-6;
  MovingMesh mesh(
      input_of(ring_block(/*parts=*/16,
                          {0.2, 0.2 + height, 0.2 + 3 * height, 0.27, 0.38, 0.55, 0.75, 1},
                          /*degree=*/3)),
      {.motions = {{.groups = {"inner"},
                    .displacement = {"0.6*t*x", "-0.3*t*y"},
                    .shape = BoundaryShape{.radius = 0.2},
                    .slide = true}}});
  double worst = 0;
  Hooks hooks;
  hooks.stretch = [&](const Stretch&) {
    const std::vector<Point<3>> vertices = vertices_of(mesh);
    for (const MeshFace& edge : faces_in(mesh, "inner")) {
      std::vector<Point<3>> others = vertices;
      const Point<3> foot = place_of(mesh, edge.nodes[0]);
      std::erase(others, foot);
      worst = std::max(worst, std::abs(distance_to_nearest(others, foot) / height - 1));
    }
  };
  advance_to_one(mesh, /*steps=*/30, hooks);
  EXPECT_LT(worst, 0.01);
}

}  // namespace
}  // namespace curvale::test
