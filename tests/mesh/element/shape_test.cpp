#include <gtest/gtest.h>

#include <cmath>
#include <numeric>

#include "mesh/element/lattice.h"
#include "mesh/element/shape_basis.h"
#include "mesh/element/shape_blend.h"

namespace curvale {
namespace {

using enum CellShape;

TEST(ShapeLattice, HasAsManyNodesAsGmshsCells) {
  EXPECT_EQ(lattice_of(quadrilateral, 4).size(), 25);
  EXPECT_EQ(lattice_of(prism, 3).size(), 40);
  EXPECT_EQ(lattice_of(pyramid, 2).size(), 14);
  EXPECT_EQ(lattice_of(pyramid, 8).size(), 285);
  EXPECT_EQ(lattice_of(hexahedron, 8).size(), 729);
}

TEST(ShapeLattice, OrdersASimplexAsItsOwnLatticeDoes) {
  const Lattice simplex(3, 5);
  for (int i = 0; i < simplex.size(); ++i)
    EXPECT_EQ(lattice_of(tetrahedron, 5)[i],
              (GridIndex{simplex[i][1], simplex[i][2], simplex[i][3]}));
}

TEST(ShapeRule, GivesTheVolumesOfTheReferenceCells) {
  for (const auto& [shape, volume] : {std::pair{triangle, 0.5},
                                      {quadrilateral, 1.0},
                                      {tetrahedron, 1.0 / 6},
                                      {pyramid, 1.0 / 3},
                                      {prism, 0.5},
                                      {hexahedron, 1.0}}) {
    const std::vector<double> weights = gauss_rule(shape, 2).weights;
    EXPECT_NEAR(std::accumulate(weights.begin(), weights.end(), 0.0), volume, 1e-14);
  }
}

// The base bulges by x (1 - x). At the height z an edge is over x = z / 2 or 1 - z / 2, and it
// takes the bulge there less z times the quarter under the apex.
TEST(ShapeBlend, BendsTheEdgesOfAPyramidWithItsBase) {
  for (const int degree : {2, 3, 5}) {
    const ShapeLattice& lattice = lattice_of(pyramid, degree);
    const ShapeBlend& blend = blend_of(pyramid, degree);
    ASSERT_EQ(blend.ribs.size(), 4 * (degree - 1));
    for (int row = 0; row < std::ssize(blend.ribs); ++row) {
      double bulge = 0;
      for (int j = 0; j < lattice.size(); ++j)
        bulge += blend.from_base(row, j) * lattice.point(j)[0] * (1 - lattice.point(j)[0]);
      const double z = lattice.point(blend.ribs[row])[2];
      EXPECT_NEAR(bulge, z * (1 - z) / 4, 1e-12);
    }
  }
}

TEST(ShapeBasis, ReproducesPolynomialsAndTheirGradients) {
  const Point<3> slope{{0.3, -0.7, 0.5}};
  for (const CellShape shape : {triangle, quadrilateral, tetrahedron, pyramid, prism, hexahedron}) {
    for (const int degree : {1, 2, 5}) {
      const ShapeBasis& basis = basis_of(shape, degree);
      const std::vector<Point<3>> points = gauss_rule(shape, 2).points;
      const auto apply = [&](const Matrix& table, int q) {
        double sum = 0;
        for (int i = 0; i < table.columns(); ++i)
          sum += table(q, i) * std::pow(1 + dot(slope, basis.lattice().point(i)), degree);
        return sum;
      };
      for (int q = 0; q < std::ssize(points); ++q) {
        const double base = 1 + dot(slope, points[q]);
        EXPECT_NEAR(apply(basis.values(points), q), std::pow(base, degree), 1e-11);
        for (int axis = 0; axis < topology_of(shape).dim; ++axis) {
          EXPECT_NEAR(apply(basis.derivatives(axis, points), q),
                      degree * slope[axis] * std::pow(base, degree - 1), 1e-10);
        }
      }
    }
  }
}

}  // namespace
}  // namespace curvale
