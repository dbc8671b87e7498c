#include "mesh/element/shape_blend.h"

#include <algorithm>
#include <bit>
#include <numeric>

#include "mesh/element/built_once.h"
#include "mesh/element/element.h"

namespace curvale {
namespace {

std::vector<int> inner_nodes(const ShapeLattice& lattice) {
  std::vector<int> inner(lattice.size());
  std::iota(inner.begin(), inner.end(), 0);
  for (const CornerList& facet : topology_of(lattice.shape()).facets) {
    for (const int node : lattice.nodes_on(face_shape(facet.size()), facet))
      std::erase(inner, node);
  }
  return inner;
}

/// Returns a row for each small box of the lattice, with its mixed difference along all axes.
Matrix mixed_differences(const ShapeLattice& lattice) {
  const int dim = topology_of(lattice.shape()).dim;
  Matrix differences(lattice.size(), lattice.size());
  for (int i = 0; i < lattice.size(); ++i) {
    std::vector<int> box;
    for (unsigned corner = 0; corner < 1U << dim; ++corner) {
      GridIndex index = lattice[i];
      for (int axis = 0; axis < dim; ++axis) index[axis] += static_cast<int>(corner >> axis & 1U);
      box.push_back(std::ranges::max(index) <= lattice.degree() ? lattice.find(index) : -1);
    }
    if (std::ranges::min(box) < 0) continue;
    for (unsigned corner = 0; corner < box.size(); ++corner)
      differences(i, box[corner]) = std::popcount(corner) % 2 == 0 ? 1 : -1;
  }
  return differences;
}

/// Minimises those differences. On a quadrilateral or a hexahedron that is the transfinite
/// interpolation of Gordon and Hall, in which a bulge of one side fades evenly towards the other.
Matrix transfinite_blend(const ShapeLattice& lattice, const std::vector<int>& inner) {
  std::vector<int> all(lattice.size());
  std::iota(all.begin(), all.end(), 0);
  const Matrix differences = mixed_differences(lattice);
  const Matrix squares = transposed(differences) * differences;
  Matrix weights = solve_positive(submatrix(squares, inner, inner), submatrix(squares, inner, all));
  for (int i = 0; i < weights.rows(); ++i) {
    for (const int j : all) weights(i, j) = -weights(i, j);
    for (const int j : inner) weights(i, j) = 0;
  }
  return weights;
}

/// Lists the ribs of a pyramid. Each follows the point under it on a diagonal of the base, less its
/// share of the base's middle, since the apex stays where it is.
void blend_ribs(const ShapeLattice& lattice, ShapeBlend& blend) {
  const int degree = lattice.degree();
  const ShapeBasis& basis = basis_of(CellShape::quadrilateral, degree);
  const std::vector<int> base = lattice.nodes_on(CellShape::quadrilateral, std::array{0, 1, 2, 3});
  const Point<3> middle = lattice_of(CellShape::quadrilateral, 0).point(0);
  blend.from_base = Matrix(4 * (degree - 1), lattice.size());
  for (int k = 0; k < 4; ++k) {
    const std::vector<int> edge = lattice.nodes_on(CellShape::line, std::array{k, 4});
    const Point<3> corner = basis.lattice().point(basis.lattice().corner(k));
    for (int step = 1; step < degree; ++step) {
      const double rise = static_cast<double>(step) / degree;
      const Matrix values = basis.values(std::array{corner + rise * (middle - corner), middle});
      const int row = static_cast<int>(blend.ribs.size());
      for (int j = 0; j < std::ssize(base); ++j)
        blend.from_base(row, base[j]) = values(0, j) - rise * values(1, j);
      blend.ribs.push_back(edge[step]);
    }
  }
}

}  // namespace

ShapeBlend::ShapeBlend(CellShape shape, int degree)
    : inner(inner_nodes(lattice_of(shape, degree))) {
  const ShapeLattice& lattice = lattice_of(shape, degree);
  std::vector<int> all(lattice.size());
  std::iota(all.begin(), all.end(), 0);
  from_corners =
      submatrix(basis_of(shape, 1).values(lattice.points()), all, lattice_of(shape, 1).corners());
  if (shape == CellShape::pyramid) blend_ribs(lattice, *this);
  if (inner.empty()) return;
  from_rim = is_simplex(shape) ? blend_weights(Basis(topology_of(shape).dim, degree))
                               : transfinite_blend(lattice, inner);
}

const ShapeBlend& blend_of(CellShape shape, int degree) {
  return built_once<ShapeBlend>(shape, degree);
}

}  // namespace curvale
