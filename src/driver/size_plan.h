#pragma once

#include <optional>

#include "adapt/initial_sizes.h"
#include "driver/settings.h"
#include "motion/body.h"

namespace curvale {

/// The sizes that a simulation wants, at any time.
template <int dim>
class SizePlan {
 public:
  /// @throws InputError if a formula is not a positive length on the mesh, or calls for more cells
  /// than the limit. It is looked at for up to 17 of the steps.
  SizePlan(const Mesh<dim>& mesh, std::span<const Body<dim>> bodies, const Settings& settings);

  bool has_formula() const { return formula_.has_value(); }
  bool formula_changes() const { return formula_ && formula_->depends_on_time(); }

  Sizing<dim> at(double t, std::span<const Body<dim>> bodies) const;

 private:
  void check_formula(const Mesh<dim>& mesh, double t, bool may_split) const;

  SizeSpec spec_;
  double extent_;
  std::optional<Expression> formula_;
  std::optional<InitialSizes<dim>> initial_;  ///< Not made if no operation looks at sizes.
};

}  // namespace curvale
