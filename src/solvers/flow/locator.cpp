#include "solvers/flow/locator.h"

#include <boost/geometry/algorithms/disjoint.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/cartesian/disjoint_box_box.hpp>

#include "solvers/flow/tuning.h"

namespace curvale::flow {
namespace {

namespace geometry = boost::geometry;
using Corner = geometry::model::point<double, 3, geometry::cs::cartesian>;
using Box = geometry::model::box<Corner>;
using BoxedCell = std::pair<Box, int>;

Box box_between(const Eigen::Vector3d& low, const Eigen::Vector3d& high) {
  return {{low[0], low[1], low[2]}, {high[0], high[1], high[2]}};
}

}  // namespace

struct Locator::Tree {
  geometry::index::rtree<BoxedCell, geometry::index::quadratic<16>> boxes;
};

Locator::Locator(const Grid& grid) : grid_(grid), basis_(grid.mesh().dim(), grid.mesh().degree()) {
  std::vector<BoxedCell> boxes;
  for (int cell = 0; cell < grid.shared().own(); ++cell) {
    const Eigen::Matrix3Xd nodes = CellMap(grid, basis_, cell).nodes();
    const Eigen::Vector3d low = nodes.rowwise().minCoeff();
    const Eigen::Vector3d high = nodes.rowwise().maxCoeff();
    const Eigen::Vector3d bulge = tuning.location.max_bulge * (high - low);
    boxes.emplace_back(box_between(low - bulge, high + bulge), cell);
  }
  tree_ = std::make_unique<Tree>(Tree{{boxes.begin(), boxes.end()}});
}

Locator::~Locator() = default;

auto Locator::places(const Eigen::Vector3d& position, double min_depth) const
    -> std::vector<Place> {
  std::vector<BoxedCell> near;
  tree_->boxes.query(geometry::index::intersects(box_between(position, position)),
                     std::back_inserter(near));
  std::vector<Place> found;
  for (const auto& [box, cell] : near) {
    const std::optional<Eigen::Vector3d> point = CellMap(grid_, basis_, cell).invert(position);
    if (!point) continue;
    const double depth = std::min(1 - point->sum(), point->head(grid_.reference().dim).minCoeff());
    if (depth >= min_depth) found.push_back({cell, *point, depth});
  }
  return found;
}

}  // namespace curvale::flow
