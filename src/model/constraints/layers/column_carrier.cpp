#include "mesh/topology/point_tree.h"
#include "mesh/topology/sharing.h"
#include "model/constraints/layers/carriers.h"

namespace curvale {

template <int dim>
ColumnCarrier<dim>::ColumnCarrier(const Mesh<dim>& mesh, std::span<const Column> columns,
                                  const Bonds& bonds, const NodePoints<dim>& reference)
    : column_count_(static_cast<int>(columns.size())) {
  const std::map<NodeId, Turning<dim>> turnings = wall_turnings(mesh, columns);
  IdVector<NodeId, NodeId> bases(mesh.node_capacity(), NodeId::none);
  for (int c = 0; c < column_count_; ++c) {
    Stack stack{.column = c,
                .base = columns[c].foot,
                .vertices = {},
                .turning = turnings.at(columns[c].foot)};
    stack.keeps_tilt = stack.turning.slides_on_surface && has_complete_star(mesh, stack.base) &&
                       bonds[columns[c].vertices.front()] == no_manifold;
    for (const NodeId vertex : std::span(columns[c].vertices).first(columns[c].carried)) {
      if (bonds[vertex] != fixed_manifold) {
        stack.vertices.push_back(vertex);
      } else if (stack.vertices.empty()) {
        stack.base = vertex;
      }
    }
    // Two columns may each hold the other's foot, but cannot both carry it.
    for (NodeId below = stack.base; below != NodeId::none; below = bases[below])
      std::erase(stack.vertices, below);
    for (const NodeId vertex : stack.vertices) bases[vertex] = stack.base;
    if (!stack.vertices.empty()) stacks_.push_back(std::move(stack));
  }
  std::ranges::stable_sort(stacks_, {}, [&](const Stack& stack) {
    int depth = 0;
    for (NodeId below = stack.base; bases[below] != NodeId::none; below = bases[below]) ++depth;
    return depth;
  });
  find_ends(columns, bonds, reference, turnings);
}

template <int dim>
void ColumnCarrier<dim>::find_ends(std::span<const Column> columns, const Bonds& bonds,
                                   const NodePoints<dim>& reference,
                                   const std::map<NodeId, Turning<dim>>& turnings) {
  std::vector<Point<dim>> feet;
  for (int c = 0; c < column_count_; ++c) {
    const Column& column = columns[c];
    if (bonds[column.vertices.front()] == no_manifold) continue;
    ends_.push_back(
        {c, column.vertices.front(), turnings.at(column.foot), resized<dim>(column.leans.of_end)});
    feet.push_back(reference[column.foot]);
  }
  if (ends_.empty()) return;
  const PointTree<dim> tree(feet);
  for (Stack& stack : stacks_) {
    if (stack.base != columns[stack.column].foot || bonds[stack.vertices.front()] != no_manifold)
      continue;
    const Point<dim> reach = reference[stack.vertices.back()] - reference[stack.base];
    for (const int e : tree.nearest(reference[stack.base], layer_tuning.leaning_ends)) {
      if (ends_[e].turning.vertex != stack.base &&
          dot(reach, reference[ends_[e].first] - feet[e]) > 0)
        stack.ends.push_back(e);
    }
  }
}

template <int dim>
Point<dim> ColumnCarrier<dim>::End::lean(const NodePoints<dim>& reference,
                                         const Geometry<dim>& geometry, const Bonds& bonds,
                                         const NodePoints<dim>& points) const {
  const NodeId foot = turning.vertex;
  const SmallMatrix<dim> turn = turning.between(reference, points);
  const Point<dim> edge = reference[first] - reference[foot];
  const Point<dim> turned = edge + turn * edge;
  const Point<dim> upright = reference[first] + (points[foot] - reference[foot] + (turned - edge));
  const Point<dim> held = bonds[first] == fixed_manifold
                              ? points[first]
                              : on_its_wall(geometry, bonds[first], reference[first], upright);
  const Point<dim> added = unit(turned + (held - upright)) - unit(turned);
  return reference_lean + turn * reference_lean +
         (norm(added) > layer_tuning.min_lean ? added : Point<dim>());
}

/// Returns the part of the ends' leans that a stack takes, which falls with its distance from them.
template <int dim>
Point<dim> ColumnCarrier<dim>::share_of(std::span<const Point<dim>> leans, const Stack& stack,
                                        const NodePoints<dim>& reference,
                                        const NodePoints<dim>& points) const {
  if (std::ranges::all_of(stack.ends, [&](int e) { return leans[e] == Point<dim>(); })) return {};
  const double range =
      layer_tuning.lean_range * norm(reference[stack.vertices.back()] - reference[stack.base]);
  double nearest = range;
  double weights = 0;
  Point<dim> sum;
  for (const int e : stack.ends) {
    const double distance = norm(points[ends_[e].turning.vertex] - points[stack.base]);
    if (distance >= range || distance == 0) continue;
    nearest = std::min(nearest, distance);
    weights += (range - distance) / distance;
    sum += ((range - distance) / distance) * leans[e];
  }
  return weights > 0 ? ((1 - nearest / range) / weights) * sum : sum;
}

template <int dim>
Point<dim> ColumnCarrier<dim>::Stack::tilt(const NodePoints<dim>& points) const {
  const Point<dim> own = direction(points);
  const Point<dim> normal = turning.normal(points);
  return dot(own, normal) < 0 ? own + normal : own - normal;
}

template <int dim>
void ColumnCarrier<dim>::restore_tilts(std::span<const Column> columns,
                                       const NodePoints<dim>& reference) {
  for (Stack& stack : stacks_) {
    const std::optional<Point<3>>& wanted = columns[stack.column].leans.tilt;
    if (!stack.keeps_tilt || !wanted) continue;
    const Point<dim> excess = stack.tilt(reference) - resized<dim>(*wanted);
    if (norm(excess) > layer_tuning.min_lean) stack.excess_tilt = excess;
  }
}

template <int dim>
std::vector<double> ColumnCarrier<dim>::pending_turns(const NodePoints<dim>& reference,
                                                      const NodePoints<dim>& points) const {
  std::vector<double> angles(column_count_);
  for (const Stack& stack : stacks_) {
    const double angle = norm(stack.excess_tilt);
    if (norm(stack.direction(points) - stack.direction(reference)) < angle / 2)
      angles[stack.column] = angle;
  }
  return angles;
}

template <int dim>
void ColumnCarrier<dim>::update_leans(const NodePoints<dim>& reference,
                                      const Geometry<dim>& geometry, const Bonds& bonds,
                                      const NodePoints<dim>& points,
                                      std::span<Column> columns) const {
  for (Column& column : columns) column.leans = {};
  for (const End& end : ends_)
    columns[end.column].leans.of_end = resized<3>(end.lean(reference, geometry, bonds, points));
  // A column may not have turned since the last operation.
  NodePoints<dim> placed = points;
  place(reference, geometry, bonds, scales(reference, points), placed);
  for (const Stack& stack : stacks_) {
    if (stack.keeps_tilt) columns[stack.column].leans.tilt = resized<3>(stack.tilt(placed));
  }
}

template <int dim>
ColumnScales ColumnCarrier<dim>::scales(const NodePoints<dim>& reference,
                                        const NodePoints<dim>& points) const {
  ColumnScales scales(column_count_, 1);
  for (const Stack& stack : stacks_) {
    const NodeId top = stack.vertices.back();
    const double scale =
        norm(points[top] - points[stack.base]) / norm(reference[top] - reference[stack.base]);
    if (scale < 1 - layer_tuning.scale_tolerance) scales[stack.column] = scale;
  }
  return scales;
}

template <int dim>
void ColumnCarrier<dim>::place(const NodePoints<dim>& reference, const Geometry<dim>& geometry,
                               const Bonds& bonds, const ColumnScales& scales,
                               NodePoints<dim>& points) const {
  std::vector<Point<dim>> leans(ends_.size());
  std::vector<Point<dim>> reference_leans(ends_.size());
  for (std::size_t e = 0; e < ends_.size(); ++e) {
    leans[e] = ends_[e].lean(reference, geometry, bonds, points);
    reference_leans[e] = ends_[e].reference_lean;
  }
  for (const Stack& stack : stacks_) {
    const SmallMatrix<dim> turn = stack.turning.between(reference, points);
    // The reference has a lean of its own, which must go when the ends stand upright again.
    const Point<dim> old_lean =
        stack.excess_tilt + share_of(reference_leans, stack, reference, reference);
    const Point<dim> lean =
        share_of(leans, stack, reference, points) - (old_lean + turn * old_lean);
    const double scale = scales[stack.column];
    const Point<dim>& base = points[stack.base];
    for (const NodeId vertex : stack.vertices) {
      const Point<dim> offset = reference[vertex] - reference[stack.base];
      // The point is computed as a shift, so that a layer on a stationary wall stays exactly.
      Point<dim> point = reference[vertex] + ((base - reference[stack.base]) +
                                              scale * (turn * offset) + (scale - 1) * offset);
      if (lean != Point<dim>()) point = base + norm(point - base) * unit(unit(point - base) + lean);
      if (bonds[vertex] >= 0 && point != reference[vertex]) {
        // The column leans along the wall that ends its layer, and keeps its length.
        const Point<dim> along = unit(geometry.project(bonds[vertex], point).point - base);
        point = base + scale * norm(offset) * along;
      }
      points[vertex] = on_its_wall(geometry, bonds[vertex], reference[vertex], point);
    }
  }
}

template class ColumnCarrier<2>;
template class ColumnCarrier<3>;

}  // namespace curvale
