#pragma once

#include <optional>
#include <string>
#include <vector>

#include "adapt/operations.h"
#include "motion/motion_spec.h"
#include "smooth/objective.h"

namespace curvale {

struct SizeSpec {
  /// In x, y, z and t. Without one, the input's sizes.
  std::optional<Located<std::string>> formula;
  double gradation = 0.5;
  int max_cells = 5'000'000;
};

/// What a simulation does to its mesh.
struct Settings {
  double end_time = 1;  ///< Zero if it is not known: the motions are then checked as they go.
  int steps = 1;
  std::vector<MotionSpec> motions;
  Objective objective = Objective::balanced;
  Operations operations;
  SizeSpec size;

  /// Rounded to 14 digits, so that a longer run with the same step size has the very same times.
  double time_of(int step) const;
  std::vector<double> times() const;
};

}  // namespace curvale
