#include <curvale/error.h>
#include <curvale/run.h>
#include <fmt/format.h>

#include <chrono>

#include "app/frame.h"
#include "app/load.h"
#include "core/archive.h"
#include "core/parallel.h"
#include "core/stopwatch.h"
#include "io/checkpoint.h"
#include "io/mesh_file.h"

namespace curvale {
namespace {

using Clock = std::chrono::steady_clock;

/// Takes a simulation through its steps, and writes them.
template <int dim>
class Run {
 public:
  Run(Mesh<dim> mesh, const Config& config, const RunOptions& options, Fingerprint fingerprint,
      const std::optional<Checkpoint>& resumed)
      : config_(config),
        options_(options),
        fingerprint_(std::move(fingerprint)),
        simulation_(std::move(mesh), config.settings),
        folder_(resumed ? RunFolder(config.directory, resumed->log) : RunFolder(config.directory)) {
    if (options.on_start) {
      options.on_start({dim, simulation_.mesh().degree(), config.settings.steps,
                        resumed ? 0 : simulation_.untangled_cells(), config.directory});
    }
    if (resumed) {
      Archive archive(resumed->state);
      simulation_.serialise(archive);
      measure(resumed->step);
      notify();
    } else {
      record(0);
      save();
    }
  }

  void finish() {
    const Settings& settings = config_.settings;
    for (int step = last_.step + 1; step <= settings.steps; ++step) {
      if (options_.should_stop && options_.should_stop()) {
        save();
        throw Interrupted(fmt::format("stopped after step {}; go on with --resume", last_.step));
      }
      began_ = Clock::now();
      try {
        simulation_.advance_to(settings.time_of(step));
      } catch (const ValidityError&) {
        if (simulation_.work().substeps > 0) record(step);
        write_last_state();
        throw;
      }
      record(step);
      if (Clock::now() >= next_save_ || step == settings.steps) save();
    }
    write_last_state();
  }

 private:
  void measure(int step) {
    auto [operations, substeps, trials, evaluations, phases] = simulation_.work();
    MeshQuality quality;
    {
      const Stopwatch stopwatch(phases.measures);
      quality = simulation_.quality();
    }
    last_ = {step,
             simulation_.time(),
             quality.cells,
             quality.max_distortion,
             quality.aggregate_distortion,
             quality.min_jacobian_ratio,
             operations.flips,
             operations.collapses,
             operations.splits,
             substeps,
             std::chrono::duration<double>(Clock::now() - began_).count(),
             phases,
             evaluations,
             trials};
  }

  void record(int step) {
    measure(step);
    write_step();
    notify();
  }

  void write_step() {
    const Stopwatch stopwatch(last_.phases.output);
    if (last_.step % config_.every == 0 || last_.step == config_.settings.steps) write_frame();
    folder_.add_row(last_);
  }

  void notify() {
    for (; warned_ < simulation_.warnings().size(); ++warned_) {
      if (options_.on_warning) options_.on_warning(simulation_.warnings()[warned_]);
    }
    if (options_.on_step) options_.on_step(last_);
  }

  void write_frame() { folder_.add_frame(last_.step, last_.time, frame_of(simulation_)); }

  void write_last_state() {
    if (folder_.log().frames.empty() || folder_.log().frames.back().first != last_.step)
      write_frame();
    folder_.write_final(flatten(simulation_.mesh()).data);
  }

  /// When a checkpoint is taken makes no difference to the output, so it can go by the clock.
  void save() {
    const Clock::time_point start = Clock::now();
    const Settings& settings = config_.settings;
    Archive archive;
    simulation_.serialise(archive);
    write_checkpoint(RunFolder::checkpoint_path(config_.directory),
                     {fingerprint_, last_.step, settings.steps, settings.end_time / settings.steps,
                      folder_.log(), std::move(archive).bytes()});
    next_save_ = start + 50 * (Clock::now() - start);
  }

  Clock::time_point began_ = Clock::now();
  const Config& config_;
  const RunOptions& options_;
  Fingerprint fingerprint_;
  Simulation<dim> simulation_;
  RunFolder folder_;  ///< After the simulation, which checks the input before anything is written.
  StepReport last_;
  std::size_t warned_ = 0;
  Clock::time_point next_save_;
};

}  // namespace

void run(const std::filesystem::path& config_file, const RunOptions& options) {
  Config config = read_config(config_file, options.overrides);
  if (!options.directory.empty()) config.directory = options.directory;
  const Located<std::filesystem::path>& file = config.mesh_file;
  if (RunFolder::would_replace(config.directory, file.value)) {
    file.reject("the run would overwrite " + file.value.string() +
                "; choose another output folder");
  }
  MeshData data = read_mesh_file(file.value, config.degree);
  const Fingerprint fingerprint = fingerprint_of(config, data);

  std::optional<Checkpoint> resumed;
  const std::filesystem::path checkpoint = RunFolder::checkpoint_path(config.directory);
  if (std::error_code missing; options.resume && std::filesystem::exists(checkpoint, missing)) {
    resumed = read_checkpoint(checkpoint, fingerprint, config.settings);
  } else if (options.resume && options.on_warning) {
    options.on_warning("there is no checkpoint in " + config.directory.string() +
                       ", so the run starts from the beginning");
  }
  with_threads(options.threads, [&] {
    with_mesh(data, config.degree, [&]<int dim>(Mesh<dim> mesh) {
      data = {};
      Run<dim>(std::move(mesh), config, options, fingerprint, resumed).finish();
    });
  });
}

}  // namespace curvale
