#pragma once

#include <array>

namespace curvale {

/// A point or a vector. In 2D the third component is zero, or is ignored.
using Vector3 = std::array<double, 3>;

}  // namespace curvale
