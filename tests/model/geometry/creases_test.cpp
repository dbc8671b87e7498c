// A shallow corner of a sliding wall is kept, and the joints of a polygon on a smooth wall are not.
#include <fmt/format.h>

#include "support/mapped_block.h"
#include "support/wall_points.h"

namespace curvale::test {
namespace {

/// A duct of length 2 and height 1, whose floor is level up to x = 0.75 and then rises. The floor
/// is one entity, so only its shape shows the crease.
struct CreasedDuct {
  int dim;
  int degree;
  double degrees;

  double floor_at(double x) const {
    return std::max(0.0, x - 0.75) * std::tan(degrees * std::numbers::pi / 180);
  }
  double volume_up_to(double x) const { return x - 0.5 * (x - 0.75) * floor_at(x); }

  InputMesh input() const {
    MappedBlock block = unit_block(dim, dim == 2 ? 6 : 3, degree);
    block.lines[0] = even_lines(0, 2, dim == 2 ? 16 : 8);
    block.sides = {"head", "piston", "floor", "walls", "walls", "walls"};
    block.map = [&](const Point<3>& p) {
      return Point<3>{{p[0], std::lerp(floor_at(p[0]), 1.0, p[1]), p[2]}};
    };
    return input_of(block);
  }

  /// Lets all the walls slide, and moves the far end in by a distance. It takes a config to say
  /// when the motion ends, and so how far the piston will come.
  MovingMesh pushed_by(double stroke) const {
    const ScratchFolder folder;
    MovingMesh(input()).write(folder.path() / "duct.msh");
    write_file(folder.path() / "duct.toml", fmt::format(R"(mesh.file = "duct.msh"
time = {{ end = 1, steps = 4 }}
boundary = [{{ group = "piston", translation = ["-{}*t", 0{}], slide = true }},
            {{ group = ["head", "floor", "walls"], slide = true }}]
)",
                                                        stroke, dim == 3 ? ", 0" : ""));
    return MovingMesh::from_config(folder.path() / "duct.toml");
  }

  void expect_shape(MovingMesh& mesh, double length) const {
    EXPECT_NEAR(total_volume(mesh), volume_up_to(length), 1e-10);
    EXPECT_LT(largest_distance(nodes_in(mesh, "floor"),
                               [&](const Point<3>& p) { return p[1] - floor_at(p[0]); }),
              1e-10);
  }
};

std::ostream& operator<<(std::ostream& out, const CreasedDuct& duct) {
  return out << duct.dim << "D_degree_" << duct.degree << "_at_" << duct.degrees;
}

class ShallowCrease : public testing::TestWithParam<CreasedDuct> {};

INSTANTIATE_TEST_SUITE_P(Ducts, ShallowCrease,
                         testing::Values(CreasedDuct{2, 1, 2}, CreasedDuct{2, 1, 10},
                                         CreasedDuct{2, 1, 25}, CreasedDuct{2, 3, 10},
                                         CreasedDuct{2, 2, 25}, CreasedDuct{3, 1, 10}),
                         testing::PrintToStringParamName());

TEST_P(ShallowCrease, SurvivesCoarsening) {
  const CreasedDuct& duct = GetParam();
  MovingMesh mesh(duct.input(),
                  {.motions = {{.groups = {"head", "piston", "floor", "walls"}, .slide = true}},
                   .size = "0.6"});
  const std::size_t faces = faces_in(mesh, "floor").size();
  advance_in_steps(mesh, 1, 2);
  EXPECT_LT(faces_in(mesh, "floor").size(), 0.6 * faces);
  EXPECT_LT(distance_to_nearest(vertices_of(mesh), {{0.75, 0, 0}}), 1e-12);
  duct.expect_shape(mesh, 2);
}

TEST_P(ShallowCrease, SurvivesAPistonThatStopsShortOfIt) {
  const CreasedDuct& duct = GetParam();
  MovingMesh mesh = duct.pushed_by(0.8);
  advance_in_steps(mesh, 1, 4);
  EXPECT_LT(distance_to_nearest(vertices_of(mesh), {{0.75, 0, 0}}), 1e-12);
  duct.expect_shape(mesh, 1.2);
}

TEST_P(ShallowCrease, LetsAPistonPass) {
  const CreasedDuct& duct = GetParam();
  MovingMesh mesh = duct.pushed_by(1.6);
  advance_in_steps(mesh, 1, 4);
  duct.expect_shape(mesh, 0.4);
}

TEST(UnexpectedPiston, IsStoppedByACreaseThatTheMessageNames) {
  MovingMesh mesh = CreasedDuct{.dim = 2, .degree = 2, .degrees = 10}.pushed_by(0.8);
  EXPECT_THAT(
      [&] { advance_in_steps(mesh, 2, 4); },
      testing::ThrowsMessage<ValidityError>(HasSubstr("has reached a crease at (0.75, 0)")));
}

/// The joints of this polygon turn by 15 degrees, which is more than some of those creases do.
InputMesh ring_of_24_edges() {
  return input_of(ring_block(/*parts=*/24, {0.6, 0.8, 1}, /*degree=*/1));
}

double off_unit_circle(const Point<3>& point) { return norm(point) - 1; }

TEST(PolygonOfACircle, SlidesRoundWithTheCellsInsideIt) {
  MovingMesh mesh(ring_of_24_edges(),
                  {.motions = {{.groups = {"inner"}, .rotation = RotationLaw{"100*t"}},
                               {.groups = {"outer"}, .slide = true}},
                   .operations = {.split = false, .collapse = false, .flip = false}});
  const int vertex = faces_in(mesh, "outer")[0].nodes[0];
  const Point<3> start = place_of(mesh, vertex);
  advance_in_steps(mesh, 1, 8);
  EXPECT_LT(dot(start, place_of(mesh, vertex)), std::cos(std::numbers::pi / 3));

  // On the input's edges the vertices would be up to 0.0086 inside the circle.
  EXPECT_LT(largest_distance(nodes_in(mesh, "outer"), off_unit_circle), 0.001);
  const double area = 12 * std::sin(std::numbers::pi / 12) * (1 - 0.6 * 0.6);
  EXPECT_NEAR(total_volume(mesh), area, 0.002 * area);
}

TEST(PolygonOfACircle, IsRefinedOntoTheCircle) {
  MovingMesh mesh(ring_of_24_edges(),
                  {.motions = {{.groups = {"inner", "outer"}, .slide = true}}, .size = "0.1"});
  advance_in_steps(mesh, 1, 2);
  EXPECT_GE(faces_in(mesh, "outer").size(), 48);
  EXPECT_LT(largest_distance(nodes_in(mesh, "outer"), off_unit_circle), 0.001);
}

}  // namespace
}  // namespace curvale::test
