#include <gmock/gmock.h>

#include "support/shipped_flows.h"

namespace curvale::test {
namespace {

/// With no operations, the meshes of any number of ranks differ only as far as the smoother's
/// iterations do, so the flows must all but agree.
void expect_same_flow(const std::string& name, std::vector<std::string> overrides,
                      const std::string& column, double tolerance) {
  overrides.emplace_back("adaptation.operations=[]");
  const double alone = run_shipped(name, overrides).at(column).back();
  const double shared = run_shipped(name, overrides, /*ranks=*/3).at(column).back();
  EXPECT_NEAR(shared, alone, tolerance * std::abs(alone)) << name;
}

TEST(FlowOnRanks, KeepsAUniformStreamThroughOperations) {
  const History history =
      run_shipped("flow_free_stream_2d", {"time={end=0.3,steps=6}"}, /*ranks=*/3);
  EXPECT_GT(sum(history.at("flips")), 10);
  EXPECT_THAT(history.at("l2_error"), testing::Each(testing::Lt(1e-11)));
}

TEST(FlowOnRanks, KeepsTheMassOfAClosedTank) {
  const History history = run_shipped("flow_stirrer", {"time={end=2.4,steps=8}"}, /*ranks=*/2);
  EXPECT_GT(sum(history.at("flips")), 0);
  EXPECT_NEAR(history.at("mass").back(), history.at("mass").front(), 1e-12);
}

TEST(FlowOnRanks, TakesImplicitStepsAsOneProcessDoes) {
  expect_same_flow("flow_couette", {"time={end=0.25,steps=1}", "flow.follow_sound=false"},
                   "moment_z_inner", 2e-3);
}

TEST(FlowOnRanks, CapturesAShockAsOneProcessDoes) {
  expect_same_flow("flow_shock", {"time={end=0.1,steps=2}"}, "impulse_x_piston", 2e-3);
}

TEST(FlowOnRanks, MovesAFreeBodyAsOneProcessDoes) {
  expect_same_flow("flow_spring", {"time={end=0.6,steps=2}"}, "impulse_y_inner", 1e-2);
}

TEST(FlowOnRanks, CrossesPeriodicSides) {
  // A bump leaves by one side and comes back by the other.
  const History history = run_on(
      R"(Rectangle(1) = {0, 0, 0, 1, 0.3}; Periodic Curve{2} = {4} Translate{1, 0, 0}; Mesh.MeshSizeMax = 0.06;)",
      "mesh.degree = 3\ntime = {end = 1, steps = 1}\n[flow]\nequations = 'advection'\nvelocity = "
      "[1, 0]\n"
      "initial = {value = 'sin(2*pi*x)'}\nexact = {value = 'sin(2*pi*(x - t))'}\n",
      /*ranks=*/3);
  EXPECT_LT(history.at("l2_error").back(), 1e-4);
}

}  // namespace
}  // namespace curvale::test
