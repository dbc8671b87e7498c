#include "quality/determinant.h"

#include "core/point.h"

namespace curvale {

DeterminantForm::Terms::Terms(const Lattice& lattice, int full_degree) {
  for (const MultiIndex& index : lattice) {
    codes.push_back(Lattice::code(index, full_degree));
    multinomials.push_back(multinomial(index));
  }
}

DeterminantForm::DeterminantForm(const Element& element)
    : lattice_(element.dim(), element.dim() * (element.degree() - 1)),
      bisector_(lattice_),
      entry_(element.basis().derivative_lattice(), lattice_.degree()),
      minor_(Lattice(element.dim(), 2 * (element.degree() - 1)), lattice_.degree()),
      full_(lattice_, lattice_.degree()) {}

Piece DeterminantForm::expand(const Matrix& jacobian) const {
  const int dim = lattice_.dim();
  const int count = jacobian.columns();
  // In 2D the rows lie in the plane, and σ is the third component of their cross product.
  std::vector<std::array<Point<3>, 3>> rows(count);
  for (int m = 0; m < count; ++m) {
    for (int e = 0; e < dim * dim; ++e) {
      rows[m][e / dim][e % dim] = entry_.multinomials[m] * jacobian(e, m);
    }
  }
  std::vector<Point<3>> minors(minor_.codes.back() + 1);
  for (int m = 0; m < count; ++m) {
    for (int n = 0; n < count; ++n) {
      minors[entry_.codes[m] + entry_.codes[n]] += cross(rows[m][0], rows[n][1]);
    }
  }
  std::vector<double> sums(full_.codes.back() + 1);
  for (const int code : minor_.codes) {
    const Point<3> minor = minors[code];
    if (dim == 2) sums[code] = minor[2];
    for (int m = 0; dim == 3 && m < count; ++m)
      sums[code + entry_.codes[m]] += dot(minor, rows[m][2]);
  }

  Piece piece{{}, std::vector<double>(lattice_.size())};
  for (int k = 0; k <= dim; ++k) piece.corners[k][k] = 1;
  for (int i = 0; i < lattice_.size(); ++i) {
    piece.coefficients[i] = sums[full_.codes[i]] / full_.multinomials[i];
  }
  return piece;
}

Piece DeterminantForm::bisect(Piece& piece) const {
  // Distances between barycentric coordinates are proportional to those on the ideal simplex.
  int a = 0;
  int b = 1;
  double longest = 0;
  for (int i = 0; i < corner_count(); ++i) {
    for (int j = i + 1; j < corner_count(); ++j) {
      const double length = squared_norm(Point<4>{piece.corners[i]} - Point<4>{piece.corners[j]});
      if (length <= longest) continue;
      longest = length;
      a = i;
      b = j;
    }
  }
  Piece other = piece;
  bisector_.bisect(a, b, piece.coefficients, other.coefficients);
  piece.corners[b] = (0.5 * (Point<4>{piece.corners[a]} + Point<4>{piece.corners[b]})).x;
  other.corners[a] = piece.corners[b];
  return other;
}

}  // namespace curvale
