#include "model/proximity/walls.h"
#include "model/sizing/gap_sizes.h"

#include "support/grids.h"

namespace curvale::test {
namespace {

/// A channel of length 1.2 between a floor and a lid that are 0.2 apart.
template <class Dimension, int dim = Dimension::value>
class NarrowChannel : public testing::Test {
 protected:
  static SizeAlong<dim> uniform(double size) {
    return [size](NodeId /*vertex*/, const Point<dim>& /*direction*/) { return size; };
  }

  std::vector<Gap<dim>> gaps(double size, int cells) {
    return find_gaps<dim>(mesh, channel, uniform(size), cells);
  }

  Mesh<dim> mesh = stacked_grid<dim>(1, 0.3, {0, 0.05, 0.1, 0.15, 0.2});
  Geometry<dim> geometry;
  Walls<dim> channel{mesh, geometry};
  Point<dim> up = point_at<dim>(0, 1);
  NodeId mid_floor = vertex_near(mesh, point_at<dim>(0.6, 0, 0.6));
};
TYPED_TEST_SUITE(NarrowChannel, Dimensions, );

TYPED_TEST(NarrowChannel, HasWallsWhoseNormalsPointIntoIt) {
  constexpr int dim = TypeParam::value;
  EXPECT_EQ(this->channel.facets().size(), dim == 2 ? 4 * 4 : 12 * 16);
  for (const WallSide<dim>& facet : this->channel.facets()) {
    const Point<dim> to_centre = point_at<dim>(0.6, 0.1, 0.6) - this->mesh.point(facet.face[0]);
    EXPECT_NEAR(dot(facet.normal, to_centre), facet.normal[dim - 1] == 0 ? 0.6 : 0.1, 1e-14);
  }
  EXPECT_EQ(this->channel.vertices().size(), power<dim>(5) - power<dim>(3));
  EXPECT_EQ(this->channel.distance_from_wedge({}), infinity);
}

TYPED_TEST(NarrowChannel, ShowsTheFloorTheLidWithinReach) {
  constexpr int dim = TypeParam::value;
  const Point<dim> start = point_at<dim>(0.5, 0, 0.4);
  const WallPoint<dim> found = this->channel.facing(start, this->up, 1).value();
  EXPECT_TRUE(is_near(found.place, point_at<dim>(0.5, 0.2, 0.4)));
  EXPECT_TRUE(is_near(found.facet.normal, -1 * this->up));
  EXPECT_NEAR(found.distance, 0.2, 1e-12);
  EXPECT_FALSE(this->channel.facing(start, this->up, 0.19));
}

TYPED_TEST(NarrowChannel, GivesAPointBehindTheLidANegativeDistance) {
  constexpr int dim = TypeParam::value;
  const Point<dim> beyond = point_at<dim>(0.5, 0.25, 0.4);
  EXPECT_NEAR(this->channel.facing(beyond, this->up, 1, 0.1).value().distance, -0.05, 1e-12);
  EXPECT_FALSE(this->channel.facing(beyond, this->up, 1, 0.04));
}

TYPED_TEST(NarrowChannel, IsAGapOnlyIfTheWantedCellsDoNotFitAcross) {
  EXPECT_THAT(this->gaps(0.2, 1), testing::IsEmpty());
  EXPECT_THAT(this->gaps(0.06, 3), testing::IsEmpty());
  EXPECT_THAT(this->gaps(0, 3), testing::IsEmpty());
  for (const auto& found : {this->gaps(0.4, 1), this->gaps(0.08, 3)}) {
    int from_mid_floor = 0;
    for (const auto& gap : found) {
      EXPECT_NEAR(gap.width, 0.2, 1e-12);
      EXPECT_NEAR(norm(gap.to.place - gap.start), 0.2, 1e-12);
      from_mid_floor += gap.from.vertex == this->mid_floor ? 1 : 0;
    }
    EXPECT_EQ(from_mid_floor, 1);
  }
}

TYPED_TEST(NarrowChannel, AsksForCellsOfAboutItsWidth) {
  constexpr int dim = TypeParam::value;
  const std::vector<GapSize<dim>> sizes =
      sizes_in_gaps<dim>(this->mesh, this->gaps(0.5, 1), this->uniform(0.5), 1);
  const auto found = std::ranges::find(sizes, this->mid_floor, &GapSize<dim>::vertex);
  ASSERT_NE(found, sizes.end());
  EXPECT_NEAR(std::abs(dot(found->direction, this->up)), 1, 1e-12);
  EXPECT_NEAR(found->across, 0.2, 0.06);
  EXPECT_NEAR(found->along, found->across, 1e-12);
}

TEST(WallsOfAnInterface, FaceBothWays) {
  const Mesh<2> mesh = build_mesh<2>(halved_box_data(2, 4));
  const Geometry<2> geometry;
  Walls<2> sides(mesh, geometry);
  EXPECT_NEAR(sides.facing({{0.1, -0.7}}, {{0, 1}}, 3).value().distance, 0.7, 1e-12);
  EXPECT_NEAR(sides.facing({{0.1, 0.4}}, {{0, -1}}, 3).value().distance, 0.4, 1e-12);
}

// In 3D it is a saddle, whose facets lie on both sides of each other's planes.
TEST(WallsOfAnInterface, FormNoWedgeWhereItIsSmooth) {
  const auto has_wedge = []<int dim>(const Mesh<dim>& flat) {
    const Mesh<dim> mesh = deformed(flat, [](Point<dim> p) {
      p[dim - 1] += 0.15 * (p[0] * p[0] - (dim == 3 ? p[1] * p[1] : 0));
      return p;
    });
    const Geometry<dim> geometry;
    return Walls<dim>(mesh, geometry).distance_from_wedge({}) < infinity;
  };
  EXPECT_FALSE(has_wedge(build_mesh<2>(halved_box_data(2, 4))));
  EXPECT_FALSE(has_wedge(build_mesh<3>(halved_box_data(3, 4))));
}

// The lid is the parabola 0.2 + 0.1 (x - 1.3)², whose lowest point is no node.
TEST(WallsThatAreCurved, AreNarrowestBetweenTheirNodes) {
  const Mesh<2> mesh = deformed(stacked_grid<2>(2, 1, {0, 0.3, 0.6, 1}), [](const Point<2>& p) {
    return Point<2>{{p[0], p[1] * (0.2 + 0.1 * power<2>(p[0] - 1.3))}};
  });
  const Geometry<2> geometry;
  Walls<2> channel(mesh, geometry);
  const Face floor(vertex_near<2>(mesh, {{1, 0}}), vertex_near<2>(mesh, {{2, 0}}));
  const auto [start, end] =
      channel.narrowest(*std::ranges::find(channel.facets(), floor, &WallSide<2>::face), 1).value();
  EXPECT_TRUE(is_near(start, {{1.3, 0}}, 0.01));
  EXPECT_NEAR(end.distance, 0.2, 1e-5);
}

// The rhombus has sharp corners at (±2, 0), and blunt ones at (0, ±0.4).
TEST(WallsOfAWedge, DoNotAskForEverSmallerCellsAtItsTip) {
  const Mesh<2> mesh = deformed(box<2>(1, 16), [](const Point<2>& p) {
    return Point<2>{{p[0] + p[1], 0.2 * (p[1] - p[0])}};
  });
  const Geometry<2> geometry;
  Walls<2> rhombus(mesh, geometry);
  EXPECT_NEAR(rhombus.distance_from_wedge({{-1.5, 0}}), 0.5, 1e-12);
  EXPECT_NEAR(rhombus.distance_from_wedge({{0, 0.4}}), std::hypot(2, 0.4), 1e-12);
  const std::vector<Gap<2>> gaps = find_gaps<2>(
      mesh, rhombus, [](NodeId /*vertex*/, const Point<2>& /*direction*/) { return 0.3; }, 1);
  const Gap<2> nearest =
      std::ranges::min(gaps, {}, [](const Gap<2>& gap) { return gap.to.distance; });
  // The first vertex of a side is 1/8 along the axis from the tip, and 1/40 off it.
  EXPECT_NEAR(nearest.to.distance, 0.05 / std::hypot(1, 0.2), 1e-9);
  EXPECT_GT(nearest.width, 0.25);
}

}  // namespace
}  // namespace curvale::test
