#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "core/located.h"

namespace curvale {

/// A group's name or its number.
using GroupName = std::variant<std::string, int>;

struct RotationSpec {
  Located<std::vector<double>> center;
  Located<std::optional<std::vector<double>>> axis;
  Located<std::string> degrees;
};

/// One moving boundary as the user gave it, not yet checked against a mesh.
struct MotionSpec {
  Located<std::vector<GroupName>> groups;
  std::optional<RotationSpec> rotation;
  std::optional<Located<std::vector<Located<std::string>>>> translation;
};

}  // namespace curvale
