#include <numbers>

#include "support/checks.h"
#include "support/shapes.h"

namespace curvale::test {
namespace {

template <class>
class PathValidity : public testing::Test {};
TYPED_TEST_SUITE(PathValidity, Dimensions, );

/// From a bent cell to its image under a map of the first two coordinates, which is valid too.
template <int dim>
bool proved_on_the_way(const std::function<Point<2>(double, double)>& map) {
  const auto bent = [](Point<dim> p) {
    p[1] += 0.2 * p[0] * p[0];
    return p;
  };
  const Mesh<dim> start = single_cell<dim>(3, bent);
  const Mesh<dim> end = single_cell<dim>(3, [&](const Point<dim>& p) {
    Point<dim> point = bent(p);
    std::ranges::copy(map(point[0], point[1]).x, point.x.begin());
    return point;
  });
  const Inspector<dim> inspector(end.element());
  EXPECT_TRUE(inspector.invalid_cells(end).empty());
  return inspector.invalid_on_the_way(end, start.points(), end.cells()).empty();
}

// Along the chords of a turn, σ falls to cos²(angle / 2) halfway.
TYPED_TEST(PathValidity, AcceptsAnyTurnShortOfHalfACircle) {
  for (const double degrees : {0, 30, 100, 175, 180}) {
    const double sine = std::sin(degrees * std::numbers::pi / 180);
    const double cosine = std::cos(degrees * std::numbers::pi / 180);
    EXPECT_EQ(proved_on_the_way<TypeParam::value>([&](double x, double y) {
                return Point<2>{{cosine * x - sine * y, sine * x + cosine * y}};
              }),
              degrees < 180)
        << degrees;
  }
}

// σ is (1 - t / 0.40) (1 - t / 0.45), and so is positive at every sixth of the way.
TYPED_TEST(PathValidity, CatchesAnInversionBetweenTheMomentsThatItSamples) {
  EXPECT_FALSE(proved_on_the_way<TypeParam::value>([](double x, double y) {
    return Point<2>{{(1 - 1 / 0.40) * x, (1 - 1 / 0.45) * y}};
  }));
}

}  // namespace
}  // namespace curvale::test
