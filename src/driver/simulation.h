#pragma once

#include <curvale/mesh_observer.h>
#include <curvale/phase_times.h>

#include "adapt/adapter.h"
#include "driver/node_tracks.h"
#include "driver/settings.h"
#include "field/integrator.h"
#include "motion/binding.h"
#include "motion/contact_watch.h"
#include "quality/inspector.h"
#include "sizing/size_plan.h"
#include "smooth/smooth.h"

namespace curvale {

/// The work done since the last reported step.
struct StepWork {
  OperationCounts operations;
  Refusals refusals;
  int substeps = 0;
  int trials = 0;
  std::int64_t evaluations = 0;
  PhaseTimes phases;
};

/// Carries a mesh through a motion. Whatever happens, the mesh is proved valid between calls.
template <int dim>
class Simulation {
 public:
  /// Prepares step 0, and checks the settings against the mesh.
  /// @throws InputError for a bad motion, shape or size, ValidityError if the mesh cannot be
  /// untangled.
  Simulation(Mesh<dim> mesh, const Settings& settings);

  const Mesh<dim>& mesh() const { return mesh_; }
  const Inspector<dim>& inspector() const { return inspector_; }
  MeshQuality quality() const { return inspector_.quality(mesh_, measured_); }
  const std::vector<Body<dim>>& bodies() const { return bodies_.list; }
  double time() const { return time_; }
  Point<dim> velocity(NodeId node) const { return tracks_.velocity(mesh_, node); }

  /// How many cells of the input were invalid.
  int untangled_cells() const { return untangled_cells_; }

  /// Goes on to a later time, in as many substeps as it takes.
  /// @throws ValidityError if no substep is small enough. The mesh, `time()` and `work()` are then
  /// those of the last substep that succeeded.
  void advance_to(double target);

  /// The same for a solver: nodes move only in stretches that are proved all along the way, and in
  /// cavities. The smoothing that the operations call for waits for the next stretch. Whatever is
  /// thrown leaves everything as it was.
  void advance_in_stretches(double target, MeshObserver& observer);

  /// Every replacement carries these over.
  std::vector<Field>& fields() { return fields_; }
  const Integrator<dim>& integrator();

  /// Counts the changes of connectivity.
  std::int64_t revision() const { return revision_; }

  /// Improves the mesh where it stands, until little more is gained.
  void optimize();

  /// Of the last call of `advance_to` or `optimize`.
  const StepWork& work() const { return work_; }

  /// What the user should know. The list only grows, and has each warning once.
  const std::vector<std::string>& warnings() const { return warnings_; }

  /// Stores or restores all that changes in a run. The rest follows from the input and the
  /// settings.
  template <class Archive>
  void serialise(Archive& archive) {
    archive(mesh_, adapter_.memory, tracks_, time_, stride_);
    if (!archive.restoring()) return archive(fields_);
    fields_.clear();
    if (!archive.at_end()) archive(fields_);  // Format 1 has none.
    ++revision_;
    contact_.forget_sliding_facets();
    bodies_.place_geometry(time_);
  }

 private:
  /// Moves the bodies, and the interior with them, as far towards `target` as stays valid.
  /// Returns the unfrozen cells that have moved. If a solver has `followed` the way, that is proved
  /// too.
  std::vector<CellId> move_towards(double target, bool followed);

  /// Untangles what a move has inverted. If that fails, `trouble` says where.
  bool is_sound_after(const NodePoints<dim>& starts, std::span<const CellId> moved, bool followed,
                      Point<dim>& trouble);

  /// The cells to work on once these have moved.
  std::vector<CellId> choose_active_cells(std::span<const CellId> moved, bool first);
  void improve(std::vector<CellId> active);
  void take_stretch(double target, MeshObserver& observer);
  Adaptation operate(std::span<const CellId> active, MeshObserver* observer);
  void slide_and_smooth(std::span<const CellId> active, Finish finish);

  /// Whether the mesh away from the bodies can be left alone. Without both splits and collapses,
  /// it has to flow round them.
  bool works_locally() const;
  void warn(const std::string& text);

  Mesh<dim> mesh_;
  Operations operations_;
  SmoothingModel model_;
  Inspector<dim> inspector_;
  int untangled_cells_;
  Bodies<dim> bodies_;
  std::vector<std::string> warnings_ = bodies_.warnings;
  ContactWatch<dim> contact_{mesh_, bodies_};
  SizePlan<dim> sizes_;
  Adapter<dim> adapter_{
      .model = model_, .mesh = mesh_, .geometry = bodies_.geometry, .operations = operations_};
  mutable QualityCache measured_;
  NodeTracks<dim> tracks_;
  std::vector<Field> fields_;
  std::optional<Integrator<dim>> integrator_;  ///< Made when it is first needed.
  std::int64_t revision_ = 0;
  StepWork work_;
  double time_ = 0;
  double stride_;  ///< The length of substep to try next.
};

}  // namespace curvale
