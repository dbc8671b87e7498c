#include "method/smooth/judged_shapes.h"
#include "mesh/element/shape_lattice.h"
#include "method/smooth/tuning.h"
#include "model/geometry/curved_face.h"

namespace curvale {
namespace {

/// Returns the vector from the middle of a pyramid's base to its apex.
template <int dim>
Point<dim> pyramid_axis(std::span<const Point<dim>> corners) {
  return corners[4] - 0.25 * (corners[0] + corners[1] + corners[2] + corners[3]);
}

/// The heights of a pyramid's apex and of the crest of its curved base, over the base's corners.
struct PyramidHeights {
  double apex = 0;
  double crest = 0;
};

template <int dim>
PyramidHeights heights_of(const Mesh<dim>& mesh, CellId pyramid, const NodePoints<dim>& points) {
  if constexpr (dim == 3) {
    const ShapeLattice& lattice = lattice_of(CellShape::pyramid, mesh.degree());
    const auto node = [&](int i) { return points[mesh.whole_nodes(pyramid)[i]]; };
    const auto corner = [&](int k) { return node(lattice.corners()[k]); };
    const Point<3> middle = 0.25 * (corner(0) + corner(1) + corner(2) + corner(3));
    const Point<3> up = unit(cross(corner(2) - corner(0), corner(3) - corner(1)));
    PyramidHeights heights{.apex = dot(corner(4) - middle, up)};
    for (const int i : lattice.nodes_on(CellShape::quadrilateral, std::array{0, 1, 2, 3}))
      heights.crest = std::max(heights.crest, dot(node(i) - middle, up));
    return heights;
  }
  return {};
}

/// Returns the distance from an apex to a wall above it, which may bulge between its vertices.
template <int dim>
double headroom(const Mesh<dim>& mesh, NodeId apex, const Point<dim>& up) {
  double least = infinity;
  for (const CellId cell : mesh.cells_at(apex)) {
    Face far;
    for (const NodeId vertex : mesh.corners(cell)) {
      if (vertex != apex) far.insert(vertex);
    }
    if (mesh.kept(cell) || !mesh.constrained(far)) continue;
    Barycentric weights{};
    const Point<dim> gap =
        CurvedFace<dim>(mesh, far.vertices()).nearest(mesh.point(apex), weights).point -
        mesh.point(apex);
    if (dot(gap, up) > smooth_tuning.overhead_cosine * norm(gap))
      least = std::min(least, norm(gap));
  }
  return least;
}

}  // namespace

template <int dim>
JudgedShapes<dim>::JudgedShapes(const Mesh<dim>& mesh, const KeptRegion<dim>& layers)
    : mesh_(mesh), layers_(layers) {
  const ColumnScales scales = layers.scales(mesh.points());
  if (std::ranges::all_of(scales, [](double scale) { return scale == 1; })) return;
  for (std::size_t c = 0; c < scales.size(); ++c) {
    const Column& column = layers.columns()[c];
    const Point<dim>& foot = mesh.point(column.foot);
    at_full_height_.try_emplace(column.foot, foot);
    for (const NodeId vertex : std::span(column.vertices).first(column.carried))
      at_full_height_[vertex] = foot + (1 / scales[c]) * (mesh.point(vertex) - foot);
  }
}

template <int dim>
std::vector<Point<dim>> JudgedShapes<dim>::present(CellId cell,
                                                   std::span<const NodeId> corners) const {
  const auto leader = [&](NodeId corner) { return layers_.leader(corner); };
  const auto is_in_column = [&](NodeId corner) { return at_full_height_.contains(corner); };
  const auto shares_column = [&](NodeId corner) {
    return std::ranges::count(corners, leader(corner), leader) > 1;
  };
  // A cell that only stands on the tops of columns is no part of their layer.
  const bool is_in_layer = mesh_.kept(cell) && std::ranges::all_of(corners, is_in_column) &&
                           std::ranges::any_of(corners, shares_column);
  std::vector<Point<dim>> points;
  points.reserve(corners.size());
  for (const NodeId corner : corners)
    points.push_back(is_in_layer ? at_full_height_.at(corner) : mesh_.point(corner));
  return points;
}

template <int dim>
std::vector<Point<dim>> JudgedShapes<dim>::aim(CellId cell, std::span<const NodeId> corners) const {
  if (!mesh_.kept(cell)) return {};
  std::vector<Point<dim>> points(mesh_.target(cell).begin(), mesh_.target(cell).end());
  if (mesh_.shape(cell) != CellShape::pyramid) return points;
  const NodeId apex = corners.back();
  double room = infinity;
  for (const CellId other : mesh_.cells_at(apex)) {
    for (const NodeId vertex : mesh_.corners(other)) {
      if (!contains(corners, vertex))
        room = std::min(room, norm(mesh_.point(vertex) - mesh_.point(apex)));
    }
  }
  const Point<dim> axis = pyramid_axis<dim>(points);
  const Point<dim> now = pyramid_axis<dim>(present(cell, corners));
  double reachable = std::max(norm(now), room);
  if (norm(now) < smooth_tuning.pressed_pyramid * norm(axis))
    reachable = std::min(reachable, (norm(now) + headroom(mesh_, apex, unit(now))) / 2);
  const double height = std::max(std::min(reachable, norm(axis)), least_height(cell));
  points.back() += (height / norm(axis) - 1) * axis;
  return points;
}

template <int dim>
double JudgedShapes<dim>::least_height(CellId pyramid) const {
  const PyramidHeights before = heights_of(mesh_, pyramid, layers_.reference());
  // A pyramid that was lower from the start has edges that are curved to suit.
  const double ratio = smooth_tuning.pyramid_crests * before.crest > before.apex
                           ? before.apex / before.crest
                           : smooth_tuning.pyramid_crests;
  return ratio * heights_of(mesh_, pyramid, mesh_.points()).crest;
}

template class JudgedShapes<2>;
template class JudgedShapes<3>;

}  // namespace curvale
