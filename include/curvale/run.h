#pragma once

#include <curvale/phase_times.h>

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace curvale {

/// The mesh after a step, and the work that the step took. Up to `seconds` it is a row of
/// `history.csv`.
struct StepReport {
  int step = 0;
  double time = 0;
  int cells = 0;
  double max_distortion = 0;
  double aggregate_distortion = 0;
  double min_jacobian_ratio = 0;
  int flips = 0;
  int collapses = 0;
  int splits = 0;
  int substeps = 0;
  double seconds = 0;  ///< Wall time, without writing the output.
  PhaseTimes phases = {};
  std::int64_t evaluations = 0;  ///< Of one cell's energy, with or without its gradient.
  int trials = 0;                ///< Of a cavity on the curved mesh.
};

/// What is known once the input has been accepted.
struct RunPlan {
  int dim = 0;
  int degree = 0;
  int steps = 0;
  int untangled_cells = 0;  ///< Invalid cells of the input, which step 0 has mended.
  std::filesystem::path directory;
};

struct RunOptions {
  std::filesystem::path directory;  ///< If not empty, replaces the config's `output.directory`.
  int threads = 0;                  ///< Zero for one a core. The output does not depend on it.
  std::function<void(const RunPlan&)> on_start;
  std::function<void(const StepReport&)> on_step;  ///< Called from step 0, once it is written.
  std::function<void(const std::string&)> on_warning;

  /// Each is KEY=VALUE, and replaces a value of the config, as `--set` does.
  std::vector<std::string> overrides;

  /// Goes on from the checkpoint in the output folder, if there is one. `on_step` is then called
  /// first for the step of the checkpoint.
  bool resume = false;

  /// Asked after each step.
  std::function<bool()> should_stop;
};

/// Runs a config file to its end, as `curvale run` does.
///
/// @throws InputError before anything is written.
/// @throws ValidityError after the last valid state, if there is one, has been written.
/// @throws OutputError
/// @throws Interrupted if `should_stop` says so.
void run(const std::filesystem::path& config, const RunOptions& options = {});

}  // namespace curvale
