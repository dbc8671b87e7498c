#pragma once

#include "base/algebra/matrix.h"
#include "model/constraints/layers/shadows.h"
#include "model/constraints/layers/turning.h"
#include "model/geometry/geometry.h"

namespace curvale {

/// The bond of each node of a kept cell: the manifold that it slides on, `fixed_manifold` if a wall
/// or a body holds it, or `no_manifold`.
using Bonds = IdVector<NodeId, int>;

/// Returns the closest point to `point` that a node's bond allows. A node that is at its
/// `reference` position on a stationary wall stays there exactly.
template <int dim>
Point<dim> on_its_wall(const Geometry<dim>& geometry, int bond, const Point<dim>& reference,
                       const Point<dim>& point) {
  if (bond < 0 || (point == reference && geometry[bond].frame == still_frame)) return point;
  return geometry.project(bond, point).point;
}

/// The height of each column relative to its height in the input, which is at most one.
using ColumnScales = std::vector<double>;

/// Positions the vertices of columns from their feet. Each column rotates with the wall under it.
/// One in a wall that ends the layer leans along that, and its neighbours lean less and less.
template <int dim>
class ColumnCarrier {
 public:
  ColumnCarrier() = default;
  ColumnCarrier(const Mesh<dim>& mesh, std::span<const Column> columns, const Bonds& bonds,
                const NodePoints<dim>& reference);

  /// The vertices of a column that nothing else holds, and their base, which is the foot or the top
  /// of a rigid layer.
  struct Stack {
    int column;
    NodeId base;
    std::vector<NodeId> vertices;
    Turning<dim> turning;
    bool keeps_tilt = false;  ///< It stands free on a smooth part of a wall, along which it slides.
    Point<dim> excess_tilt = {};  ///< The reference has this much more tilt than the column is to.
    std::vector<int> ends = {};   ///< It leans with those of these that are near enough.

    Point<dim> direction(const NodePoints<dim>& points) const {
      return unit(points[vertices.front()] - points[base]);
    }
    Point<dim> tilt(const NodePoints<dim>& points) const;
  };

  /// Each stack comes after the one that contains its base.
  const std::vector<Stack>& stacks() const { return stacks_; }

  /// `reference` is a configuration in which all scales are one.
  ColumnScales scales(const NodePoints<dim>& reference, const NodePoints<dim>& points) const;

  void place(const NodePoints<dim>& reference, const Geometry<dim>& geometry, const Bonds& bonds,
             const ColumnScales& scales, NodePoints<dim>& points) const;

  /// From now on, `place` gives the columns their tilts and not those of the reference.
  void restore_tilts(std::span<const Column> columns, const NodePoints<dim>& reference);

  /// Returns the angle by which each column has yet to turn for that, if it has not been positioned
  /// since `points` became its reference.
  std::vector<double> pending_turns(const NodePoints<dim>& reference,
                                    const NodePoints<dim>& points) const;

  /// Gives the columns the leans that they need if `points` are to be their reference.
  void update_leans(const NodePoints<dim>& reference, const Geometry<dim>& geometry,
                    const Bonds& bonds, const NodePoints<dim>& points,
                    std::span<Column> columns) const;

 private:
  /// A column that lies in the wall which ends its layer, and so cannot rotate with its own.
  struct End {
    int column;
    NodeId first;  ///< The vertex above the foot.
    Turning<dim> turning;
    Point<dim> reference_lean;

    Point<dim> lean(const NodePoints<dim>& reference, const Geometry<dim>& geometry,
                    const Bonds& bonds, const NodePoints<dim>& points) const;
  };

  Point<dim> share_of(std::span<const Point<dim>> leans, const Stack& stack,
                      const NodePoints<dim>& reference, const NodePoints<dim>& points) const;
  void find_ends(std::span<const Column> columns, const Bonds& bonds,
                 const NodePoints<dim>& reference, const std::map<NodeId, Turning<dim>>& turnings);

  int column_count_ = 0;
  std::vector<End> ends_;
  std::vector<Stack> stacks_;
};

/// Positions the high-order nodes of kept cells from their vertices and from the walls.
///
/// A node of a layer moves with its shadow and with the columns around it. Any other node keeps its
/// offset from the straight-sided cell, rotated with the corners, and follows its face's boundary.
template <int dim>
class NodeCarrier {
 public:
  NodeCarrier() = default;
  NodeCarrier(const Mesh<dim>& mesh, std::span<const Column> columns, const Bonds& bonds);

  /// The vertices and the held nodes must already be in position. `foot_scales` holds the scale of
  /// the columns on each foot.
  void place(const NodePoints<dim>& reference, const Geometry<dim>& geometry, const Bonds& bonds,
             const IdVector<NodeId, double>& foot_scales, NodePoints<dim>& points) const;

 private:
  struct ShadowedNode {
    NodeId node;
    NodeId shadow;
    int row;  ///< The node's index in its cell's lattice.
  };

  struct ShadowedCell {
    LayerCell cell;
    const Matrix* from_corners;
    std::vector<ShadowedNode> nodes = {};
  };

  /// An edge, a face or a cell in which some nodes are blended from others.
  struct BlendedFace {
    CellShape shape;
    std::vector<NodeId> nodes;
    std::span<const int> followers;  ///< These are the inner nodes, or the ribs of a pyramid.
    const Matrix* weights;           ///< It has a row for each follower.
    std::vector<int> rows = {};      ///< Nothing else positions these followers.
  };

  void list_shadowed_nodes(const Mesh<dim>& mesh, const IdVector<NodeId, NodeId>& feet,
                           IdVector<NodeId, bool>& placed);
  void list_blended_faces(const Mesh<dim>& mesh, const IdVector<NodeId, NodeId>& feet,
                          IdVector<NodeId, bool>& placed);
  void list_turnings(const Mesh<dim>& mesh);

  struct Placing;

  int degree_ = 1;
  std::vector<Turning<dim>> turnings_;
  IdVector<NodeId, int> turning_of_;
  std::vector<BlendedFace> wall_faces_;  ///< These come first, since they hold the shadows.
  std::vector<ShadowedCell> shadowed_;
  std::vector<BlendedFace> other_faces_;
};

}  // namespace curvale
