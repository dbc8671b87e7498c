#pragma once

#include <vector>

#include "adapt/operations.h"
#include "motion/motion_spec.h"
#include "smooth/objective.h"

namespace curvale {

/// What a simulation does to its mesh.
struct Settings {
  double end_time = 1;
  int steps = 1;
  std::vector<MotionSpec> motions;
  Objective objective = Objective::balanced;
  Operations operations;

  double time_of(int step) const { return step == steps ? end_time : end_time * step / steps; }
};

}  // namespace curvale
