#include "api/engine.h"

#include <fmt/format.h>

#include "api/frame.h"
#include "api/load.h"
#include "core/archive.h"
#include "core/parallel.h"
#include "core/scoped_value.h"
#include "core/stopwatch.h"
#include "field/whole_values.h"
#include "layers/choose_kept.h"
#include "mesh/flatten.h"
#include "mesh/split_cells.h"

namespace curvale {

Engine::Engine(MeshData data, std::optional<int> degree, Settings settings, Fingerprint fingerprint,
               int threads, std::optional<InputExtras> extras)
    : extras_(extras ? std::move(*extras) : InputExtras(data)),
      degree_(degree),
      settings_(std::move(settings)),
      fingerprint_(std::move(fingerprint)),
      threads_(threads) {
  settings_.warnings.insert(settings_.warnings.begin(), data.origin.warnings.begin(),
                            data.origin.warnings.end());
  start(std::move(data));
}

void Engine::start(MeshData data) {
  const bool may_start_again = has_only_simplices(data) && !input_;
  if (settings_.simplices && !has_only_simplices(data)) data = split_cells(data);
  with_threads(threads_, [&] {
    with_mesh(data, degree_, [&]<int dim>(Mesh<dim> mesh) {
      if (may_start_again && has_stretched_cells(mesh)) input_ = std::move(data);
      data = {};
      simulation_ = std::make_unique<Simulation<dim>>(std::move(mesh), settings_);
    });
  });
}

bool Engine::has_kept_cells() const {
  return visit([](auto& simulation) { return simulation.mesh().has_kept_cells(); });
}

void Engine::require_idle(const char* action) const {
  if (advancing_) throw InputError(fmt::format("{}: not possible during an advance", action));
}

template <class Use>
void Engine::perform(const char* action, Use&& use) {
  require_idle(action);
  const ScopedValue busy(advancing_, true);
  seconds_ = 0;
  const Stopwatch stopwatch(seconds_);
  with_threads(threads_, [&] { visit(use); });
}

void Engine::advance_to(double time, MeshObserver* observer) {
  perform("advance_to", [&](auto& simulation) { simulation.advance_to(time, observer); });
}

void Engine::adapt(MeshObserver& observer) {
  perform("adapt", [&](auto& simulation) { simulation.adapt_in_place(observer); });
}

void Engine::optimize() {
  perform("optimize", [](auto& simulation) { simulation.optimize_for_solver(); });
}

void Engine::optimize_for_field() {
  perform("optimize", [](auto& simulation) { simulation.optimize_for_field(); });
}

bool Engine::has_metric() const {
  return visit([](auto& simulation) { return simulation.mesh().has_metric(); });
}

double Engine::time() const {
  return visit([](auto& simulation) { return simulation.time(); });
}

Frame Engine::frame() const {
  return visit([](auto& simulation) { return frame_of(simulation); });
}

Frame Engine::as_given(Frame frame) const {
  return visit(
      [&](auto& simulation) { return curvale::as_given(std::move(frame), simulation, extras_); });
}

StepReport Engine::report(Measures measures) const {
  return visit([&](const auto& simulation) {
    const StepWork& work = simulation.work();
    PhaseTimes phases = work.phases;
    MeshQuality quality;
    with_threads(threads_, [&] {
      const Stopwatch stopwatch(phases.measures);
      quality = measures == Measures::exact ? simulation.quality() : simulation.quick_quality();
    });
    return StepReport{.time = simulation.time(),
                      .cells = quality.cells,
                      .max_distortion = quality.max_distortion,
                      .aggregate_distortion = quality.aggregate_distortion,
                      .min_jacobian_ratio = quality.min_jacobian_ratio,
                      .flips = work.operations.flips,
                      .collapses = work.operations.collapses,
                      .splits = work.operations.splits,
                      .substeps = work.substeps,
                      .seconds = seconds_ + phases.measures,
                      .phases = phases,
                      .evaluations = work.evaluations,
                      .trials = work.trials,
                      .refusals = work.refusals,
                      .max_target_distortion = quality.max_target_distortion,
                      .aggregate_target_distortion = quality.aggregate_target_distortion,
                      .unit_edges = quality.unit_edges};
  });
}

std::string Engine::state() const {
  Archive archive;
  visit([&](auto& simulation) { simulation.serialise(archive); });
  return std::move(archive).bytes();
}

void Engine::set_state(std::string bytes, bool ignores_layers) {
  if (ignores_layers != settings_.ignores_layers && input_) {
    const ScopedValue wanted(settings_.ignores_layers, ignores_layers);
    start(*input_);
  }
  settings_.ignores_layers = ignores_layers;
  Archive archive(std::move(bytes));
  std::visit([&](auto& simulation) { simulation->serialise(archive); }, simulation_);
}

CellId Engine::cell_in_use(int cell) const {
  const bool used = visit([&](auto& simulation) {
    return cell >= 0 && cell < simulation.mesh().cell_capacity() &&
           simulation.mesh().alive(CellId{cell}) &&
           simulation.mesh().whole(CellId{cell}) == CellId{cell};
  });
  if (!used) throw InputError(fmt::format("no cell has the id {}", cell));
  return CellId{cell};
}

MeshData Engine::flat_mesh() const {
  return visit([](auto& simulation) { return flatten(simulation.mesh()).data; });
}

std::vector<Field>& Engine::fields() const {
  return visit([](auto& simulation) -> std::vector<Field>& { return simulation.fields(); });
}

std::vector<NodalArray> Engine::field_arrays() const {
  return visit([](auto& simulation) {
    std::vector<NodalArray> arrays;
    for (const Field& field : simulation.fields())
      arrays.push_back(
          {field.spec.name, field.spec.components, values_at_nodes(simulation.mesh(), field)});
    return arrays;
  });
}

}  // namespace curvale
