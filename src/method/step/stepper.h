#pragma once

#include "method/smooth/smooth.h"
#include "method/step/remesher.h"

namespace curvale {

/// Runs the stages of the method: move, smooth, adapt, smooth, audit.
template <int dim>
class Stepper {
 public:
  /// The context and the pacing must outlive this.
  Stepper(StepContext<dim>& context, Pacing<dim>& pacing)
      : context_(context), pacing_(pacing), remesher_(make_remesher(context, pacing)) {}

  /// Advances to a later time, in as many substeps as it takes.
  void advance_to(double target);

  /// Smooths and adapts some cells in rounds, and smooths once more. A followed mesh moves on
  /// towards `limit` with each smoothing.
  void improve(std::vector<CellId> active, double limit, PassOptions options = {});

  void smooth(std::span<const CellId> active, Finish finish);

  /// Makes all due operations, and moves no node outside them. Returns true if there were any.
  bool adapt_in_place();

 private:
  void take_substep(double limit);
  std::vector<CellId> choose_active_cells(std::span<const CellId> moved);
  Rounds::Outcome adapt(std::vector<CellId>& active, PassOptions options);
  void audit(std::vector<CellId>& active);
  void revisit(std::span<const NodeId> vertices, std::vector<CellId>& active, PassOptions options);
  void warn_of_gaps(std::span<const CellId> active);
  void shorten_long_edges(std::vector<CellId>& active, double limit);

  StepContext<dim>& context_;
  Pacing<dim>& pacing_;
  std::unique_ptr<Remesher<dim>> remesher_;
  Mesh<dim>& mesh_ = context_.state.mesh;
  Sizer<dim> sizer_{context_};
};

}  // namespace curvale
