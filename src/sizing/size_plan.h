#pragma once

#include <curvale/mesh_options.h>

#include <optional>

#include "core/expression.h"
#include "sizing/initial_sizes.h"
#include "sizing/size_spec.h"

namespace curvale {

/// The sizes that a simulation wants, at any time.
template <int dim>
class SizePlan {
 public:
  /// `bodies` has the vertices of each body that moves, and none for the others.
  /// @throws InputError if at one of the `times` a formula is not a positive length on the mesh, or
  /// calls for more cells than the limit.
  SizePlan(const Mesh<dim>& mesh, const SizeSpec& spec, const Operations& operations,
           std::span<const std::vector<NodeId>> bodies, std::span<const double> times);

  bool has_formula() const { return formula_.has_value(); }
  bool formula_changes() const { return formula_changes_; }

  /// The most by which a formula changes between two times at a vertex of the mesh.
  struct Change {
    double length = 0;
    double logarithm = 0;
  };
  Change change_between(const Mesh<dim>& mesh, double from, double to) const;

  /// The input's sizes go with the bodies, so they need a pull-back for each.
  Sizing<dim> at(double t, std::vector<PullBack<dim>> bodies) const;

 private:
  double formula_at(double t, const Point<dim>& point) const;
  void check_formula(const Mesh<dim>& mesh, double t, bool may_split) const;

  SizeSpec spec_;
  double extent_;
  std::optional<Expression> formula_;
  bool formula_changes_ = false;
  std::optional<InitialSizes<dim>> initial_;  ///< Not made if no operation looks at sizes.
};

}  // namespace curvale
