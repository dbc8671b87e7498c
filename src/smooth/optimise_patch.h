#pragma once

#include <vector>

#include "smooth/minimise.h"

namespace curvale {

struct PatchOutcome {
  std::vector<int> invalid;      ///< The cells that are not proved valid.
  std::vector<double> energies;  ///< Of each cell.
};

struct PatchOptions {
  StopCriteria stop;
  int untangling_rounds = 0;  ///< How many values of δ to try when a sample is inverted.
  int proof_rounds = 0;  ///< How often to go on after a failed proof, watching where it failed.
};

/// Untangles a patch if it must, minimises its energy, and proves its cells.
/// The nodes stay where it ends, valid or not.
template <int dim>
PatchOutcome optimise_patch(const SmoothingModel& model, Patch<dim>& patch,
                            const PatchOptions& options);

}  // namespace curvale
