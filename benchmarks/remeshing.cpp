// A step of Curvale against meshing the same domain afresh with Gmsh, both on one thread.
//   build/benchmark_remeshing configs/translation_3d.toml
// The config's mesh must be a .geo. Fails if a step costs more than three remeshings.
#include <curvale/run.h>
#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <iostream>
#include <numeric>

#include "io/config.h"
#include "io/files.h"
#include "io/process.h"

namespace curvale {
namespace {

namespace fs = std::filesystem;

constexpr double limit = 3;

double gmsh_seconds(std::vector<std::string> arguments, const fs::path& folder) {
  arguments.insert(arguments.end(), {"-nt", "1", "-v", "1", "-bin", "-o", folder / "fresh.msh"});
  const auto began = std::chrono::steady_clock::now();
  if (run_program("gmsh", arguments, folder / "log") != 0) throw Error("gmsh failed");
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
}

double median(std::vector<double> values) {
  std::ranges::sort(values);
  return values[values.size() / 2];
}

int compare(const fs::path& config_file) {
  const Config config = read_config(config_file);
  const fs::path& geometry = config.mesh_file.value;
  if (geometry.extension() != ".geo") config.mesh_file.reject("the benchmark needs a .geo");
  const ScratchFolder folder;
  write_file(folder.path() / "empty.geo", "\n");

  RunPlan plan;
  std::vector<double> steps;
  std::vector<double> remeshings;
  std::vector<double> start_ups;
  // Gmsh is timed between the steps, so that a change in the machine's load hits both alike.
  const auto on_step = [&](const StepReport& report) {
    if (report.step > 0) steps.push_back(report.seconds);
    if (report.step % std::max(1, plan.steps / 8) != 0) return;
    remeshings.push_back(gmsh_seconds(
        {geometry, "-3", "-order", std::to_string(plan.degree), "-optimize_ho"}, folder.path()));
    start_ups.push_back(gmsh_seconds({folder.path() / "empty.geo", "-3"}, folder.path()));
  };
  RunOptions options;
  options.directory = folder.path() / "run";
  options.threads = 1;
  options.on_start = [&](const RunPlan& started) { plan = started; };
  options.on_step = on_step;
  run(config_file, options);

  const double step = std::accumulate(steps.begin(), steps.end(), 0.0) / plan.steps;
  const double remeshing = median(remeshings) - median(start_ups);
  fmt::print("Curvale  {:.3f} s  mean of {} steps, with the proofs and the measures\n", step,
             plan.steps);
  fmt::print("Gmsh     {:.3f} s  median of {} runs, less {:.3f} s of start-up\n", remeshing,
             remeshings.size(), median(start_ups));
  fmt::print("ratio    {:.2f}     at most {}\n", step / remeshing, limit);
  return step <= limit * remeshing ? 0 : 1;
}

}  // namespace
}  // namespace curvale

int main(int argc, char** argv) {
  try {
    return curvale::compare(argc > 1 ? argv[1] : "configs/translation_3d.toml");
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
