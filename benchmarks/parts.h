#pragma once

#include <filesystem>

#include "report.h"

namespace curvale::benchmarks {

struct Options {
  std::filesystem::path baseline;
  bool store_baseline = false;
  std::filesystem::path mfem;  ///< A `mesh-optimizer` program.
  std::filesystem::path ex18;  ///< The example of MFEM for the Euler equations.
  std::filesystem::path mmg;   ///< An `mmg3d` program.
  std::filesystem::path su2;   ///< An `SU2_DEF` program.
  std::vector<std::filesystem::path> twisted;
  std::filesystem::path earlier;  ///< The program of an earlier release.
};

/// If so, it says so in the report.
bool lacks_solver(Report& report);

/// Quality and work counts against the baseline.
void quick_scenarios(const Options& options, Report& report);
void all_scenarios(const Options& options, Report& report);

void kernels(const Options& options, Report& report);
void against_gmsh(const Options& options, Report& report);
void against_mmg(const Options& options, Report& report);
void against_su2(const Options& options, Report& report);
void frames(const Options& options, Report& report);
void growth(const Options& options, Report& report);
void low_degrees(const Options& options, Report& report);
void against_mfem(const Options& options, Report& report);
void two_threads(const Options& options, Report& report);
void large_mesh(const Options& options, Report& report);
void small_body(const Options& options, Report& report);
void million_cells(const Options& options, Report& report);
void two_ranks(const Options& options, Report& report);
void rank_counts(const Options& options, Report& report);
void million_on_ranks(const Options& options, Report& report);
void following(const Options& options, Report& report);
void from_python(const Options& options, Report& report);
void layers(const Options& options, Report& report);
void audit(const Options& options, Report& report);
void sizes(const Options& options, Report& report);
void flows(const Options& options, Report& report);
void published_flows(const Options& options, Report& report);
void liquids(const Options& options, Report& report);
void airfoils(const Options& options, Report& report);
void against_ex18(const Options& options, Report& report);
void start_up(const Options& options, Report& report);
void reading(const Options& options, Report& report);
void solvers(const Options& options, Report& report);

}  // namespace curvale::benchmarks
