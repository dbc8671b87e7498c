#include <gmock/gmock.h>

// After gmock, which has a function by the name of deal.II's macro Assert.
#include <curvale/dealii/deal_mesh.h>
#include <curvale/flow.h>
#include <deal.II/base/quadrature_lib.h>
#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/fe_values.h>

#include "support/library.h"
#include "support/shapes.h"

namespace curvale::test {
namespace {

template <class>
class Bridge : public testing::Test {};
TYPED_TEST_SUITE(Bridge, Dimensions, );

/// ∮ x·n / dim over the faces with a boundary id.
template <int dim>
double enclosed_volume(const DealMesh<dim>& bridge, unsigned id) {
  const LagrangeDG<dim> element(0);
  dealii::FEFaceValues<dim> on_face(
      bridge.mapping(), element, dealii::QWitherdenVincentSimplex<dim - 1>(6),
      dealii::update_quadrature_points | dealii::update_normal_vectors | dealii::update_JxW_values);
  double sum = 0;
  for (const auto& cell : bridge.triangulation().active_cell_iterators()) {
    for (const unsigned f : cell->face_indices()) {
      if (cell->face(f)->boundary_id() != id) continue;
      on_face.reinit(cell, f);
      for (const unsigned q : on_face.quadrature_point_indices())
        sum += on_face.quadrature_point(q) * on_face.normal_vector(q) * on_face.JxW(q) / dim;
    }
  }
  return sum;
}

TYPED_TEST(Bridge, GivesTheCurvedCellsAndTheirIdsAsTheMeshChanges) {
  constexpr int dim = TypeParam::value;
  MovingMesh mesh = stirred_box(dim, 4);
  const FieldId one = mesh.add_field({"one", 0});
  mesh.interpolate(one, [](const Vector3&, std::span<double> v) { v[0] = 1; });
  DealMesh<dim> bridge(mesh);
  const double hole = enclosed_volume(bridge, body);
  EXPECT_NEAR(hole / -power<dim>(0.4), 1, 0.05);
  EXPECT_FALSE(bridge.update());

  mesh.advance_to(0.3);
  EXPECT_TRUE(bridge.update());
  EXPECT_EQ(bridge.cell_ids(), mesh.cells());
  EXPECT_NEAR(enclosed_volume(bridge, body), hole, 1e-13);
  const LagrangeDG<dim> element(0);
  dealii::FEValues<dim> on_cell(bridge.mapping(), element, dealii::QWitherdenVincentSimplex<dim>(5),
                                dealii::update_JxW_values);
  double volume = 0;
  for (const auto& cell : bridge.triangulation().active_cell_iterators()) {
    ASSERT_EQ(cell->material_id(), fluid);
    on_cell.reinit(cell);
    for (const double part : on_cell.get_JxW_values()) volume += part;
  }
  EXPECT_NEAR(volume, mesh.integral(one)[0], 1e-11);
  EXPECT_NEAR(volume, enclosed_volume(bridge, walls) + hole, 1e-11);
}

TYPED_TEST(Bridge, PassesFieldsToAndFromVectors) {
  constexpr int dim = TypeParam::value;
  MovingMesh mesh = stirred_box(dim, 2);
  mesh.advance_to(0.2);
  DealMesh<dim> bridge(mesh);
  for (const bool continuous : {false, true}) {
    const FieldId field = mesh.add_field({continuous ? "joined" : "free", 2, 2, continuous});
    mesh.interpolate(field, [](const Vector3& x, std::span<double> v) {
      v[0] = 3 * x[0] - x[1], v[1] = std::sin(x[1]);
    });
    const dealii::FESystem<dim> element(
        continuous ? *dealii::FE_SimplexP<dim>(2).clone() : *LagrangeDG<dim>(2).clone(), 2);
    dealii::DoFHandler<dim> dofs(bridge.triangulation());
    dofs.distribute_dofs(element);
    const dealii::Vector<double> vector = bridge.to_vector(field, dofs);

    dealii::FEValues<dim> on_cell(bridge.mapping(), element,
                                  dealii::QWitherdenVincentSimplex<dim>(1),
                                  dealii::update_gradients);
    std::vector<dealii::Tensor<1, dim>> gradients(1);
    for (const auto& cell : dofs.active_cell_iterators()) {
      on_cell.reinit(cell);
      on_cell[dealii::FEValuesExtractors::Scalar(0)].get_function_gradients(vector, gradients);
      ASSERT_NEAR(std::hypot(gradients[0][0] - 3, gradients[0][1] + 1), 0, 1e-11);
    }

    const std::vector<double> before = everything(mesh, field);
    mesh.interpolate(field, [](const Vector3&, std::span<double> v) { std::ranges::fill(v, 0); });
    bridge.from_vector(vector, dofs, field);
    EXPECT_EQ(everything(mesh, field), before);
    EXPECT_THAT(
        input_error([&] { bridge.to_vector(mesh.add_field({continuous ? "a" : "b"}), dofs); }),
        HasSubstr("components"));
  }
  EXPECT_THAT(input_error([&] { DealMesh<5 - dim>{mesh}; }), HasSubstr("has dimension"));
}

TYPED_TEST(Bridge, HasAnElementWhoseDerivativesAreThoseOfAMonomial) {
  constexpr int dim = TypeParam::value;
  const LagrangeDG<dim> element(5);
  dealii::Point<dim> point;
  point[0] = 0.3;
  point[1] = 0.2;
  dealii::Tensor<2, dim> second;
  dealii::Tensor<4, dim> fourth;
  for (unsigned i = 0; i < element.n_dofs_per_cell(); ++i) {
    const dealii::Point<dim> node = element.unit_support_point(i);
    second += power<3>(node[0]) * power<2>(node[1]) * element.shape_grad_grad(i, point);
    fourth += power<3>(node[0]) * power<2>(node[1]) * element.shape_4th_derivative(i, point);
  }
  EXPECT_NEAR(second[0][1], 6 * 0.3 * 0.3 * 0.2, 1e-10);
  EXPECT_NEAR(fourth[0][1][0][1], 12 * 0.3, 1e-9);
}

TEST(Bridge2D, HasAnElementWhoseDofsAreItsNodalValues) {
  const LagrangeDG<2> element(2);
  EXPECT_EQ(element.clone()->get_name(), element.get_name());
  std::vector<double> values(6);
  element.convert_generalized_support_point_values_to_dof_values(
      std::vector(6, dealii::Vector<double>({4.0})), values);
  EXPECT_THAT(values, testing::Each(4));
  EXPECT_EQ(corner_opposite<2>(0), 2);
}

TEST(FlowSolver, ObservesTheMeshOfAProgram) {
  const auto constant = [](double value) {
    return Formula{[value](double, const Vector3&) { return value; }, "a constant"};
  };
  MovingMesh mesh(InputMesh("tests/data/format_2/tank.msh"),
                  {.motions = {{.groups = {"lid"}, .translation = {"0", "-0.7*t"}},
                               {.groups = {"sides"}, .slide = true}}});
  const FlowSettings::State state{constant(3)};
  const std::unique_ptr<Solver> solver =
      make_flow_solver(mesh, {.equations = Equations::advection,
                              .velocity = {constant(1), constant(0)},
                              .initial = state,
                              .outside = state,
                              .exact = state,
                              .far_field = {1, 2, 3}});
  mesh.advance_to(0.5, *solver);
  EXPECT_THAT(solver->columns(), testing::ElementsAre("mass", "l2_error", "flow_steps",
                                                      "newton_iterations", "linear_iterations"));
  std::vector<double> values = solver->measure();
  values.resize(2);
  EXPECT_THAT(values, testing::Pointwise(testing::DoubleNear(1e-11), {3 * 0.65, 0.0}));
  const NodalArray array = solver->arrays().at(0);
  EXPECT_EQ(array.name, "value");
  EXPECT_EQ(array.values.size(), 6 * mesh.cells().size());
}

}  // namespace
}  // namespace curvale::test
