#pragma once

#include <algorithm>
#include <optional>
#include <set>

#include "mesh/topology/box_tree.h"
#include "mesh/topology/mesh.h"
#include "mesh/topology/point_tree.h"
#include "model/geometry/geometry.h"

namespace curvale {

/// One side of a facet that bounds unfrozen cells, on a boundary, an interface or a layer's top.
template <int dim>
struct WallSide {
  Face face;
  int manifold;
  Point<dim> normal;  ///< The unit normal into those cells.
  double size;        ///< The length of the longest edge.
  bool is_layer_top = false;
  bool has_back = false;  ///< The face has another side, as on an interface.
};

/// The closest point on a wall that faces a given point.
template <int dim>
struct WallPoint {
  WallSide<dim> facet;
  Point<dim> place;
  double distance;  ///< The distance is negative if the point is behind the wall.
};

/// A vertex on a wall, as the cells on one side see it.
template <int dim>
struct WallVertex {
  NodeId vertex;
  Point<dim> normal;    ///< The mean normal of its facets.
  WallSide<dim> facet;  ///< One of those facets, which slides if any does.
};

/// Says whether a search ends at the top of a layer, or goes through it to the wall below.
enum class LayerTops { opaque, transparent };

/// Finds the walls that face each other across the cells. It is valid until a node moves.
template <int dim>
class Walls {
 public:
  /// The mesh and the geometry must outlive this.
  Walls(const Mesh<dim>& mesh, const Geometry<dim>& geometry, LayerTops tops = LayerTops::opaque);

  const std::vector<WallSide<dim>>& facets() const { return facets_; }
  const std::vector<WallVertex<dim>>& vertices() const { return vertices_; }

  /// Says whether a search may end on a facet, at its closest point.
  using Filter = std::function<bool(const WallSide<dim>&, const Point<dim>&)>;

  /// Searches from a wall's point with that normal, up to `reach` ahead and `depth` behind. With a
  /// depth, a point of an interface finds its own back unless `accepts` leaves that out.
  std::optional<WallPoint<dim>> facing(const Point<dim>& point, const Point<dim>& normal,
                                       double reach, double depth = 0, const Filter& accepts = {});

  /// Returns the point of a facet that is nearest to a facing wall, and the closest point on that.
  std::optional<std::pair<Point<dim>, WallPoint<dim>>> narrowest(const WallSide<dim>& facet,
                                                                 double reach);

  /// Returns true if the manifolds of two facets meet at a sharp angle somewhere. That corner may
  /// wander, and the vertices that it passes are then in no contact.
  bool form_wedge(const WallSide<dim>& one, const WallSide<dim>& other) const {
    return wedge_manifolds_.contains({one.manifold, other.manifold});
  }

  /// Returns the distance to the nearest vertex at which two facing walls meet, or infinity.
  double distance_from_wedge(const Point<dim>& point) const;

 private:
  void add_vertex(NodeId vertex, std::span<const int> facets);
  void index_facets();
  /// Does the search of `facing`, with every facet taken as flat.
  std::optional<WallPoint<dim>> nearest_flat(const Point<dim>& point, const Point<dim>& normal,
                                             double reach, double depth, const Filter& accepts);
  Point<dim> on_curved_wall(const WallSide<dim>& facet, const Point<dim>& point,
                            const Point<dim>& on_flat) const;

  const Mesh<dim>* mesh_;
  const Geometry<dim>* geometry_;
  std::vector<WallSide<dim>> facets_;
  std::vector<WallVertex<dim>> vertices_;
  std::vector<Point<dim>> wedges_;
  std::set<std::pair<int, int>> wedge_manifolds_;
  std::optional<PointTree<dim>> wedge_tree_;
  std::vector<double> bulges_;  ///< Each facet's bulge. The first search makes these and the tree.
  std::optional<BoxTree<dim>> tree_;
};

/// Returns the size wanted at a vertex along a unit vector, ignoring gaps. Zero stands for none.
template <int dim>
using SizeAlong = std::function<double(NodeId, const Point<dim>&)>;

/// The span from a vertex of one wall to the wall that faces it.
template <int dim>
struct Gap {
  WallVertex<dim> from;
  Point<dim> start;  ///< That vertex, or another point of its facet.
  WallPoint<dim> to;
  double width;  ///< The distance to plan for: more in a wedge, and less ahead of an approach.
};

/// Returns the gaps that are too narrow for that many cells of the wanted size.
template <int dim>
std::vector<Gap<dim>> find_gaps(const Mesh<dim>& mesh, Walls<dim>& walls,
                                const SizeAlong<dim>& size, int cells);

template <int dim>
Point<dim> nearest_on_segment(const Point<dim>& a, const Point<dim>& b, const Point<dim>& point) {
  const double square = squared_norm(b - a);
  return square > 0 ? a + std::clamp(dot(point - a, b - a) / square, 0.0, 1.0) * (b - a) : a;
}

}  // namespace curvale
