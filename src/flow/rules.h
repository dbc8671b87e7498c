#pragma once

#include <array>
#include <vector>

namespace curvale::flow {

/// A quadrature rule on the unit simplex, in barycentric coordinates.
struct Rule {
  std::vector<std::array<double, 4>> points;
  std::vector<double> weights;
};

/// Exact to that degree, with positive weights.
Rule simplex_rule(int dim, int degree);

/// The same for a line or a triangle, with points that every permutation of the corners maps onto
/// each other, so that both cells at a face have the same ones.
Rule symmetric_rule(int dim, int degree);

}  // namespace curvale::flow
