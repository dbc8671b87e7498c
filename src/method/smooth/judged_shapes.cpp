#include "method/smooth/judged_shapes.h"

#include "method/smooth/pyramid_aim.h"

namespace curvale {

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
std::vector<Point<dim>> JudgedShapes<dim>::aim(
    CellId cell, [[maybe_unused]] std::span<const Point<dim>> present) const {
  if (!mesh_.kept(cell)) return {};
  if constexpr (dim == 3) {
    if (mesh_.shape(cell) == CellShape::pyramid)
      return pyramid_aim(mesh_, cell, present, layers_.reference());
  }
  return {mesh_.target(cell).begin(), mesh_.target(cell).end()};
}

template class JudgedShapes<2>;
template class JudgedShapes<3>;

}  // namespace curvale
