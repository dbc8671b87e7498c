#include <curvale/error.h>
#include <curvale/run.h>

#include <chrono>

#include "core/parallel.h"
#include "driver/simulation.h"
#include "io/config.h"
#include "io/mesh_file.h"
#include "io/run_folder.h"
#include "mesh/build.h"
#include "mesh/change_degree.h"
#include "mesh/flatten.h"

namespace curvale {
namespace {

using Clock = std::chrono::steady_clock;

/// Writes the states of a simulation, and passes them on to the caller.
template <int dim>
class Recorder {
 public:
  Recorder(const Simulation<dim>& simulation, const Config& config, const RunOptions& options)
      : simulation_(simulation), options_(options), folder_(config.directory) {}

  void record(int step, Clock::time_point began, bool with_frame) {
    const MeshQuality quality = simulation_.inspector().quality(simulation_.mesh());
    const StepWork& work = simulation_.work();
    last_ = {step,
             simulation_.time(),
             quality.cells,
             quality.max_distortion,
             quality.aggregate_distortion,
             quality.min_jacobian_ratio,
             work.operations.flips,
             work.operations.collapses,
             work.operations.splits,
             work.substeps,
             std::chrono::duration<double>(Clock::now() - began).count()};
    if (with_frame) write_frame();
    folder_.add_row(last_);
    if (options_.on_step) options_.on_step(last_);
  }

  /// The last recorded state must still be the simulation's.
  void finish() {
    if (framed_step_ != last_.step) write_frame();
    folder_.write_final(flatten(simulation_.mesh()).data);
  }

 private:
  void write_frame() {
    const Mesh<dim>& mesh = simulation_.mesh();
    FlatMesh flat = flatten(mesh);
    Frame frame{std::move(flat.data),
                simulation_.inspector().distortions(mesh),
                simulation_.inspector().jacobian_ratios(mesh),
                {}};
    for (const NodeId node : flat.nodes)
      frame.velocity.push_back(resized<3>(simulation_.velocity(node)));
    folder_.add_frame(last_.step, last_.time, frame);
    framed_step_ = last_.step;
  }

  const Simulation<dim>& simulation_;
  const RunOptions& options_;
  RunFolder folder_;
  StepReport last_;
  int framed_step_ = -1;
};

template <int dim>
void run_mesh(Mesh<dim> mesh, const Config& config, const RunOptions& options) {
  const Settings& settings = config.settings;
  Clock::time_point began = Clock::now();
  if (config.degree && *config.degree != mesh.degree()) mesh = change_degree(mesh, *config.degree);
  Simulation<dim> simulation(std::move(mesh), settings);

  Recorder<dim> recorder(simulation, config, options);
  if (options.on_start) {
    options.on_start({dim, simulation.mesh().degree(), settings.steps, simulation.untangled_cells(),
                      config.directory});
  }
  recorder.record(0, began, true);
  for (int step = 1; step <= settings.steps; ++step) {
    began = Clock::now();
    try {
      simulation.advance_to(settings.time_of(step));
    } catch (const ValidityError&) {
      if (simulation.work().substeps > 0) recorder.record(step, began, true);
      recorder.finish();
      throw;
    }
    recorder.record(step, began, step % config.every == 0 || step == settings.steps);
  }
  recorder.finish();
}

MeshData read_input(const Config& config) {
  const Located<std::filesystem::path>& file = config.mesh_file;
  std::error_code error;
  if (!std::filesystem::is_regular_file(file.value, error)) {
    file.reject(file.value.string() + ": " + (error ? error.message() : "not a file"));
  }
  if (RunFolder::would_replace(config.directory, file.value)) {
    file.reject("the run would overwrite " + file.value.string() +
                "; choose another output folder");
  }
  return read_mesh_file(file.value, config.degree);
}

}  // namespace

void run(const std::filesystem::path& config_file, const RunOptions& options) {
  Config config = read_config(config_file);
  if (!options.directory.empty()) config.directory = options.directory;
  const MeshData data = read_input(config);
  with_threads(options.threads, [&] {
    data.dim == 2 ? run_mesh(build_mesh<2>(data), config, options)
                  : run_mesh(build_mesh<3>(data), config, options);
  });
}

}  // namespace curvale
