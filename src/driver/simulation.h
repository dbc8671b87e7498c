#pragma once

#include <optional>

#include "adapt/adapter.h"
#include "driver/node_tracks.h"
#include "driver/settings.h"
#include "motion/body.h"
#include "quality/inspector.h"

namespace curvale {

/// The work done since the last reported step.
struct StepWork {
  OperationCounts operations;
  int substeps = 0;
};

/// Carries a mesh through a motion. Whatever happens, the mesh is proved valid between calls.
template <int dim>
class Simulation {
 public:
  /// Checks the motions against the mesh, and untangles the mesh if it is invalid.
  /// @throws InputError for a bad motion, ValidityError if the mesh cannot be untangled.
  Simulation(Mesh<dim> mesh, const Settings& settings);

  const Mesh<dim>& mesh() const { return mesh_; }
  const Inspector<dim>& inspector() const { return inspector_; }
  double time() const { return time_; }
  Point<dim> velocity(NodeId node) const { return tracks_.velocity(mesh_, node); }

  /// How many cells of the input were invalid.
  int untangled_cells() const { return untangled_cells_; }

  /// Goes on to a later time, in as many substeps as it takes.
  /// @throws ValidityError if no substep is small enough. The mesh, `time()` and `work()` are then
  /// those of the last substep that succeeded.
  void advance_to(double target);

  /// Of the last call of `advance_to`.
  const StepWork& work() const { return work_; }

 private:
  /// Moves the bodies, and the interior with them, as far towards `target` as stays valid.
  void move_towards(double target);
  void improve();
  SizeField<dim> size_field() const;

  Mesh<dim> mesh_;
  Operations operations_;
  std::vector<Body<dim>> bodies_;
  SmoothingModel model_;
  Inspector<dim> inspector_;
  std::optional<InitialSizes<dim>> sizes_;
  AdaptationMemory memory_;
  NodeTracks<dim> tracks_;
  StepWork work_;
  int untangled_cells_ = 0;
  double time_ = 0;
  double stride_;  ///< The length of substep to try next.
};

}  // namespace curvale
