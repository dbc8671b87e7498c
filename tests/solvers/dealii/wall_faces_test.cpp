// The stresses on the walls, as the solver hands them to the output.
#include <curvale/flow.h>
#include <gmock/gmock.h>

#include "support/workspace.h"

namespace curvale::test {
namespace {

Formula linear(double at_origin, const Vector3& slope) {
  return {[=](double /*t*/, const Vector3& point) {
            return at_origin + slope[0] * point[0] + slope[1] * point[1] + slope[2] * point[2];
          },
          "test"};
}

// A velocity (3y, 0, 0) drags the floor forwards and the lid backwards by 3 mu.
TEST(WallFaces, HaveThePressureAndTheShearOfALinearFlow) {
  for (const int dim : {2, 3}) {
    const Workspace work;
    write_file(
        work / "box.geo",
        std::string("SetFactory(\"OpenCASCADE\"); Mesh.MeshSizeMin = 0.5;\n") +
            (dim == 2 ? "Rectangle(1) = {0, 0, 0, 1, 1};\n" : "Box(1) = {0, 0, 0, 1, 1, 1};\n"));
    write_file(work / "case.toml",
               "mesh = {file = 'box.geo', degree = 2}\ntime = {end = 1, steps = 1}\n");
    MovingMesh mesh = MovingMesh::from_config(work / "case.toml");
    FlowSettings settings{.equations = Equations::navier_stokes, .degree = 2, .viscosity = 0.5};
    settings.initial.assign(dim + 2, linear(0, {}));
    settings.initial[0] = linear(2, {});
    settings.initial[1] = linear(0, {0, 3, 0});
    settings.initial.back() = linear(100, {7, 0, 0});
    const WallFaces walls = make_flow_solver(mesh, settings)->wall_faces();
    ASSERT_EQ(walls.points.size(), walls.groups.size() * (dim == 2 ? 3 : 6) * 3);
    const std::size_t nodes = walls.points.size() / 3 / walls.groups.size();
    int on_floor_or_lid = 0;
    for (std::size_t node = 0; node < walls.points.size() / 3; ++node) {
      EXPECT_NEAR(walls.arrays[0].values[node], 100 + 7 * walls.points[3 * node], 1e-9);
      double mean_y = 0;
      for (std::size_t k = 0; k < nodes; ++k)
        mean_y += walls.points[3 * (node - node % nodes + k) + 1] / static_cast<double>(nodes);
      if (std::abs(mean_y - 0.5) < 0.5 - 1e-9) continue;
      ++on_floor_or_lid;
      EXPECT_NEAR(walls.arrays[1].values[3 * node], mean_y < 0.5 ? 1.5 : -1.5, 1e-9);
    }
    EXPECT_GT(on_floor_or_lid, 0);
  }
}

}  // namespace
}  // namespace curvale::test
