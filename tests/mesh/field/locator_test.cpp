#include "mesh/field/locator.h"

#include "mesh/field/flat_locator.h"
#include "support/grids.h"

namespace curvale::test {
namespace {

template <int dim>
Point<dim> bent_and_shifted(Point<dim> p, double shift) {
  p[dim - 1] += 0.4 * p[0] * p[0];
  p[0] += shift;
  return p;
}

/// Two copies of a bent unit simplex, three units apart along x.
template <class Dimension, int dim = Dimension::value>
class Locating : public testing::Test {
 protected:
  static Matrix cell_at(double shift) {
    return coordinates_of(
        single_cell<dim>(3, [&](const Point<dim>& p) { return bent_and_shifted(p, shift); }),
        CellId{0});
  }

  static Point<dim> reference_of(const Location& location) {
    return point_at<dim>(location.barycentric[1], location.barycentric[dim],
                         location.barycentric[2]);
  }

  Element element{dim, 3};
  Locator<dim> locator{element, std::array{cell_at(0), cell_at(3)}};
};
TYPED_TEST_SUITE(Locating, Dimensions, );

TYPED_TEST(Locating, InvertsTheMapOfTheCellThatHoldsThePoint) {
  constexpr int dim = TypeParam::value;
  // The last of these lies outside the straight cell on the same corners.
  for (const Point<dim>& reference :
       {point_at<dim>(0.2, 0.3, 0.1), point_at<dim>(1, 0), point_at<dim>(0.5, 0.01, 0.2)}) {
    for (const int cell : {0, 1}) {
      const Location found =
          this->locator.locate(bent_and_shifted(reference, 3 * cell), std::array{0, 1});
      EXPECT_TRUE(found.found);
      EXPECT_EQ(found.cell, cell);
      EXPECT_TRUE(is_near(this->reference_of(found), reference));
    }
  }
}

TYPED_TEST(Locating, ExtrapolatesALittleBeyondTheNearestCell) {
  constexpr int dim = TypeParam::value;
  const Point<dim> reference = point_at<dim>(0.5, -0.05, 0.2);
  const Location found = this->locator.locate(bent_and_shifted(reference, 3), std::array{0, 1});
  EXPECT_EQ(found.cell, 1);
  EXPECT_TRUE(is_near(this->reference_of(found), reference));
}

TYPED_TEST(Locating, StaysNearACandidateForAPointFarFromIt) {
  constexpr int dim = TypeParam::value;
  const Location found = this->locator.locate(point_at<dim>(3.2, 0.3, 0.1), std::array{0});
  EXPECT_EQ(found.cell, 0);
  EXPECT_NEAR(std::ranges::min(found.barycentric), -0.25, 0.25);
}

TEST(Locator, FailsInAnInvertedCell) {
  const Mesh<2> mirrored = single_cell<2>(1, [](const Point<2>& p) {
    return Point<2>{{p[1], p[0]}};
  });
  const Locator<2> locator(mirrored.element(), std::array{coordinates_of(mirrored, CellId{0})});
  EXPECT_FALSE(locator.locate({{0.2, 0.2}}, std::array{0}).found);
}

TEST(LocateInLayer, FindsThePointsOfAMergedColumnInTheTwoOldOnes) {
  const auto quadrilateral = [](double left, double right) {
    return std::vector<Point<4>>{
        {{left, 0, 0, 0}}, {{right, 0, 0, 0}}, {{right, 0, 0, 1}}, {{left, 0, 0, 1}}};
  };
  Replacement merge;
  merge.old_flat_corners = {quadrilateral(0, 1), quadrilateral(1, 4)};
  merge.flat_corners = {quadrilateral(0, 4)};
  Matrix points(2, 2);
  std::ranges::copy(std::array{0.125, 0.3}, points.row(0));
  std::ranges::copy(std::array{0.5, 0.9}, points.row(1));
  const std::vector<Location> found =
      locate_in_layer<2>(merge, 0, CellShape::quadrilateral, points, std::array{0, 1});
  EXPECT_EQ(found[0].cell, 0);
  EXPECT_TRUE(is_near<2>({{found[0].barycentric[1], found[0].barycentric[2]}}, {{0.5, 0.3}}));
  EXPECT_EQ(found[1].cell, 1);
  EXPECT_TRUE(is_near<2>({{found[1].barycentric[1], found[1].barycentric[2]}}, {{1.0 / 3, 0.9}}));
}

TEST(LocateInLayer, KeepsToItsOwnSideOfASharpRidge) {
  // The old walls meet at the origin at 27 degrees, so the second holds a closest point too.
  const auto over = [](double x, double y) {
    return std::vector<Point<4>>{{{0, 0, 0, 0}}, {{x, y, 0, 0}}, {{x, y, 0, 1}}, {{0, 0, 0, 1}}};
  };
  Replacement split;
  split.old_flat_corners = {over(2, 1), over(4, 0)};
  split.flat_corners = {over(2, 0)};
  Matrix points(1, 2);
  std::ranges::copy(std::array{0.5, 0.4}, points.row(0));
  const Location found =
      locate_in_layer<2>(split, 0, CellShape::quadrilateral, points, std::array{0, 1})[0];
  EXPECT_EQ(found.cell, 1);
  EXPECT_TRUE(is_near<2>({{found.barycentric[1], found.barycentric[2]}}, {{0.25, 0.4}}));
}

}  // namespace
}  // namespace curvale::test
