#pragma once

namespace curvale {

/// Of a mesh, and so of a field.
constexpr int max_degree = 8;

}  // namespace curvale
