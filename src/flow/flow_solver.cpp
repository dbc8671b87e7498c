#include <curvale/flow.h>
#include <fmt/format.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/task_arena.h>

#include "flow/ale_operator.h"
#include "flow/loads.h"
#include "flow/steady.h"
#include "flow/stepping.h"

namespace curvale::flow {
namespace {

int thread_count(int wanted) {
  const int cores = tbb::info::default_concurrency();
  return wanted > 0 ? std::min(wanted, cores) : cores;
}

template <class Law>
class FlowSolver : public Solver {
 public:
  static constexpr int dim = Law::dim;
  static constexpr int components = Law::components;
  static constexpr bool is_gas = components > 1;
  using State = typename Law::State;

  FlowSolver(MovingMesh& mesh, FlowSettings settings)
      : mesh_(mesh),
        settings_(std::move(settings)),
        law_(settings_),
        grid_(mesh, settings_, components),
        loads_(mesh),
        threads_(thread_count(settings_.threads)) {
    const FieldSpec spec{.name = "flow",
                         .degree = settings_.degree,
                         .components = components,
                         .limited = settings_.limiter};
    if (const auto found = mesh.find_field(spec.name)) {
      field_ = *found;
      if (mesh.spec(field_) != spec)
        throw InputError("the mesh has a field \"flow\" of another form than the solver's");
      if (mesh.time() == 0) start_loads();
      return;
    }
    Eigen::MatrixXd initial;
    threads_.execute([&] { initial = initial_coefficients(); });
    field_ = mesh.add_field(spec);
    store(initial);
    if (mesh.follows_field()) resolve_initial_state();
    start_loads();
    if (settings_.steady_start) settle();
  }

  PathOptions path_options() const override { return {.max_degree = 5}; }

  void on_stretch(const Stretch& stretch) override {
    grid_.update();
    AleOperator<Law> ale(mesh_, grid_, settings_, stretch);
    Unknowns unknowns = unknowns_for(ale);
    std::vector<double>& implicit_step = mesh_.global_values("flow: implicit step");
    implicit_step.resize(1);
    threads_.execute([&] {
      integrate_in_time(ale, settings_, stretch.start_time, stretch.end_time, implicit_step[0],
                        unknowns);
      store(ale.last_coefficients(stretch.end_time, unknowns));
      if (is_viscous()) loads_.keep(ale.wrenches(Traction::of_fluxes));
    });
    loads_.add(unknowns.loads);
  }

  // The columns of the first release keep their places, which a program may rely on.
  std::vector<std::string> columns() const override {
    const auto [forces, others] = is_gas ? loads_.columns() : LoadColumns();
    std::vector<std::string> names{"mass"};
    names.insert(names.end(), forces.names.begin(), forces.names.end());
    if (!settings_.exact.empty()) names.emplace_back("l2_error");
    names.insert(names.end(), others.names.begin(), others.names.end());
    return names;
  }

  std::vector<double> measure() override {
    grid_.update();
    const auto [forces, others] =
        is_gas ? loads_.columns(is_viscous() ? loads_.kept() : own_wrenches()) : LoadColumns();
    std::vector<double> values{mesh_.integral(field_)[0]};
    values.insert(values.end(), forces.values.begin(), forces.values.end());
    if (!settings_.exact.empty())
      values.push_back(grid_.distance(field_, [&](const Vector3& point) {
        return settings_.exact[0].evaluate(mesh_.time(), point);
      }));
    values.insert(values.end(), others.values.begin(), others.values.end());
    return values;
  }

  std::vector<NodalArray> arrays() override {
    grid_.update();
    const Eigen::MatrixXd values = grid_.values_at_nodes() * load();
    std::vector<NodalArray> all{{is_gas ? "density" : "value"}};
    if (is_gas) all.insert(all.end(), {{"velocity", 3}, {"pressure"}});
    for (const int cell : grid_.numbers()) {
      for (int node = 0; node < values.rows(); ++node) {
        const State shown = cell < 0 ? State::Constant(std::numeric_limits<double>::quiet_NaN())
                                     : law_.shown(entry<components>(values, node, cell));
        all[0].values.push_back(shown[0]);
        if constexpr (is_gas) {
          for (const double part : to_vector3<dim>(shown.template segment<dim>(1)))
            all[1].values.push_back(part);
          all[2].values.push_back(shown[dim + 1]);
        }
      }
    }
    return all;
  }

 private:
  using ByNode = Eigen::Map<Eigen::Matrix<double, components, Eigen::Dynamic>>;

  using LoadColumns = std::pair<Loads::Columns, Loads::Columns>;

  void resolve_initial_state() {
    mesh_.optimize([&] {
      grid_.update();
      threads_.execute([&] { store(initial_coefficients()); });
    });
  }

  bool is_viscous() const { return settings_.equations == Equations::navier_stokes; }

  Unknowns unknowns_for(const AleOperator<Law>& ale) {
    const Reference<dim>& reference = grid_.reference();
    return ale.integrate(reference.values.topRows(reference.volume_points) * load());
  }

  void settle() {
    AleOperator<Law> still(mesh_, grid_, settings_);
    threads_.execute([&] {
      store(steady_state(still, settings_, mesh_.time(), unknowns_for(still)));
      if (is_viscous()) loads_.keep(still.wrenches(Traction::of_fluxes));
    });
  }

  void start_loads() {
    loads_.start();
    if (is_viscous()) loads_.keep(own_wrenches());
  }

  Wrenches own_wrenches() {
    AleOperator<Law> still(mesh_, grid_, settings_);
    threads_.execute([&] { still.set_state(load()); });
    return still.wrenches(Traction::of_solution);
  }

  ByNode values_on(std::size_t cell) {
    return {mesh_.values(field_, grid_.cell_ids()[cell]).data(), components,
            grid_.reference().values.cols()};
  }

  Eigen::MatrixXd load() {
    Eigen::MatrixXd coefficients(grid_.reference().values.cols(),
                                 components * grid_.cell_ids().size());
    for (std::size_t c = 0; c < grid_.cell_ids().size(); ++c)
      coefficients.middleCols(components * c, components) = values_on(c).transpose();
    return coefficients;
  }

  void store(const Eigen::MatrixXd& coefficients) {
    for (std::size_t c = 0; c < grid_.cell_ids().size(); ++c)
      values_on(c) = coefficients.middleCols(components * c, components).transpose();
  }

  template <int count>
  Vector<count> checked(const std::vector<Formula>& formulas, const Vector<dim>& point,
                        bool positive_ends) const {
    Vector<count> values = evaluate<count, dim>(formulas, mesh_.time(), point);
    for (int k = 0; k < count; ++k) {
      const bool positive = positive_ends && (k == 0 || k + 1 == count);
      if (std::isfinite(values[k]) && (!positive || values[k] > 0)) continue;
      throw InputError(fmt::format("{}: must be {}, but is {:.6g} at ({:.6g})", formulas[k].place,
                                   positive ? "positive" : "finite", values[k],
                                   fmt::join(point.begin(), point.end(), ", ")));
    }
    return values;
  }

  /// The L² projection of the initial state.
  Eigen::MatrixXd initial_coefficients() {
    const Reference<dim>& reference = grid_.reference();
    const std::vector<Placed<dim>> places = grid_.place(mesh_.points());
    Eigen::MatrixXd samples(reference.volume_points, components * grid_.cell_ids().size());
    for (std::size_t c = 0; c < grid_.cell_ids().size(); ++c) {
      for (int q = 0; q < reference.volume_points; ++q) {
        const Vector<dim>& point = places[c * reference.points() + q].point;
        samples.template block<1, components>(q, components * c) =
            law_.conserved(checked<components>(settings_.initial, point, is_gas)).transpose();
        if (!is_gas) checked<dim>(settings_.velocity, point, false);
      }
    }
    for (const Face& face : grid_.faces()) {
      if (is_open(kind_of(face, settings_)))
        checked<components>(settings_.outside,
                            places[static_cast<std::size_t>(face.cell) * reference.points() +
                                   reference.first_point(face.side)]
                                .point,
                            is_gas);
    }
    AleOperator<Law> still(mesh_, grid_, settings_);
    Eigen::MatrixXd volume_rates;
    return still.coefficients(mesh_.time(), still.integrate(samples), volume_rates);
  }

  MovingMesh& mesh_;
  FlowSettings settings_;
  Law law_;
  Grid<dim> grid_;
  Loads loads_;
  tbb::task_arena threads_;
  FieldId field_{};
};

template <int dim>
std::unique_ptr<Solver> make_solver(MovingMesh& mesh, const FlowSettings& settings) {
  const bool gas = settings.equations != Equations::advection;
  const auto has = [](const std::vector<Formula>& formulas, std::size_t count) {
    return formulas.size() == count && std::ranges::all_of(formulas, [](const Formula& formula) {
             return formula.evaluate != nullptr;
           });
  };
  const std::size_t count = gas ? dim + 2 : 1;

  if (!has(settings.initial, count) || !(is_closed(settings) || has(settings.outside, count)) ||
      !(settings.exact.empty() || has(settings.exact, count)) ||
      !(gas || has(settings.velocity, dim)))
    throw InputError(
        fmt::format("FlowSettings: a state needs {} formulas, and a velocity {}", count, dim));
  if (!(settings.cfl > 0 && settings.tolerance > 0 && settings.gamma > 1) || settings.degree < 0 ||
      settings.degree > mesh.degree())
    throw InputError(
        "FlowSettings: cfl and tolerance must be positive, gamma above 1, and the degree from 0 to "
        "the mesh's");
  if (settings.equations == Equations::navier_stokes &&
      !(settings.viscosity > 0 && settings.prandtl > 0 && settings.degree > 0))
    throw InputError("FlowSettings: a viscous gas needs a positive viscosity, prandtl and degree");
  if (gas) return std::make_unique<FlowSolver<Euler<dim>>>(mesh, settings);
  return std::make_unique<FlowSolver<Advection<dim>>>(mesh, settings);
}

}  // namespace
}  // namespace curvale::flow

std::unique_ptr<curvale::Solver> curvale::make_flow_solver(MovingMesh& mesh,
                                                           const FlowSettings& settings) {
  if (!mesh.has_only_simplices())
    throw InputError(
        "the flow solver needs triangles or tetrahedra; mesh.simplices = true splits the other "
        "cells");
  return mesh.dim() == 2 ? flow::make_solver<2>(mesh, settings)
                         : flow::make_solver<3>(mesh, settings);
}
