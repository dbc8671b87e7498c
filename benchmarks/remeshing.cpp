// A step against meshing, curving and optimising the same domain afresh, both on one thread.
#include <fmt/format.h>

#include "config/config.h"
#include "files/files.h"
#include "parts.h"
#include "runs.h"

namespace curvale::benchmarks {
namespace {

void compare(const std::string& name, const Scenario& scenario, Report& report) {
  const Config config = read_config(source_path(scenario.config), scenario.overrides);
  const ScratchFolder folder;
  write_file(folder.path() / "empty.geo", "\n");
  // Set in the file, since the option on the command line would optimise a second time.
  write_file(folder.path() / "fresh.geo",
             fmt::format("Include \"{}\";\nMesh.HighOrderOptimize = 1;\n",
                         config.mesh_file.value.string()));
  const auto gmsh = [&](const char* geometry) {
    return program_seconds("gmsh",
                           {folder.path() / geometry, "-3", "-order",
                            std::to_string(*config.degree), "-nt", "1", "-v", "1", "-bin"},
                           folder.path() / "log");
  };

  std::vector<double> remeshings;
  std::vector<double> start_ups;
  // Gmsh is timed between the steps, so that a change in the machine's load hits both alike.
  const std::vector<StepReport> steps = run_scenario(scenario, 1, [&](const StepReport& step) {
    if (step.step % std::max(1, config.settings.steps / 8) != 0) return;
    remeshings.push_back(gmsh("fresh.geo"));
    start_ups.push_back(gmsh("empty.geo"));
  });
  const double remeshing = median(remeshings) - median(start_ups);
  report.add({name + ": step / remeshing", mean_seconds(steps) / remeshing,
              config.degree == 4 ? at_most(1) : Limit(),
              fmt::format("{} cells, Curvale {:.3f} s, Gmsh {:.3f} s", steps.front().cells,
                          mean_seconds(steps), remeshing)});
}

}  // namespace

void against_gmsh(const Options& /*options*/, Report& report) {
  const Scenario translation{"configs/translation_3d.toml"};
  compare("translation_3d", translation, report);
  compare("rotation_3d_two_turns", {"configs/rotation_3d_two_turns.toml"}, report);
  const Scenario fine =
      Scenario{"configs/translation_2d.toml"}.on("benchmarks/scenarios/circle_in_channel_fine.geo");
  compare("translation_2d, fine", fine, report);
  for (const int degree : {2, 3}) {
    const std::string key = fmt::format("mesh.degree={}", degree);
    compare(fmt::format("translation_3d, degree {}", degree), translation.with(key), report);
    compare(fmt::format("translation_2d, fine, degree {}", degree), fine.with(key), report);
  }
}

}  // namespace curvale::benchmarks
