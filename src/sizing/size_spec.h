#pragma once

#include <optional>
#include <string>

#include "core/located.h"

namespace curvale {

/// The sizes as the user gave them.
struct SizeSpec {
  /// In x, y, z and t. Without one, the input's sizes.
  std::optional<Located<std::string>> formula = {};
  double gradation = 0.5;
  int max_cells = 5'000'000;
};

}  // namespace curvale
