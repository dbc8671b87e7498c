#pragma once

namespace curvale {

enum class Objective {
  balanced,  ///< Distortion, and penalties on an uneven Jacobian within a cell.
  shape,     ///< Distortion alone, with only a barrier that keeps corners from inverting.
};

/// The smoother minimises the sum over the cells of energy^cost_power, which leans on the worst.
constexpr int cost_power = 2;

}  // namespace curvale
