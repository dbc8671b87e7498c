#pragma once

#include <string>
#include <vector>

#include "motion/motion_spec.h"

namespace curvale::test {

inline MotionSpec translation(const std::string& group,
                              const std::vector<std::string>& components) {
  MotionSpec spec;
  spec.groups = {{group}, "motion of " + group};
  spec.translation = {{}, "translation"};
  for (const std::string& text : components)
    spec.translation->value.push_back({text, "translation"});
  return spec;
}

/// About the origin, and in 3D about the z axis.
inline MotionSpec rotation(int dim, const std::string& group, const std::string& degrees) {
  MotionSpec spec;
  spec.groups = {{group}, "motion of " + group};
  spec.rotation = {
      {std::vector<double>(dim), "center"}, {std::nullopt, "axis"}, {degrees, "degrees"}};
  if (dim == 3) spec.rotation->axis.value = {0, 0, 1};
  return spec;
}

}  // namespace curvale::test
