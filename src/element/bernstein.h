#pragma once

#include <span>
#include <vector>

#include "algebra/matrix.h"
#include "element/lattice.h"

namespace curvale {

/// degree! / (index[0]! index[1]! ...), the factor of the Bernstein polynomial with that index.
double multinomial(const MultiIndex& index);

/// The Bernstein polynomials of a lattice at some points: a row a point, a column a polynomial.
Matrix bernstein_values(const Lattice& lattice, std::span<const Barycentric> points);

/// Splits polynomials in Bernstein form at the middle of an edge, by de Casteljau's algorithm.
class Bisector {
 public:
  explicit Bisector(const Lattice& lattice);

  /// For corners a < b: `whole` becomes the polynomial on the half that keeps corner `a`, and
  /// `other` the one on the half that keeps `b`. The midpoint takes the lost corner's number.
  void bisect(int a, int b, std::span<double> whole, std::span<double> other) const;

 private:
  /// For each edge, the rows of coefficients that run parallel to it, from `a` towards `b`.
  std::array<std::array<std::vector<std::vector<int>>, 4>, 4> rows_;
};

}  // namespace curvale
