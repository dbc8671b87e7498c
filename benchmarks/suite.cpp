// Runs the benchmarks, and fails if quality or a work count is worse than the baseline.
//   build/benchmark_suite [PART...]
#include <curvale/error.h>
#include <curvale/process_settings.h>
#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <iostream>

#include "base/files/files.h"
#include "parts.h"
#include "runs.h"

namespace curvale::benchmarks {
namespace {

struct Part {
  const char* name;
  void (*run)(const Options&, Report&);
  bool by_default = true;
};

// The first two measure peak memory, which would count what other parts leave behind.
constexpr std::array<Part, 30> parts{{{"reading", reading},
                                      {"large_mesh", large_mesh},
                                      {"quick", quick_scenarios, false},
                                      {"scenarios", all_scenarios},
                                      {"kernels", kernels},
                                      {"gmsh", against_gmsh},
                                      {"mmg", against_mmg},
                                      {"su2", against_su2},
                                      {"frames", frames},
                                      {"growth", growth},
                                      {"low_degrees", low_degrees},
                                      {"mfem", against_mfem},
                                      {"threads", two_threads},
                                      {"two_ranks", two_ranks},
                                      {"rank_counts", rank_counts},
                                      {"small_body", small_body},
                                      {"start_up", start_up},
                                      {"solvers", solvers},
                                      {"following", following},
                                      {"python", from_python},
                                      {"layers", layers},
                                      {"audit", audit},
                                      {"sizes", sizes},
                                      {"flows", flows},
                                      {"published_flows", published_flows},
                                      {"liquids", liquids},
                                      {"ex18", against_ex18},
                                      {"airfoils", airfoils, false},
                                      {"million", million_cells, false},
                                      {"million_on_ranks", million_on_ranks, false}}};

int run_suite(int argc, char** argv) {
  std::vector<std::string> names;
  names.reserve(parts.size());
  for (const Part& part : parts) names.emplace_back(part.name);
  std::vector<std::string> chosen;
  std::filesystem::path json = "benchmarks.json";
  std::string instructions;
  Options options;
  options.baseline = source_path("benchmarks/baseline.toml");

  CLI::App app("Curvale's benchmarks");
  app.add_option("parts", chosen, "By default all but quick, airfoils and the two with a million")
      ->check(CLI::IsMember(names));
  app.add_option("--json", json, "Where the figures go");
  app.add_option("--baseline", options.baseline, "Another baseline");
  app.add_flag("--store-baseline", options.store_baseline, "Make these figures the baseline");
  app.add_option("--mfem", options.mfem, "MFEM's mesh-optimizer")->check(CLI::ExistingFile);
  app.add_option("--ex18", options.ex18, "MFEM's ex18")->check(CLI::ExistingFile);
  app.add_option("--mmg", options.mmg, "Mmg's mmg3d")->check(CLI::ExistingFile);
  app.add_option("--su2", options.su2, "SU2's SU2_DEF")->check(CLI::ExistingFile);
  app.add_option("--twisted", options.twisted, "Gmsh 2.2 meshes of degree 4 for the MFEM part")
      ->check(CLI::ExistingFile);
  app.add_option("--earlier", options.earlier, "An earlier build's curvale")
      ->check(CLI::ExistingFile);
  app.add_option("--instructions", instructions, "The kernels' instruction set");
  CLI11_PARSE(app, argc, argv);

  keep_freed_memory();
  if (!instructions.empty()) use_instruction_set(instructions);
  Report report;
  for (const Part& part : parts) {
    if (chosen.empty() ? !part.by_default : std::ranges::count(chosen, part.name) == 0) continue;
    report.begin(part.name);
    part.run(options, report);
    write_file(json, report.json());
  }
  fmt::print("\n{} figures are worse than the baseline allows. All are in {}.\n",
             report.regressions(), json.string());
  return report.regressions() > 0 ? 1 : 0;
}

}  // namespace
}  // namespace curvale::benchmarks

int main(int argc, char** argv) {
  try {
    return curvale::benchmarks::run_suite(argc, argv);
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
