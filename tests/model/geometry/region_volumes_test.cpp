// Remeshing a curved wall neither wears it down nor changes the volume on either side.
#include "support/mapped_block.h"
#include "support/wall_points.h"

namespace curvale::test {
namespace {

InputMesh unit_disc_or_ball(int dim, int degree) {
  return meshed(dim == 2 ? R"(SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 1}; Mesh.MeshSizeMax = 0.15;
Physical Curve("wall") = {1}; Physical Surface("inside") = {1};
)"
                         : R"(SetFactory("OpenCASCADE");
Sphere(1) = {0, 0, 0, 1}; Mesh.MeshSizeMax = 0.45;
Physical Surface("wall") = {1}; Physical Volume("inside") = {1};
)",
                degree);
}

MeshOptions coarsening_to(const std::string& size, std::optional<double> tolerance) {
  return {
      .motions = {{.groups = {"wall"}, .slide = true}}, .size = size, .wall_tolerance = tolerance};
}

TEST(CoarsenedDisc, KeepsItsAreaFromDegreeTwo) {
  for (const int degree : {2, 3}) {
    MovingMesh mesh(unit_disc_or_ball(2, degree), coarsening_to("0.7", /*tolerance=*/0.01));
    const std::size_t edges = faces_in(mesh, "wall").size();
    const double area = total_volume(mesh);
    ASSERT_NEAR(area, std::numbers::pi, 1e-5);
    EXPECT_LT(advance_in_steps(mesh, 1, 2).volume_error, 1e-11);
    EXPECT_LT(faces_in(mesh, "wall").size(), edges / 2);
    EXPECT_NEAR(total_volume(mesh), area, 1e-11);
  }
}

TEST(CoarsenedDisc, OfStraightEdgesIsNotWornDown) {
  MovingMesh mesh(unit_disc_or_ball(2, /*degree=*/1), coarsening_to("0.7", std::nullopt));
  const std::size_t cells = mesh.cells().size();
  const double sagitta = 1 - std::cos(std::numbers::pi / faces_in(mesh, "wall").size());
  advance_in_steps(mesh, 1, 2);
  EXPECT_LT(mesh.cells().size(), 0.7 * cells);
  EXPECT_LT(
      largest_distance(points_along(mesh, "wall"), [](const Point<3>& p) { return norm(p) - 1; }),
      2 * sagitta);
}

TEST(CoarsenedRing, StaysAboutAsCloseToItsCircleAsItsCubicsWere) {
  MovingMesh mesh(input_of(ring_block(/*parts=*/10, {0.6, 0.8, 1}, /*degree=*/3)),
                  {.motions = {{.groups = {"inner", "outer"}, .slide = true}}, .size = "2"});
  const auto error = [&] {
    return largest_distance(points_along(mesh, "outer"),
                            [](const Point<3>& p) { return norm(p) - 1; });
  };
  const double input_error = error();
  advance_in_steps(mesh, 1, 2);
  EXPECT_LT(error(), 4 * input_error);
}

TEST(RisingLayer, KeepsTheAreaBehindTheCurvedWallOnWhichItEnds) {
  const MappedBlock block{.lines = {even_lines(0, 1, 6), {0, 0.01, 0.03, 0.07, 0.25, 0.5, 0.75, 1}},
                          .degree = 2,
                          .quadrilateral_rows = 3,
                          .map = [](const Point<3>& p) {
                            return Point<3>{{p[0] * (1 + 0.1 * std::sin(3 * p[1])), p[1], 0}};
                          }};
  MovingMesh mesh(
      input_of(block),
      {.motions = {{.groups = {"floor"}, .displacement = {"0", "0.1*t*sin(pi*x)"}, .slide = true},
                   {.groups = {"left", "right"}, .slide = true}},
       .size = "0.3"});
  EXPECT_LT(advance_in_steps(mesh, 1, 4).volume_error, 1e-11);
}

TEST(CoarsenedBall, KeepsItsVolumeAtDegreeTwo) {
  MovingMesh mesh(unit_disc_or_ball(3, /*degree=*/2), coarsening_to("0.9", /*tolerance=*/0.03));
  const std::size_t faces = faces_in(mesh, "wall").size();
  const double volume = total_volume(mesh);
  ASSERT_NEAR(volume, 4 * std::numbers::pi / 3, 0.005);
  mesh.advance_to(1);
  EXPECT_LT(faces_in(mesh, "wall").size(), 0.7 * faces);
  EXPECT_NEAR(total_volume(mesh), volume, 1e-10);
}

TEST(RefinedCircle, ComesCloserToItsShapeThanItsOldAreaAllows) {
  // The area of four cubics would hold the finer edges about 8e-4 off the unit circle.
  MovingMesh mesh(
      meshed(R"(SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 3}; Disk(2) = {0, 0, 0, 1};
BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};
inner() = Curve In BoundingBox{-1.3, -1.3, -1, 1.3, 1.3, 1};
Transfinite Curve{inner()} = 5; Mesh.MeshSizeMax = 1.5; Mesh.MinimumCirclePoints = 3;
Physical Curve("inner") = inner(); Physical Surface("fluid") = {3};
)",
             /*degree=*/3),
      {.motions = {{.groups = {"inner"}, .shape = BoundaryShape{.radius = 1}, .slide = true}},
       .size = "0.3"});
  advance_unobserved(mesh, 1);
  EXPECT_LT(
      largest_distance(points_along(mesh, "inner"), [](const Point<3>& p) { return norm(p) - 1; }),
      1e-4);
}

TEST(CoarsenedInterface, KeepsTheAreaOnEachSide) {
  MovingMesh mesh(meshed(R"(SetFactory("OpenCASCADE");
Rectangle(1) = {-1, -1, 0, 2, 2}; Disk(2) = {0, 0, 0, 0.5};
BooleanFragments{Surface{1, 2}; Delete;}{}
Mesh.MeshSizeMax = 0.3; MeshSize{PointsOf{Surface{2};}} = 0.08;
Physical Curve("wall") = Abs(Boundary{Surface{2};});
outside() = Surface{:}; outside() -= {2};
Physical Surface("drop", 11) = {2}; Physical Surface("air", 12) = outside();
)",
                         /*degree=*/2),
                  coarsening_to("0.35", /*tolerance=*/0.005));
  const FieldId in_drop = mesh.add_field({.name = "in drop", .degree = 0});
  const auto area_of_drop = [&] {
    for (const int cell : mesh.cells())
      mesh.values(in_drop, cell)[0] = mesh.cell_groups(cell)[0] == 11 ? 1 : 0;
    return mesh.integral(in_drop)[0];
  };
  const std::size_t edges = faces_in(mesh, "wall").size();
  const double area = area_of_drop();
  ASSERT_NEAR(area, std::numbers::pi / 4, 1e-5);
  advance_in_steps(mesh, 1, 2);
  EXPECT_LT(faces_in(mesh, "wall").size(), edges / 2);
  EXPECT_NEAR(area_of_drop(), area, 1e-11);
  EXPECT_NEAR(total_volume(mesh), 4, 1e-11);
}

}  // namespace
}  // namespace curvale::test
