#pragma once

#include <span>

#include "quality/determinant.h"

namespace curvale {

/// Tries to prove that σ > 0 in a cell at every moment while its nodes move in straight lines.
///
/// σ is then a polynomial of degree dim in time. `moments` have it at dim + 1 evenly spaced times
/// from the start to the end, and `zero` is well above their round-off.
bool stays_positive(const DeterminantForm& form, std::span<const Piece> moments, double zero);

}  // namespace curvale
