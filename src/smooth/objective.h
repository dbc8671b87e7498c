#pragma once

#include <curvale/mesh_options.h>

namespace curvale {

/// The smoother minimises the sum over the cells of energy^cost_power, which leans on the worst.
constexpr int cost_power = 2;

}  // namespace curvale
