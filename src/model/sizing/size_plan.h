#pragma once

#include "model/sizing/gap_sizes.h"
#include "model/sizing/given_metric.h"
#include "model/sizing/sizing.h"

namespace curvale {

/// Returns true if cells are to be stretched anywhere.
inline bool needs_metric(const SizeSpec& spec) {
  return spec.metric || spec.solution || spec.gap_cells > unstretched_gap_cells;
}

/// Returns true if anything will ask for the sizes of the input.
inline bool needs_input_sizes(const SizeSpec& spec, const Operations& operations) {
  return !spec.formula && !spec.metric && !spec.solution &&
         (operations.split || operations.collapse || needs_metric(spec));
}

/// The sizes that a simulation wants, at any time.
template <int dim>
class SizePlan {
 public:
  /// @throws InputError if at one of the `times` a formula is not a positive length on the mesh, or
  /// calls for more cells than the limit.
  SizePlan(const Mesh<dim>& mesh, const SizeSpec& spec, const Operations& operations,
           std::span<const double> times);

  /// Returns true if the user has asked for other sizes than the input's.
  bool is_given() const {
    return formula_ || spec_.metric || spec_.solution || spec_.gap_cells > 1;
  }
  bool changes() const { return changes_; }

  bool has_metric() const { return needs_metric(spec_); }
  /// Returns true if the metric comes from a field. Until that is read, the mesh's own serves.
  bool follows_field() const {
    return spec_.solution || (spec_.metric && !spec_.metric->field.empty());
  }

  /// @throws InputError if there is no such field, or it has values that give no metric.
  void read_field(const Mesh<dim>& mesh, std::span<const Field> fields);
  void forget_field() { from_field_.reset(); }

  /// A rank knows the field's metric only where its cells are, so a migration carries it along,
  /// from the vertices of the rank's own cells to those of its new mesh.
  bool has_read_field() const { return from_field_.has_value(); }
  VertexMetrics<dim> field_at_vertices(const Mesh<dim>& mesh) const;
  void set_field(const Mesh<dim>& mesh, VertexMetrics<dim> metrics);

  const SizeSpec& spec() const { return spec_; }

  /// The maximum change of a given size between two times, over the vertices of the mesh.
  struct Change {
    double length = 0;
    double logarithm = 0;
  };
  Change change_between(const Mesh<dim>& mesh, double from, double to) const;

  /// `input_sizes` is used if no sizes are given.
  Sizing<dim> at(double t, SizeField<dim> input_sizes) const;

 private:
  double formula_at(double t, const Point<dim>& point) const;
  void check(const Mesh<dim>& mesh, double t, bool may_split) const;

  SizeSpec spec_;
  double extent_;
  std::optional<Expression> formula_;
  std::optional<GivenMetric<dim>> metric_;
  std::optional<Background<dim>> from_field_;
  bool changes_ = false;
};

}  // namespace curvale
