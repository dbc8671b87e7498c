#include <curvale/flow.h>
#include <fmt/format.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/task_arena.h>

#include "solvers/flow/flow_field.h"
#include "solvers/flow/immersion.h"
#include "solvers/flow/initial_state.h"
#include "solvers/flow/loads.h"
#include "solvers/flow/problem_checks.h"
#include "solvers/flow/samples.h"
#include "solvers/flow/steady.h"
#include "solvers/flow/stepping.h"
#include "solvers/flow/summary.h"
#include "solvers/flow/wrenches.h"

namespace curvale::flow {
namespace {

constexpr const char* memory_name = "flow: implicit step";

int thread_count(int wanted) {
  const int cores = tbb::info::default_concurrency();
  return wanted > 0 ? std::min(wanted, cores) : cores;
}

/// Returns the L² error of a gas's velocity against `FlowSettings::exact`, for the operator's last
/// state. At a low Mach number it says far more than the error of the density.
double velocity_error(const AleOperator& ale, double t) {
  const Reference& reference = ale.grid().reference();
  const std::vector<Formula>& exact = ale.settings().exact;
  const std::vector<Formula> velocity(exact.begin() + 1, exact.end() - 1);
  double sum = 0;
  for (int cell = 0; cell < ale.shared().own(); ++cell) {
    for (int q = 0; q < reference.volume_points; ++q) {
      const State own = ale.medium().primitive(ale.state(cell, q));
      sum += ale.path().size(cell, q) *
             (own.segment(1, reference.dim) - evaluate(velocity, t, ale.path().position(cell, q)))
                 .squaredNorm();
    }
  }
  return std::sqrt(ale.shared().sum(sum));
}

/// Water's Grüneisen parameter, by which heat raises its pressure, is about this less one.
constexpr double liquid_gamma = 1.1;

FlowSettings with_liquid_gamma(FlowSettings settings) {
  if (settings.sound_speed > 0) settings.gamma = liquid_gamma;
  return settings;
}

// NOLINTNEXTLINE(misc-multiple-inheritance): both are interfaces, whose defaults hold no state.
class FlowSolver : public Solver, public FluidLoads {
 public:
  FlowSolver(MovingMesh& mesh, FlowSettings settings)
      : mesh_(mesh),
        settings_(with_liquid_gamma(std::move(settings))),
        medium_(settings_, mesh.dim()),
        grid_(mesh, settings_, medium_.components()),
        loads_(mesh),
        threads_(thread_count(settings_.threads)),
        field_(mesh, FieldId{}) {
    if (settings_.sound_speed > 0) {
      std::vector<double>& stiffening = mesh.global_values("flow: stiffening");
      if (stiffening.empty()) stiffening = {initial_medium(mesh, grid_, settings_).stiffening()};
      medium_ = Medium(settings_, mesh.dim(), stiffening[0]);
    }
    const FieldSpec spec{.name = "flow",
                         .degree = settings_.degree,
                         .components = medium_.components(),
                         .limited = settings_.limiter};
    const std::optional<FieldId> found = mesh.find_field(spec.name);
    if (!found) {
      start_afresh(spec);
      return;
    }
    field_ = FlowField(mesh, *found);
    if (mesh.spec(*found) != spec)
      throw InputError("the mesh has a field \"flow\" of another form than the solver's");
    // A steady start has stored its own loads.
    if (mesh.time() == 0 && mesh.global_values(memory_name).empty()) start_loads();
    summarise();
  }

  PathOptions path_options() const override { return {.max_degree = 7}; }

  void on_stretch(const Stretch& stretch) override {
    grid_.update();
    AleOperator ale(mesh_, grid_, settings_, gauged_medium(), &stretch);
    Discretisation space(ale);
    Unknowns unknowns;
    Eigen::VectorXd work_of_gauge;
    SteppingMemory memory = stored_memory();
    threads_.execute([&] {
      unknowns = space.unknowns_of(load(ale.medium()));
      work_of_gauge = gauge_work(ale, stretch);
      averaged_sound_ =
          integrate_in_time(space, {stretch.start_time, stretch.end_time}, memory, unknowns);
      store(ale.medium(), space.last_coefficients(stretch.end_time, unknowns));
      store_wrenches(ale);
    });
    store_memory(memory);
    work_ += space.work();
    loads_.add(stretch, unknowns.loads, work_of_gauge);
  }

  void on_cavity(const CavityChange& change) override {
    std::vector<int> ids(change.new_cells.begin(), change.new_cells.end());
    std::erase_if(ids, [&](int id) { return grid_.is_solid(id); });
    if (!captures_shocks(settings_) || ids.empty()) return;
    Eigen::MatrixXd coefficients = field_.load(medium_, ids);
    Positivity(medium_, grid_.reference())
        .limit_together(GridPath(mesh_, ids, grid_.reference(), at_rest(mesh_)).volumes(),
                        coefficients);
    field_.store(medium_, coefficients, ids);
  }

  std::vector<Impulse> impulses(std::span<const int> tags) override {
    return loads_.impulses(tags);
  }

  Immersion immersion(std::span<const int> tags) override {
    grid_.update();
    return immersion_of(*operator_at_rest(), tags);
  }

  std::optional<double> averaged_sound_speed() const override { return averaged_sound_; }

  std::vector<std::string> columns() const override {
    std::vector<std::string> names{"mass"};
    if (!settings_.exact.empty()) names.emplace_back("l2_error");
    if (has_exact_velocity()) names.emplace_back("l2_error_velocity");
    if (medium_.is_fluid()) std::ranges::copy(loads_.columns().names, std::back_inserter(names));
    std::ranges::copy(probe_columns(settings_, mesh_.dim()), std::back_inserter(names));
    names.insert(names.end(), {"flow_steps", "newton_iterations", "linear_iterations"});
    return names;
  }

  std::vector<double> measure() override {
    grid_.update();
    std::vector<double> values{mesh_.integral(field_.id())[0]};
    if (!settings_.exact.empty())
      values.push_back(grid_.distance(field_.id(), [&](const Vector3& point) {
        return settings_.exact[0].evaluate(mesh_.time(), point);
      }));
    if (has_exact_velocity()) values.push_back(velocity_error(*operator_at_rest(), mesh_.time()));
    if (medium_.is_fluid()) {
      const Loads::Columns loads = loads_.columns(
          is_viscous() ? loads_.stored_wrenches() : Eigen::MatrixXd(solution_wrenches()));
      values.insert(values.end(), loads.values.begin(), loads.values.end());
    }
    if (!settings_.probes.empty()) std::ranges::copy(probes(), std::back_inserter(values));
    const Work work = std::exchange(work_, {});
    for (const int count : {work.steps, work.newton_iterations, work.linear_iterations})
      values.push_back(count);
    return values;
  }

  std::vector<NodalArray> arrays() override {
    grid_.update();
    return nodal_arrays(grid_, medium_, load(medium_));
  }

  WallFaces wall_faces() override {
    grid_.update();
    return wall_stresses(grid_, settings_, medium_, load(medium_));
  }

 private:
  void start_afresh(const FieldSpec& spec) {
    // Bad input must leave the mesh as it is.
    require_joined_zones(grid_, settings_);
    initial_state();
    // The first step would else remesh at once, and so disturb the steady flow.
    if (settings_.steady_start && mesh_.fields().empty() && !mesh_.follows_field())
      mesh_.optimize();
    field_ = FlowField(mesh_, mesh_.add_field(spec));
    bool is_summarised = false;
    const auto fill = [&] {
      grid_.update();
      const auto [medium, coefficients] = initial_state();
      store(medium, coefficients);
      start_loads();
      if (!std::exchange(is_summarised, true)) summarise();
      if (settings_.steady_start) start_from_steady_state();
    };
    if (mesh_.follows_field()) {
      mesh_.optimize(fill);
    } else {
      fill();
    }
  }

  std::vector<double> probes() const {
    return probe_values(grid_, settings_, medium_, load(medium_));
  }

  /// Every rank makes the lines, since only some may have been asked for them.
  void summarise() {
    std::vector<std::string> lines = summary_of(*operator_at_rest());
    const std::vector<double> values = probes();
    for (std::size_t probe = 0; probe < settings_.probes.size(); ++probe) {
      if (std::isnan(values[probe * medium_.components()]))
        lines.push_back(
            fmt::format("Probe {} is not in the fluid, and has no values until it is.", probe + 1));
    }
    if (settings_.on_message) std::ranges::for_each(lines, settings_.on_message);
  }

  /// Returns the medium with its gauge at the field's least pressure.
  Medium gauged_medium() const {
    if (!medium_.is_fluid()) return medium_;
    const double least = -grid_.shared().max(-field_.least_pressure(medium_, grid_.cell_ids()));
    return medium_.with_gauge(std::isfinite(least) ? least : 0);
  }

  /// An earlier release has stored only the first of these numbers.
  SteppingMemory stored_memory() const {
    std::vector<double> values = mesh_.global_values(memory_name);
    values.resize(3);
    return {values[0], values[1] > 0 ? values[1] : 1, values[2]};
  }
  void store_memory(const SteppingMemory& memory) {
    mesh_.global_values(memory_name) = {memory.implicit_step, memory.impedance, memory.sound_until};
  }

  bool has_exact_velocity() const { return medium_.is_fluid() && !settings_.exact.empty(); }
  bool is_viscous() const { return settings_.equations == Equations::navier_stokes; }

  void store_wrenches(AleOperator& ale) {
    if (!is_viscous()) return;
    ale.compute_fluxes();
    loads_.store_wrenches(wrenches_of(ale, Traction::of_fluxes));
  }

  void start_from_steady_state() {
    AleOperator still(mesh_, grid_, settings_, gauged_medium());
    Discretisation space(still);
    threads_.execute([&] {
      store(still.medium(),
            steady_state(space, mesh_.time(), space.unknowns_of(load(still.medium()))));
      store_wrenches(still);
    });
    store_memory({.impedance = still.impedance()});
    work_ += space.work();
  }

  void start_loads() {
    loads_.start();
    if (is_viscous()) loads_.store_wrenches(solution_wrenches());
  }

  /// Returns an operator for the cells at rest, with the field as its state.
  std::unique_ptr<AleOperator> operator_at_rest() {
    return threads_.execute([&] {
      auto still = std::make_unique<AleOperator>(mesh_, grid_, settings_, gauged_medium());
      still->set_state(load(still->medium()));
      return still;
    });
  }

  Wrenches solution_wrenches() {
    const std::unique_ptr<AleOperator> still = operator_at_rest();
    threads_.execute([&] { still->compute_fluxes(); });
    return wrenches_of(*still, Traction::of_solution);
  }

  Eigen::MatrixXd load(const Medium& medium) const { return field_.load(medium, grid_.cell_ids()); }
  void store(const Medium& medium, const Eigen::MatrixXd& coefficients) {
    field_.store(medium, coefficients, grid_.cell_ids());
    grid_.shared().part().update_ghosts(field_.id());
  }

  std::pair<Medium, Eigen::MatrixXd> initial_state() {
    const double gauge = initial_medium(mesh_, grid_, settings_).gauge();
    AleOperator still(mesh_, grid_, settings_, medium_.with_gauge(gauge));
    Discretisation space(still);
    return {still.medium(),
            threads_.execute([&] { return initial_coefficients(space, mesh_.time()); })};
  }

  MovingMesh& mesh_;
  FlowSettings settings_;
  Medium medium_;
  Grid grid_;
  Loads loads_;
  tbb::task_arena threads_;
  FlowField field_;
  std::optional<double> averaged_sound_;
  Work work_;  ///< The work since the last row of the history.
};

}  // namespace
}  // namespace curvale::flow

std::unique_ptr<curvale::Solver> curvale::make_flow_solver(MovingMesh& mesh,
                                                           const FlowSettings& settings) {
  if (!mesh.has_only_simplices())
    throw InputError(
        "the flow solver needs triangles or tetrahedra; mesh.simplices = true splits the other "
        "cells");
  flow::require_valid_settings(settings, mesh);
  std::unique_ptr<Solver> solver;
  MeshPart(mesh).together([&] { solver = std::make_unique<flow::FlowSolver>(mesh, settings); });
  return solver;
}
