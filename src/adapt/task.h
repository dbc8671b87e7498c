#pragma once

#include <optional>

#include "adapt/moves.h"

namespace curvale {

/// Some ways to improve the mesh at one cell, and what came of them.
template <int dim>
struct Task {
  CellId cell;
  Corners<dim> corners;  ///< Of the cell, whose id may go to another.
  Few<std::pair<Opening, Face>, 24> openings = {};
  double least_gain = 0;

  std::optional<Draft<dim>> draft = {};  ///< The best move that passed its trial.
  Patch<dim> patch = {};                 ///< What the trial made.
  std::vector<NodeId> footprint = {};    ///< The draft's, while its cells are still there.
  int trials = 0;
};

/// Plans a task's moves, and tries them on the curved mesh, best first, until one passes, which
/// is then the only opening left. Nothing
/// but the task changes, so many can be worked out at once.
template <int dim>
void work_out(const SmoothingModel& model, const Skeleton<dim>& skeleton, bool may_flip,
              bool may_grow, Task<dim>& task);

}  // namespace curvale
