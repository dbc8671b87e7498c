#include "mesh/point_tree.h"

#include <boost/geometry/algorithms/comparable_distance.hpp>
#include <boost/geometry/algorithms/covered_by.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <boost/iterator/function_output_iterator.hpp>

namespace curvale {
namespace {

namespace bg = boost::geometry;
using Place = bg::model::point<double, 3, bg::cs::cartesian>;
using Entry = std::pair<Place, int>;

template <int dim>
Place to_place(const Point<dim>& point) {
  const Point<3> full = resized<3>(point);
  return {full[0], full[1], full[2]};
}

}  // namespace

template <int dim>
struct PointTree<dim>::Tree {
  bg::index::rtree<Entry, bg::index::quadratic<8>> entries;

  template <class Predicate>
  std::vector<int> find(const Predicate& predicate) const {
    std::vector<int> found;
    entries.query(predicate, boost::make_function_output_iterator(
                                 [&](const Entry& entry) { found.push_back(entry.second); }));
    return found;
  }
};

template <int dim>
PointTree<dim>::PointTree(std::span<const Point<dim>> points) {
  std::vector<Entry> entries(points.size());
  for (int i = 0; i < std::ssize(points); ++i) entries[i] = {to_place(points[i]), i};
  tree_ = std::make_shared<Tree>(Tree{{entries.begin(), entries.end()}});
}

template <int dim>
std::vector<int> PointTree<dim>::nearest(const Point<dim>& point, int count) const {
  return tree_->find(bg::index::nearest(to_place(point), count));
}

template <int dim>
std::vector<int> PointTree<dim>::within(const Point<dim>& point, double distance) const {
  Point<dim> diagonal;
  diagonal.x.fill(distance);
  return tree_->find(bg::index::covered_by(
      bg::model::box<Place>(to_place(point - diagonal), to_place(point + diagonal))));
}

template class PointTree<2>;
template class PointTree<3>;

}  // namespace curvale
