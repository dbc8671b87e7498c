#pragma once

#include <curvale/phase_times.h>
#include <curvale/refusals.h>

#include <cstdint>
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
  std::int64_t evaluations = 0;            ///< Of one cell's energy, with or without its gradient.
  int trials = 0;                          ///< Of a cavity on the curved mesh.
  std::vector<double> solver_values = {};  ///< For the columns that a `Solver` adds.
  Refusals refusals = {};

  /// Against each cell's target. They differ from the two above under a metric, and where stretched
  /// cells, or cells that are not simplices, are kept.
  double max_target_distortion = 0;
  double aggregate_target_distortion = 0;

  /// The share of the edges whose length in the metric is from 1/√2 to √2. Zero without a metric.
  double unit_edges = 0;
};

}  // namespace curvale
