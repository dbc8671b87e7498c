#pragma once

#include <optional>

#include "quality/determinant.h"

namespace curvale {

/// Tries to prove that σ > 0 everywhere in a cell, given `CellJacobian::coefficients()`.
///
/// Returns nothing if it is proved. Otherwise returns a point where σ is not positive, or is so
/// near zero that round-off or the budget of subdivisions cannot tell.
std::optional<Barycentric> find_inversion(const DeterminantForm& form, const Matrix& jacobian);

/// min σ / max |σ| over a cell, to within 0.5%: negative for an inverted cell.
///
/// When the ratio is certain to be above `enough`, some number between the two is returned
/// instead, which makes the search for a mesh's least ratio cheap.
double jacobian_ratio(const DeterminantForm& form, const Matrix& jacobian, double enough = 1);

}  // namespace curvale
