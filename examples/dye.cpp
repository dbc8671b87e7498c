// A disc on a spring swings through a channel, and deal.II integrates a dye on the moving cells.
//   build/example_dye configs/circle_in_channel.geo
#include <curvale/dealii/deal_mesh.h>
#include <deal.II/base/quadrature_lib.h>
#include <deal.II/fe/fe_values.h>

#include <iostream>

namespace {

/// Holds the dye to the cells, as the simplest of solvers: whatever a stretch does to their volumes
/// changes its amount, and a cavity must not.
struct Dye : curvale::MeshObserver {
  explicit Dye(curvale::MovingMesh& mesh)
      : field(mesh.add_field({.name = "dye", .degree = 2})),
        bridge(mesh),
        dofs(bridge.triangulation()) {
    mesh.interpolate(field, [](const curvale::Vector3& x, std::span<double> value) {
      value[0] = std::exp(x[0]);
    });
    dofs.distribute_dofs(element);
  }

  void catch_up() {
    if (bridge.update()) dofs.distribute_dofs(element);
  }

  double amount() const {
    const dealii::Vector<double> vector = bridge.to_vector(field, dofs);
    dealii::FEValues<2> on_cell(bridge.mapping(), element, dealii::QWitherdenVincentSimplex<2>(5),
                                dealii::update_values | dealii::update_JxW_values);
    std::vector<double> values(on_cell.n_quadrature_points);
    double sum = 0;
    for (const auto& cell : dofs.active_cell_iterators()) {
      on_cell.reinit(cell);
      on_cell.get_function_values(vector, values);
      for (const unsigned q : on_cell.quadrature_point_indices()) sum += values[q] * on_cell.JxW(q);
    }
    return sum;
  }

  void on_stretch(const curvale::Stretch& stretch) override {
    catch_up();
    gained += amount();
    bridge.place(stretch.start_points);
    gained -= amount();
  }

  void on_cavity(const curvale::CavityChange& /*change*/) override { ++cavities; }

  curvale::FieldId field;
  curvale::DealMesh<2> bridge;
  curvale::LagrangeDG<2> element{2};
  dealii::DoFHandler<2> dofs;
  double gained = 0;
  int cavities = 0;
};

bool swing(const char* geometry) {
  // The disc's place and speed at a time. The callback carries on from there.
  double time = 0;
  double place = 0;
  double speed = 0;
  const curvale::Motion disc{
      .groups = {"body"}, .pose_at = [&](double t) {
        return curvale::RigidPose{.translation = {place + speed * (t - time), 0, 0}};
      }};
  curvale::MovingMesh mesh(curvale::InputMesh(geometry, 4), {.motions = {disc}});
  Dye dye(mesh);
  const double before = dye.amount();

  constexpr double step = 0.1;
  while (time < 3) {
    speed += step * (0.8 - place);
    mesh.advance_to(time + step, dye);
    place += speed * step;
    time = mesh.time();
  }

  dye.catch_up();
  const double lost = (before + dye.gained - dye.amount()) / before;
  std::cout << dye.cavities << " cavities lost " << lost << " of the dye\n";
  return dye.cavities > 0 && std::abs(lost) < 1e-12;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    return swing(argc > 1 ? argv[1] : "configs/circle_in_channel.geo") ? 0 : 1;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
