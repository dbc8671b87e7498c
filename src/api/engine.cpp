#include "api/engine.h"

#include <fmt/format.h>

#include "api/frame.h"
#include "api/load.h"
#include "core/archive.h"
#include "core/parallel.h"
#include "core/scoped_value.h"
#include "core/stopwatch.h"
#include "mesh/flatten.h"

namespace curvale {

Engine::Engine(MeshData data, std::optional<int> degree, const Settings& settings,
               Fingerprint fingerprint, int threads)
    : fingerprint_(std::move(fingerprint)), threads_(threads) {
  with_threads(threads, [&] {
    with_mesh(data, degree, [&]<int dim>(Mesh<dim> mesh) {
      data = {};
      simulation_ = std::make_unique<Simulation<dim>>(std::move(mesh), settings);
    });
  });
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

double Engine::time() const {
  return visit([](auto& simulation) { return simulation.time(); });
}

Frame Engine::frame() const {
  return visit([](auto& simulation) { return frame_of(simulation); });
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
                      .refusals = work.refusals};
  });
}

std::string Engine::state() const {
  Archive archive;
  visit([&](auto& simulation) { simulation.serialise(archive); });
  return std::move(archive).bytes();
}

void Engine::set_state(std::string bytes) {
  Archive archive(std::move(bytes));
  std::visit([&](auto& simulation) { simulation->serialise(archive); }, simulation_);
}

CellId Engine::cell_in_use(int cell) const {
  const bool used = visit([&](auto& simulation) {
    return cell >= 0 && cell < simulation.mesh().cell_capacity() &&
           simulation.mesh().alive(CellId{cell});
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
    const Lattice& lattice = simulation.mesh().element().lattice();
    std::vector<NodalArray> arrays;
    for (const Field& field : simulation.fields()) {
      const int components = field.spec.components;
      const Matrix basis =
          lagrange_values(Lattice(lattice.dim(), field.spec.degree), lattice.points());
      std::vector<double>& out =
          arrays.emplace_back(NodalArray{field.spec.name, components}).values;
      for (const CellId cell : simulation.mesh().cells()) {
        for (int entry = 0; entry < lattice.size() * components; ++entry) {
          double sum = 0;
          for (int i = 0; i < basis.columns(); ++i)
            sum +=
                basis(entry / components, i) * field.on(cell)[i * components + entry % components];
          out.push_back(sum);
        }
      }
    }
    return arrays;
  });
}

}  // namespace curvale
