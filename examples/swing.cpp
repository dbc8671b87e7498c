// The least that a program does with the library: it turns a body, and carries a field along.
//   example_swing configs/circle_in_square.geo
#include <curvale/moving_mesh.h>

#include <cmath>
#include <iostream>

int main(int argc, char** argv) try {
  if (argc != 2) throw curvale::InputError("usage: example_swing MESH");
  const curvale::Motion swing{.groups = {"body"}, .rotation = {{.degrees = "120*sin(t)"}}};
  curvale::MovingMesh mesh(curvale::InputMesh(argv[1], 3), {.motions = {swing}});

  const curvale::FieldId heat = mesh.add_field({.name = "heat", .degree = 2});
  mesh.interpolate(heat, [](const curvale::Vector3&, std::span<double> value) { value[0] = 300; });
  const double before = mesh.integral(heat)[0];

  int flips = 0;
  for (int step = 1; step <= 10; ++step) flips += mesh.advance_to(0.15 * step).flips;

  const double change = mesh.integral(heat)[0] / before - 1;
  std::cout << flips << " flips, max distortion " << mesh.report().max_distortion
            << ", the heat has changed by " << change << '\n';
  return flips > 0 && std::abs(change) < 1e-6 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
