// Google Mock must come before deal.II, whose macro Assert would rewrite it.
#include "released.h"

#include <curvale/dealii/deal_mesh.h>
#include <curvale/flow.h>
#include <curvale/run.h>

namespace released {
namespace {

using namespace curvale;

Formula constant(double value) {
  return {[value](double, const Vector3&) { return value; }, "a constant"};
}

TEST(Released, BridgesToDealII) {
  MovingMesh mesh = sinking_lid();
  const FieldId field = mesh.add_field({.name = "u", .degree = 2});
  DealMesh<2> bridge(mesh);
  mesh.advance_to(1);
  EXPECT_TRUE(bridge.update());
  bridge.place(mesh.points());
  EXPECT_EQ(bridge.cell_ids(), mesh.cells());
  const auto cell = bridge.triangulation().begin_active();
  EXPECT_LT(bridge.mapping().transform_unit_to_real_cell(cell, {0, 0}).distance(cell->vertex(0)),
            1e-12);
  EXPECT_EQ(corner_opposite<2>(0), 2);

  const LagrangeDG<2> element(2);
  EXPECT_EQ(element.clone()->get_name(), element.get_name());
  std::vector<double> values(6);
  element.convert_generalized_support_point_values_to_dof_values(
      std::vector(6, dealii::Vector<double>({4.0})), values);
  EXPECT_THAT(values, testing::Each(4));
  dealii::DoFHandler<2> dofs(bridge.triangulation());
  dofs.distribute_dofs(element);
  dealii::Vector<double> vector = bridge.to_vector(field, dofs);
  vector.add(2);
  bridge.from_vector(vector, dofs, field);
  EXPECT_NEAR(mesh.integral(field)[0], 2 * 0.3, 1e-12);
}

TEST(Released, SolvesAFlowAsAnObserver) {
  MovingMesh mesh = sinking_lid();
  const FlowSettings::State state{constant(3)};
  const FlowSettings settings{Equations::advection,
                              1,
                              0.8,
                              1.4,
                              false,
                              {constant(1), constant(0)},
                              state,
                              state,
                              state,
                              {1, 2, 3},
                              1};
  const std::unique_ptr<Solver> solver = make_flow_solver(mesh, settings);
  mesh.advance_to(0.5, *solver);
  EXPECT_THAT(solver->columns(), testing::ElementsAre("mass", "l2_error"));
  EXPECT_THAT(solver->measure(), testing::ElementsAre(testing::DoubleNear(3 * 0.65, 1e-11),
                                                      testing::DoubleNear(0, 1e-11)));
  const NodalArray array = solver->arrays().at(0);
  EXPECT_EQ(array.name, "value");
  EXPECT_EQ(array.values.size(), 6 * array.components * mesh.cells().size());
  EXPECT_EQ(FlowSettings().equations, Equations::euler);
}

TEST(Released, ResumesAFlow) {
  const Folder folder;
  std::filesystem::copy(stored / "flow/checkpoint.bin", folder.path);
  StepReport last;
  RunOptions options;
  options.directory = folder.path;
  options.overrides = {"time={end=1,steps=4}"};
  options.resume = true;
  options.solver = make_flow_solver;
  options.on_step = [&](const StepReport& report) {
    EXPECT_GE(report.step, 2);
    last = report;
  };
  run(stored / "flow/case.toml", options);
  EXPECT_EQ(last.step, 4);
  EXPECT_NEAR(last.solver_values.at(0), 1, 1e-12);
  // The second force is along y on the floor. The gas is compressed along its adiabat.
  EXPECT_NEAR(-last.solver_values.at(2), 50 / std::pow(0.7, 1.4), 2);
}

}  // namespace
}  // namespace released
