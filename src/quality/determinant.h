#pragma once

#include <vector>

#include "algebra/matrix.h"
#include "element/bernstein.h"
#include "element/element.h"

namespace curvale {

/// The determinant of a cell's Jacobian on a part of the cell, in Bernstein form. Its values lie
/// between its least and largest coefficients, and equal the coefficients at the corners.
struct Piece {
  std::array<Barycentric, 4> corners{};
  std::vector<double> coefficients;
};

/// Builds and subdivides the Bernstein form of σ = det F.
class DeterminantForm {
 public:
  explicit DeterminantForm(const Element& element);

  /// σ on the whole cell, from `CellJacobian::coefficients()`. The polynomials are multiplied out
  /// term by term, which unlike interpolation stays accurate at any degree.
  Piece expand(const Matrix& jacobian) const;

  /// Cuts the longest edge. `piece` becomes one half, and the other is returned.
  Piece bisect(Piece& piece) const;

  int corner_count() const { return lattice_.dim() + 1; }
  double at_corner(const Piece& piece, int k) const {
    return piece.coefficients[lattice_.corner(k)];
  }

 private:
  /// The terms of one degree as monomials in the barycentric coordinates.
  struct Terms {
    Terms(const Lattice& lattice, int full_degree);
    std::vector<int> codes;  ///< The code of a product is the sum of its factors' codes.
    std::vector<double> multinomials;
  };

  Lattice lattice_;
  Bisector bisector_;
  Terms entry_;
  Terms minor_;
  Terms full_;
};

}  // namespace curvale
