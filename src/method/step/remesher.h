#pragma once

#include "method/step/pacing.h"
#include "method/step/sizer.h"

namespace curvale {

/// Makes one pass of operations on the columns of the layers, and then on the simplices.
template <int dim>
class Remesher {
 public:
  /// The context and the pacing must outlive this.
  Remesher(StepContext<dim>& context, Pacing<dim>& pacing) : context_(context), pacing_(pacing) {}
  virtual ~Remesher() = default;

  /// Spreads the work on the `active` cells evenly over the ranks. The cells may get new ids.
  virtual void balance(std::vector<CellId>& /*active*/) {}

  /// Adapts the `active` cells, among which the new ones then take the place of the old.
  Adaptation adapt(std::vector<CellId>& active, PassOptions options);

  /// Returns the vertices of poor `active` cells that no pass has reached, or nothing if no rank
  /// has any.
  virtual std::optional<std::vector<NodeId>> overlooked_vertices(
      std::span<const CellId> /*active*/) const {
    return std::nullopt;
  }

 protected:
  virtual Adaptation make_pass(std::vector<CellId>& active, const PassOptions& options);

  Adaptation adapt_layers(const PassOptions& options);
  Adaptation adapt_simplices(std::span<const CellId> cells, const VertexSizes& sizes,
                             const PassOptions& options);

  StepContext<dim>& context_;
  Pacing<dim>& pacing_;
  Mesh<dim>& mesh_ = context_.state.mesh;
  Sizer<dim> sizer_{context_};

 private:
  Adapter<dim> adapter();
  void follow(const Replacement& made);
  void record(const Adaptation& done);
};

/// Returns the remesher for the context's ranks.
/// With several ranks, each makes a pass on its own cells with the borders fixed. Then the borders
/// are moved aside, the cells that have waited get their turn, and all cells return to their ranks.
template <int dim>
std::unique_ptr<Remesher<dim>> make_remesher(StepContext<dim>& context, Pacing<dim>& pacing);

}  // namespace curvale
