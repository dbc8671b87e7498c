#pragma once

#include "method/adapt/cavity_plan.h"

namespace curvale {

enum class FirstOperation { flip, collapse, split_at_centre, split_all_edges };

/// The operations that might improve the mesh at one cell, and the outcome of trying them.
template <int dim>
struct Candidate {
  CellId cell;
  Corners<dim> corners;  ///< They identify the cell, whose id may be recycled.
  SmallVector<std::pair<FirstOperation, Face>, 24> first_operations = {};
  double min_gain = 0;
  double tolerated_energy = 0;  ///< A promise may be worth cells that are this poor for a while.

  std::optional<CavityPlan<dim>> plan = {};  ///< The best plan that passed its trial.
  Patch<dim> patch = {};                     ///< The cells that the trial made.
  std::vector<NodeId> footprint = {};        ///< It is saved while the plan's cells exist.
  int trials = 0;
  Refusals refusals = {};
};

/// The things that a compound operation may make beside its first operation.
struct Allowed {
  bool flips;
  bool long_edges;  ///< Only a later split could shorten them.
  bool more_cells;
  bool poor_cells;    ///< Such cells become good only when their surroundings are smoothed.
  bool bare = false;  ///< Only the first operation is made, as in a rough pass.
};

/// Plans a candidate's compound operations, and tries them on the curved mesh, best first, until
/// one passes. Its first operation is then the only one left in the candidate. Nothing else
/// changes, so many candidates can be tried at once.
template <int dim>
void plan_and_try(const SmoothingModel& model, const LinearProxy<dim>& proxy, Allowed allowed,
                  Candidate<dim>& candidate);

}  // namespace curvale
