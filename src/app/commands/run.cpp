#include <curvale/error.h>
#include <curvale/run.h>

#include "api/cpp/frames.h"
#include "app/commands/flow_binding.h"
#include "app/commands/run_bodies.h"
#include "app/commands/run_report.h"
#include "app/commands/wording.h"
#include "base/core/heap.h"
#include "base/core/parallel.h"
#include "base/core/stopwatch.h"
#include "solvers/coupling/work.h"

namespace curvale {
namespace {

using WallClock = std::chrono::steady_clock;

/// Takes a mesh, and the solver on it if there is one, through the steps, and writes them.
class Run {
 public:
  Run(std::unique_ptr<Engine> engine, const Config& config, const RunOptions& options,
      FolderClaim& claim, RunBodies& bodies, std::optional<Checkpoint> resumed,
      WallClock::time_point began)
      : began_(began),
        config_(config),
        options_(options),
        bodies_(bodies),
        ranks_(claim.ranks()),
        mesh_(Engine::wrap(std::move(engine))),
        engine_(Engine::of(mesh_)),
        solver_(start_solver(resumed)),
        folder_(claim, history_layout(), resumed ? &resumed->log : nullptr),
        report_(config, engine_, folder_, resumed ? std::move(resumed->journal) : "") {
    if (options.on_start) {
      const int untangled =
          engine_.visit([](auto& simulation) { return simulation.untangled_cells(); });
      options.on_start({.dim = mesh_.dim(),
                        .degree = mesh_.degree(),
                        .steps = config.settings.steps,
                        .untangled_cells = resumed ? 0 : untangled,
                        .directory = config.directory,
                        .flow = solver_ != nullptr,
                        .only_simplices = mesh_.has_only_simplices(),
                        .matching_sides = matching_sides()});
    }
    measure(resumed ? resumed->step : 0);
    // The first state stands now, so the files of earlier runs may go.
    folder_.begin();
    report_.write_view_script();
    folder_.record(RunState::stepping);
    resumed ? notify() : publish_step();
    save_if_due();
  }

  void finish() {
    try {
      ranks_.run_collectively([&] { take_steps(); });
    } catch (const Interrupted&) {
      folder_.record(RunState::interrupted);
      throw;
    } catch (const OutputError&) {
      // Nothing more may be writable, so the record goes on saying that the run is under way.
      throw;
    } catch (const Error&) {
      folder_.record(RunState::ended);
      throw;
    }
    folder_.record(RunState::ended);
  }

 private:
  void take_steps() {
    const Settings& settings = config_.settings;
    for (int step = last_.step + 1; step <= settings.steps; ++step) {
      if (ranks_.any(options_.should_stop && options_.should_stop())) {
        save();
        report_.write(Ending::interrupted);
        throw Interrupted(fmt::format("stopped after step {}; go on with --resume", last_.step));
      }
      began_ = WallClock::now();
      try {
        ranks_.run_collectively([&] { advance_to(settings.time_of(step)); });
      } catch (const Error& error) {
        if (mesh_.time() > last_.time) record(step);
        write_last_state_after_failure();
        report_.write_failure(last_.step, mesh_.time(), error);
        throw;
      }
      record(step);
      step == settings.steps ? save() : save_if_due();
    }
    write_last_state();
    report_.write(Ending::finished);
  }

  /// Restores the checkpoint first, since a resumed solver finds its fields in the mesh.
  std::unique_ptr<Solver> start_solver(std::optional<Checkpoint>& resumed) {
    if (resumed) engine_.restore(*resumed, checkpoint_name);
    // A body must not jump, as it would if a release had come to read its motion differently.
    if (resumed && bodies_.empty())
      engine_.visit([](auto& simulation) { simulation.require_same_motions(checkpoint_name); });
    if (!config_.flow) return nullptr;
    FlowSettings settings =
        engine_.visit_mesh([&](const auto& mesh) { return bind_flow(*engine_.flow(), mesh); });
    settings.threads = ranks_.threads_for(options_.threads);
    settings.end_time = config_.settings.end_time;
    settings.on_message = options_.on_message;
    settings.wall_speed = engine_.visit([&](auto& simulation) {
      return largest_wall_speed(simulation.state().domain.bodies, settings.end_time);
    });
    if (!resumed)
      engine_.visit_mesh([&](const auto& mesh) {
        require_known_inner_faces(mesh_, mesh.labels(), *engine_.flow(), config_.settings.motions);
      });
    std::unique_ptr<Solver> solver = options_.solver(mesh_, settings);
    engine_.visit_mesh([&](const auto& mesh) { bodies_.attach(mesh_, mesh.labels(), *solver); });
    return solver;
  }

  std::vector<std::pair<std::string, std::string>> matching_sides() const {
    return engine_.visit_mesh([&](const auto& mesh) {
      const auto label = [&](int tag) {
        return std::ranges::find_if(mesh.labels().groups,
                                    [&](const Group& group) {
                                      return group.dim == mesh_.dim() - 1 && group.tag == tag;
                                    })
            ->label();
      };
      std::vector<std::pair<std::string, std::string>> pairs;
      for (const PeriodicLink& link : mesh.periodic()) {
        if (link.is_inferred) pairs.emplace_back(label(link.master_tag), label(link.tag));
      }
      return pairs;
    });
  }

  void advance_to(double time) {
    if (bodies_.empty())
      return engine_.perform("advance_to", [&](auto& own) { own.advance_to(time, solver_.get()); });
    coupled_work_ = bodies_.advance_to(time);
  }

  HistoryLayout history_layout() const {
    HistoryLayout layout = engine_.visit_mesh([](const auto& mesh) {
      return HistoryLayout{.targets = mesh.has_targets_anywhere(), .unit_edges = mesh.has_metric()};
    });
    if (solver_) layout.solver_columns = solver_->columns();
    for (const auto& [name, value] : bodies_.columns()) layout.solver_columns.push_back(name);
    return layout;
  }

  void measure(int step) {
    last_ = engine_.report();
    if (coupled_work_) last_ = with_summed_work(last_, *coupled_work_);
    last_.step = step;
    if (solver_) {
      const Stopwatch stopwatch(last_.phases.solver);
      last_.solver_values = solver_->measure();
      for (const auto& [name, value] : bodies_.columns()) last_.solver_values.push_back(value);
    }
    last_.seconds = std::chrono::duration<double>(WallClock::now() - began_).count();
  }

  void record(int step) {
    measure(step);
    publish_step();
  }

  void publish_step() {
    {
      const Stopwatch stopwatch(last_.phases.output);
      if (last_.step % config_.every == 0 || last_.step == config_.settings.steps) write_frame();
      folder_.add_row(last_);
    }
    report_.add_times(last_.phases);
    notify();
  }

  void notify() {
    for (; warned_ < mesh_.warnings().size(); ++warned_) {
      if (options_.on_warning) options_.on_warning(mesh_.warnings()[warned_]);
    }
    if (options_.on_step) options_.on_step(last_);
  }

  /// Trims the heap, so that writing a large mesh needs no more memory than a step does.
  void release_memory() const {
    constexpr int large_mesh = 50'000;
    if (last_.cells > large_mesh) release_freed_memory();
  }

  void write_frame() {
    release_memory();
    if (solver_) {
      folder_.write_flow(last_.step, own_cells_with(engine_, solver_->arrays()));
      folder_.write_walls(last_.step, wall_frame(engine_, solver_->wall_faces()));
    }
    folder_.add_frame(last_.step, last_.time, own_frame(engine_, [&](const Frame& frame) {
                        report_.add_frame(last_.step, last_.time, frame);
                      }));
  }

  void write_last_state() {
    if (folder_.log().frames.empty() || folder_.log().frames.back().first != last_.step)
      write_frame();
    folder_.record(RunState::writing_final_mesh);
    // The `.msh` has the order of the frames, and the further formats have that of the input.
    emit_warnings(
        write_msh(engine_, config_.directory / final_name, folder_.options_for(final_name)),
        options_.on_warning);
    std::optional<Frame> whole =
        config_.formats.empty() ? std::nullopt : whole_mesh(engine_, Content::for_viewing);
    if (!whole) return;
    whole->is_for_viewing = false;
    sort_by_tags(whole->mesh);
    for (const std::string& extension : config_.formats)
      emit_warnings(folder_.write_final(extension, *whole), options_.on_warning);
  }

  /// A format that cannot hold the mesh only causes a warning, lest it hide why the run stopped.
  void write_last_state_after_failure() {
    try {
      ranks_.run_collectively([&] { write_last_state(); });
    } catch (const ValidityError& error) {
      emit_warnings({error.what()}, options_.on_warning);
    }
  }

  void save() {
    release_memory();
    const Settings& settings = config_.settings;
    Checkpoint checkpoint = engine_.checkpoint();
    checkpoint.step = last_.step;
    checkpoint.steps = settings.steps;
    checkpoint.step_size = settings.end_time / settings.steps;
    checkpoint.log = folder_.log();
    checkpoint.journal = report_.state();
    write_checkpoint(config_.directory / checkpoint_name, std::move(checkpoint), ranks_,
                     folder_.options_for(checkpoint_name).mode);
  }

  /// Checkpoints do not affect the output, so the wall clock can decide when they are taken.
  void save_if_due() {
    const WallClock::time_point start = WallClock::now();
    if (!ranks_.any(ranks_.is_first() && start >= next_save_)) return;
    save();
    report_.write(Ending::none_yet);
    constexpr int period_per_save_time = 50;  // Saving then takes 2% of the run.
    next_save_ = start + period_per_save_time * (WallClock::now() - start);
  }

  WallClock::time_point began_;
  const Config& config_;
  const RunOptions& options_;
  RunBodies& bodies_;
  const Ranks& ranks_;
  MovingMesh mesh_;
  Engine& engine_;
  std::unique_ptr<Solver> solver_;
  RunFolder folder_;
  RunReport report_;
  StepReport last_;
  std::optional<StepReport> coupled_work_;  ///< The engine knows only the last window's work.
  std::size_t warned_ = 0;
  WallClock::time_point next_save_;
};

/// Returns nothing if the run starts afresh.
std::optional<Checkpoint> checkpoint_to_resume(const Config& config, const RunOptions& options,
                                               const Ranks& ranks) {
  if (!options.resume) return std::nullopt;
  const std::filesystem::path file = config.directory / checkpoint_name;
  if (std::error_code missing; ranks.any(std::filesystem::exists(file, missing)))
    return read_checkpoint(file, config, ranks);
  emit_warnings({"there is no checkpoint in " + config.directory.string() +
                 ", so the run starts from the beginning"},
                options.on_warning);
  return std::nullopt;
}

/// Reports a failed step 0. It reads the consumed input again, but does not mesh a script again.
void show_failed_start(const Config& config, const RunOptions& options, FolderClaim& claim,
                       const std::shared_ptr<const MeshedScript>& script, const Error& error) {
  if (!claim.ranks().is_first()) return;
  const MeshedScript meshed = script ? *script : MeshedScript();
  const Input input =
      read_input(config, Ranks(), EarlierMesh{meshed, [](const MeshData&) { return true; }});
  const std::optional<std::filesystem::path> report =
      report_failed_start(config, input.mesh, claim, error);
  if (report && report->filename() != report_name)
    emit_warnings({"the earlier results are kept, and the place is shown in " + report->string()},
                  options.on_warning);
}

void run_on(const Ranks& ranks, const std::filesystem::path& config_file,
            const RunOptions& options) {
  Config config = read_config(config_file, options.overrides);
  if (config.flow && !options.solver)
    throw SolverMissing(config.flow->place + ": this program has no flow solver");
  config.has_solver = config.flow.has_value();
  config.threads = options.threads;
  if (!options.directory.empty()) config.directory = options.directory;
  FolderClaim claim(config, ranks);
  config.directory = claim.directory();
  for (const Located<std::filesystem::path>& input : config.inputs) claim.require_spared(input);
  std::optional<Checkpoint> resumed = checkpoint_to_resume(config, options, ranks);
  if (resumed) claim.resume_from(resumed->step);
  claim.require_no_foreign_files();

  Input input =
      read_input(config, ranks, resumed ? std::optional(earlier_mesh(*resumed)) : std::nullopt);
  for (const std::string& file : input.mesh.origin.files)
    claim.require_spared({file, config.mesh_file.place});
  if (resumed) {
    const std::filesystem::path file = config.directory / checkpoint_name;
    require_unchanged_input(file, *resumed, input.fingerprint);
    require_same_steps(file, *resumed, config.settings);
    config.may_take_section = resumed->is_section;
  } else if (!options.overwrite && ranks.is_first()) {
    claim.require_results_expendable(input);
  }
  ranks.require_no_rank_failed();

  // Only the first rank writes the script's mesh into checkpoints.
  if (!ranks.is_first()) input.mesh.origin.script.reset();
  const std::shared_ptr<const MeshedScript> script = input.mesh.origin.script;
  RunBodies bodies(config, input.mesh.dim);
  with_threads(ranks.threads_for(options.threads), [&] {
    const auto began = WallClock::now();
    std::unique_ptr<Engine> engine;
    try {
      engine = std::make_unique<Engine>(config, std::move(input), ranks);
    } catch (const ValidityError& error) {
      if (!resumed) show_failed_start(config, options, claim, script, error);
      throw;
    }
    Run(std::move(engine), config, options, claim, bodies, std::move(resumed), began).finish();
  });
}

}  // namespace

void run(const std::filesystem::path& config, const RunOptions& options) {
  const Ranks ranks(options.communicator);
  ranks.run_collectively([&] { run_on(ranks, config, options); });
}

bool needs_solver(const std::filesystem::path& config, const std::vector<std::string>& overrides) {
  return read_config(config, overrides).flow.has_value();
}

}  // namespace curvale
