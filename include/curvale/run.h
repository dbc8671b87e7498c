#pragma once

#include <curvale/distribution.h>
#include <curvale/export.h>
#include <curvale/flow_settings.h>
#include <curvale/moving_mesh.h>
#include <curvale/solver.h>
#include <curvale/step_report.h>

#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace curvale {

/// The facts of a run that are known once its input has been accepted.
struct RunPlan {
  int dim = 0;
  int degree = 0;
  int steps = 0;
  int untangled_cells = 0;  ///< The number of invalid input cells that step 0 has untangled.
  std::filesystem::path directory;
  bool flow = false;
  bool only_simplices = true;

  /// The names of each two sliding groups that were found to match, and that go on matching.
  std::vector<std::pair<std::string, std::string>> matching_sides = {};
};

struct RunOptions {
  std::filesystem::path directory;  ///< Unless it is empty, it replaces `output.directory`.
  int threads = 0;  ///< Zero means one for each core. The output does not depend on it.
  std::function<void(const RunPlan&)> on_start;
  std::function<void(const StepReport&)> on_step;  ///< It follows the output of each step, from 0.
  std::function<void(const std::string&)> on_warning;

  /// Each is KEY=VALUE, and replaces a value of the config, as `--set` does.
  std::vector<std::string> overrides;

  /// Resumes from the checkpoint in the output folder, if there is one. `on_step` is then first
  /// called for the step of the checkpoint.
  bool resume = false;

  std::function<bool()> should_stop;  ///< It is called after each step.

  /// Creates the solver for a config with `[flow]`; `make_flow_solver` is such a function. In a
  /// resumed run the mesh already has the solver's fields.
  std::function<std::unique_ptr<Solver>(MovingMesh&, const FlowSettings&)> solver;

  /// All ranks of the communicator call `run`. The callbacks receive the same values on each,
  /// except for the wall times.
  Communicator communicator = {};

  /// Lets a run that starts afresh discard the results of another config, or a run that was
  /// interrupted. A file that no run has written is never replaced.
  bool overwrite = false;

  /// It becomes `FlowSettings::on_message`, and is called before `on_start`.
  std::function<void(const std::string&)> on_message = {};
};

/// Runs a config file to its end, as `curvale run` does.
///
/// @throws InputError before anything is written.
/// @throws ValidityError, SolutionError after the report, and the last valid state if there is
/// one, have been written.
/// @throws OutputError
/// @throws Interrupted if `should_stop` returns true.
CURVALE_EXPORT void run(const std::filesystem::path& config, const RunOptions& options = {});

/// Returns true if a config has `[flow]`.
/// @throws InputError
CURVALE_EXPORT bool needs_solver(const std::filesystem::path& config,
                                 const std::vector<std::string>& overrides = {});

}  // namespace curvale
