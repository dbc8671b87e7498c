#include <curvale/run.h>

#include <cmath>

#include "released.h"

namespace released {
namespace {

using namespace curvale;
using testing::DoubleNear;
using testing::ElementsAre;

double area_of(MovingMesh& mesh) {
  const FieldId one = mesh.add_field({"one", 0});
  mesh.interpolate(one, [](const Vector3&, std::span<double> value) { value[0] = 1; });
  return mesh.integral(one)[0];
}

TEST(Released, MakesAMeshFromArrays) {
  const std::vector<std::array<int, 4>> lattice = node_lattice(2, 1);
  EXPECT_EQ(lattice[1], (std::array{0, 1, 0, 0}));
  const MeshArrays arrays{
      2,      1,   {0, 0, 1, 0, 1, 1, 0, 1},          {0, 1, 2, 0, 2, 3}, {5, 5},
      {0, 1}, {7}, {{1, 7, "floor"}, {2, 5, "fluid"}}};
  MovingMesh first(InputMesh(arrays, 2));
  MovingMesh mesh(std::move(first));
  EXPECT_EQ(mesh.dim(), 2);
  EXPECT_EQ(mesh.degree(), 2);
  EXPECT_EQ(mesh.time(), 0);
  EXPECT_THAT(mesh.cells(), ElementsAre(0, 1));
  EXPECT_EQ(mesh.cell_capacity(), 2);
  EXPECT_EQ(mesh.nodes(1).size(), 6);
  EXPECT_EQ(mesh.points().size(), 18);
  EXPECT_THAT(mesh.groups(), testing::Contains(MeshGroup{.dim = 1, .tag = 7, .name = "floor"}));
  EXPECT_THAT(mesh.cell_groups(0), ElementsAre(5));
  EXPECT_THAT(mesh.facet_groups(0, 2), ElementsAre(7));
  EXPECT_THAT(mesh.warnings(), testing::IsEmpty());
  EXPECT_EQ(std::ranges::max(mesh.shared_numbers(1)), 3);
  mesh = sinking_lid();
  EXPECT_NEAR(area_of(mesh), 1, 1e-12);
}

TEST(Released, TakesEveryOption) {
  const Motion by_laws{{"lid", "floor", 2},
                       false,
                       {"t*x", "0"},
                       RotationLaw{"30*t", {0.5, 0.5, 0}, {0, 0, 1}},
                       {"t", "0"},
                       {},
                       {},
                       {},
                       false,
                       0};
  const Motion by_callbacks{.groups = {GroupName("gas")},
                            .region = true,
                            .displacement_at =
                                [](double t, const Vector3& x) {
                                  return Vector3{t * x[0], 0, 0};
                                },
                            .pose_at =
                                [](double t) {
                                  return RigidPose{{t, 0, 0}, 30 * t, {0.5, 0.5, 0}, {0, 0, 1}};
                                }};
  const Operations operations{.split = true, .collapse = false, .flip = true};
  EXPECT_TRUE(operations.any());
  for (const Motion& motion : {by_laws, by_callbacks}) {
    MovingMesh mesh(InputMesh(stored / "tank.msh", 3),
                    MeshOptions{{motion}, Objective::shape, operations, "initial", 0.5, 1000, 1});
    EXPECT_EQ(mesh.advance_to(0.25).time, 0.25);
    EXPECT_NEAR(area_of(mesh), 1.25, 1e-12);
  }
  const BoundaryShape line{
      .type = ShapeType::plane, .center = {}, .direction = {0, 1}, .radius = 0};
  MovingMesh mesh(InputMesh(stored / "tank.msh"),
                  {.motions = {{.groups = {"floor"}, .shape = line, .slide = true},
                               {.groups = {"lid"}, .rigid_layer = 0.01}},
                   .objective = Objective::balanced,
                   .size = "0.15",
                   .gradation = 0.5,
                   .max_cells = 1000,
                   .threads = 2});
  EXPECT_GT(mesh.advance_to(1).splits, 0);
  EXPECT_NE(ShapeType::sphere, ShapeType::cylinder);
}

struct Follower : MeshObserver {
  void on_stretch(const Stretch& stretch) override {
    EXPECT_EQ(stretch.start_time, time);
    time = stretch.end_time;
    for (std::size_t i = 0; i < stretch.velocities.size(); ++i)
      ASSERT_NEAR(stretch.start_points[i] + (time - stretch.start_time) * stretch.velocities[i],
                  stretch.end_points[i], 1e-13);
  }
  void on_cavity(const CavityChange& change) override {
    EXPECT_EQ(change.time, time);
    EXPECT_EQ(change.old_nodes.size(), 6 * change.old_cells.size());
    EXPECT_EQ(change.old_points.size(), 2 * change.old_nodes.size());
    cells_gained += std::ssize(change.new_cells) - std::ssize(change.old_cells);
  }

  double time = 0;
  std::ptrdiff_t cells_gained = 0;
};

TEST(Released, TellsAnObserverAndReports) {
  MovingMesh mesh = sinking_lid();
  const int cells = mesh.report().cells;
  const std::int64_t revision = mesh.revision();
  Follower follower;
  const StepReport report = mesh.advance_to(1, follower);
  EXPECT_EQ(follower.time, 1);
  EXPECT_NE(mesh.revision(), revision);
  EXPECT_EQ(report.step, 0);
  EXPECT_EQ(report.cells, cells + follower.cells_gained);
  EXPECT_GE(report.max_distortion * report.max_distortion, report.aggregate_distortion);
  EXPECT_GT(report.min_jacobian_ratio, 0);
  EXPECT_GT(report.flips + report.collapses + report.splits, 0);
  EXPECT_GT(std::min<std::int64_t>({report.substeps, report.trials, report.evaluations}), 0);
  EXPECT_GT(report.seconds, 0);
  EXPECT_THAT(report.solver_values, testing::IsEmpty());
  PhaseTimes times = report.phases;
  times += PhaseTimes{1, 1, 1, 1, 1, 1};
  EXPECT_GE(std::min({times.motion, times.smoothing, times.operations, times.measures, times.output,
                      times.solver}),
            1);
}

TEST(Released, KeepsFieldsInFiles) {
  const Folder folder;
  MovingMesh mesh = sinking_lid();
  const FieldSpec spec{"heat", 1, 2, true, false};
  const FieldId field = mesh.add_field(spec);
  EXPECT_EQ(mesh.find_field("heat"), field);
  EXPECT_EQ(mesh.spec(field), spec);
  for (const int cell : mesh.cells()) std::ranges::fill(mesh.values(field, cell), 2);
  mesh.make_continuous(field);
  mesh.save(folder.path / "state");
  mesh.advance_to(0.5);
  EXPECT_EQ(std::as_const(mesh).values(field, mesh.cells().front())[0], 2);
  mesh.write(folder.path / "mesh.vtu");
  mesh.write(folder.path / "mesh.msh");
  MovingMesh written(InputMesh(folder.path / "mesh.msh"));
  EXPECT_NEAR(area_of(written), 0.65, 1e-12);
  mesh.restore(folder.path / "state");
  EXPECT_THAT(mesh.integral(field), ElementsAre(DoubleNear(2, 1e-12), DoubleNear(2, 1e-12)));
}

TEST(Released, RestoresTheCheckpointOfAProgram) {
  MovingMesh mesh = sinking_lid();
  mesh.restore(stored / "library/checkpoint.bin");
  EXPECT_EQ(mesh.time(), 0.5);
  EXPECT_NEAR(mesh.integral(*mesh.find_field("heat"))[0], 0.65 * (0.5 + 0.65), 1e-12);
  mesh.advance_to(1);
  EXPECT_THAT(mesh.integral(*mesh.find_field("dye")),
              ElementsAre(DoubleNear(3 * 0.3, 1e-12), DoubleNear(7 * 0.3, 1e-12)));
}

TEST(Released, RestoresTheCheckpointsOfRuns) {
  for (const auto& [name, area] : {std::pair("plain", 0.3), {"periodic", 1.2}}) {
    MovingMesh mesh = MovingMesh::from_config(stored / name / "case.toml", {"time.end=1"});
    mesh.restore(stored / name / "checkpoint.bin");
    EXPECT_EQ(mesh.time(), 0.5);
    mesh.advance_to(1);
    EXPECT_NEAR(area_of(mesh), area, 1e-3) << name;
  }
}

TEST(Released, ResumesARun) {
  const Folder folder;
  std::filesystem::copy(stored / "plain/checkpoint.bin", folder.path);
  std::vector<int> steps;
  RunPlan plan;
  RunOptions options;
  options.directory = folder.path;
  options.threads = 1;
  options.on_start = [&](const RunPlan& given) { plan = given; };
  options.on_step = [&](const StepReport& report) { steps.push_back(report.step); };
  options.on_warning = [](const std::string& text) { ADD_FAILURE() << text; };
  options.overrides = {"time={end=1,steps=4}"};
  options.resume = true;
  options.should_stop = [&] { return steps.size() == 2; };
  EXPECT_THROW(run(stored / "plain/case.toml", options), Interrupted);
  options.should_stop = nullptr;
  run(stored / "plain/case.toml", options);
  EXPECT_THAT(steps, ElementsAre(2, 3, 3, 4));
  EXPECT_EQ(std::tuple(plan.dim, plan.degree, plan.steps, plan.untangled_cells, plan.flow),
            std::tuple(2, 2, 4, 0, false));
  EXPECT_EQ(plan.directory, folder.path);
  MovingMesh last(InputMesh(folder.path / "final.msh"));
  EXPECT_NEAR(area_of(last), 0.3, 1e-12);
}

struct Clock : Solver {
  void on_stretch(const Stretch& stretch) override { time = stretch.end_time; }
  std::vector<std::string> columns() const override { return {"clock"}; }
  std::vector<double> measure() override { return {time}; }
  std::vector<NodalArray> arrays() override { return {}; }

  double time = 0;
};

TEST(Released, RunsASolverOfTheUsersOwn) {
  const Folder folder;
  RunOptions options;
  options.directory = folder.path;
  EXPECT_THROW(run(stored / "flow/case.toml", options), SolverMissing);
  options.solver = [](MovingMesh&, const FlowSettings& settings) {
    EXPECT_EQ(settings.initial.back().evaluate(0, {}), 50);
    return std::make_unique<Clock>();
  };
  std::vector<double> times;
  options.on_step = [&](const StepReport& report) { times.push_back(report.solver_values.at(0)); };
  run(stored / "flow/case.toml", options);
  EXPECT_THAT(times, ElementsAre(0, 0.25, 0.5));
}

TEST(Released, ThrowsItsErrors) {
  MovingMesh mesh = sinking_lid();
  EXPECT_THROW(mesh.advance_to(-1), InputError);
  EXPECT_THROW(mesh.advance_to(2), ValidityError);
  EXPECT_THROW(mesh.write(stored / "tank.msh/mesh.msh"), OutputError);
  EXPECT_THROW(run("no such config.toml"), Error);
  const SolutionError error("why", Vector3{1, 2, 3});
  EXPECT_EQ(error.place(), (Vector3{1, 2, 3}));
  EXPECT_STREQ(static_cast<const std::runtime_error&>(error).what(), "why");
}

}  // namespace
}  // namespace released
