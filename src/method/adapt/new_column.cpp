#include "method/adapt/new_column.h"

#include "mesh/topology/queries.h"
#include "model/constraints/tuning.h"

namespace curvale {
namespace {

/// Turns a vector by the least rotation that maps one line to another, given their unit directions.
template <int dim>
Point<dim> turned(const Point<dim>& vector, const Point<dim>& from, Point<dim> to) {
  if (dot(from, to) < 0) to = -1 * to;
  return vector + (2 * dot(from, vector)) * to -
         (dot(from + to, vector) / (1 + dot(from, to))) * (from + to);
}

/// The wall's edge between two columns, whose middle gets a third.
///
/// A column on the rim of the edge's manifold leans, since it also serves the wall beyond. The new
/// one may slide away from there, so it takes no more of that lean than it needs to keep clear.
template <int dim>
class ColumnSite {
 public:
  ColumnSite(const Mesh<dim>& mesh, const Geometry<dim>& geometry, const ColumnTable& table,
             std::array<int, 2> parents)
      : mesh_(mesh),
        geometry_(geometry),
        table_(table),
        parents_(parents),
        manifold_(mesh.wall_manifold_of(edge_at(0))),
        foot_(geometry.project(manifold_, edge_midpoint(mesh, edge_at(0)))) {
    const auto inner =
        std::ranges::find_if(parents, [&](int parent) { return !is_on_rim(parent); });
    if (inner != parents.end())
      inner_ = {*inner, geometry.project(manifold_, foot_of(*inner)).direction};
  }

  std::vector<Point<dim>> vertices() const {
    std::vector<Point<dim>> points{foot_.point};
    for (int level = 1; level <= table_.height(parents_[0]); ++level) {
      const double height =
          (norm(offset(parents_[0], level)) + norm(offset(parents_[1], level))) / 2;
      const Point<dim> point = foot_.point + height * direction(level);
      const int manifold = mesh_.wall_manifold_of(edge_at(level));
      points.push_back(manifold < 0 ? point : geometry_.project(manifold, point).point);
    }
    return points;
  }

 private:
  /// A parent that is not on the rim, with the normal or the tangent of the wall at its foot.
  struct InnerParent {
    int column;
    Point<dim> wall_direction;
  };

  Face edge_at(int level) const {
    return {table_.at(parents_[0], level), table_.at(parents_[1], level)};
  }
  const Point<dim>& foot_of(int column) const { return mesh_.point(table_[column].foot); }
  Point<dim> offset(int column, int level) const {
    return mesh_.point(table_.at(column, level)) - foot_of(column);
  }
  int manifold_at(int column, int level) const {
    return mesh_.wall_manifold_of(Face(std::array{table_.at(column, level)}));
  }
  bool is_on_rim(int column) const { return manifold_at(column, 0) != manifold_; }

  Point<dim> direction(int level) const {
    const Point<dim> mean = unit(offset(parents_[0], level) + offset(parents_[1], level));
    if (!is_on_rim(parents_[0]) && !is_on_rim(parents_[1])) return mean;
    const Point<dim> own = upright_direction(level, mean);
    Point<dim> sum = own;
    for (const int parent : parents_) {
      if (is_on_rim(parent))
        sum += share_of_lean(parent, own) * (unit(offset(parent, level)) - own);
    }
    return unit(sum);
  }

  /// Returns the direction that a column would have here if the rim were far away.
  Point<dim> upright_direction(int level, const Point<dim>& mean) const {
    if (inner_)
      return turned(unit(offset(inner_->column, level)), inner_->wall_direction, foot_.direction);
    const Point<dim> along = dot(mean, foot_.direction) * foot_.direction;
    return unit(geometry_[manifold_].curve ? mean - along : along);
  }

  /// The share of an end of the layer is the one that `ColumnCarrier` takes back when that stands
  /// upright again. A column on a convex ridge leans away, and needs no room.
  double share_of_lean(int parent, const Point<dim>& upright) const {
    const Point<dim> reach = offset(parent, table_[parent].carried);
    const Point<dim> apart = foot_.point - foot_of(parent);
    const bool is_end = manifold_at(parent, /*level=*/1) != no_manifold;
    if (!is_end && dot(unit(reach) - upright, apart) <= 0) return 0;
    return std::clamp(1 - norm(apart) / (layer_tuning.lean_range * norm(reach)), 0.0, 0.5);
  }

  const Mesh<dim>& mesh_;
  const Geometry<dim>& geometry_;
  const ColumnTable& table_;
  std::array<int, 2> parents_;
  int manifold_;
  ClosestPoint<dim> foot_;
  std::optional<InnerParent> inner_;
};

}  // namespace

template <int dim>
std::vector<Point<dim>> column_between(const Mesh<dim>& mesh, const Geometry<dim>& geometry,
                                       const ColumnTable& table, int a, int b) {
  return ColumnSite<dim>(mesh, geometry, table, {a, b}).vertices();
}

CURVALE_INSTANTIATE(column_between);

}  // namespace curvale
