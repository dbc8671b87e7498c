#include "model/constraints/layers/clearance.h"

#include <unordered_map>

#include "mesh/topology/box_tree.h"
#include "mesh/topology/id_set.h"
#include "model/constraints/layers/wall_facet.h"
#include "model/constraints/periodic_sides.h"
#include "model/constraints/tuning.h"
#include "model/geometry/curved_face.h"

namespace curvale {
namespace {

/// Rises from zero at `low` to one at `high`.
double ramp(double value, double low, double high) {
  return std::clamp((value - low) / (high - low), 0.0, 1.0);
}

/// Finds the *demand* on each column: the fraction of a gap that the layers in it would fill.
///
/// For a point of one wall and its closest point on another, that is the difference of the layers'
/// reaches along the line between them, over its length.
template <int dim>
class Clearance {
 public:
  Clearance(const Mesh<dim>& mesh, std::span<const Column> columns,
            std::span<const Point<dim>> reaches)
      : mesh_(mesh),
        columns_(columns),
        reaches_(reaches),
        in_column_(mesh.node_capacity()),
        demands_(columns.size()) {
    for (int c = 0; c < std::ssize(columns); ++c) {
      vertices_[columns[c].foot].columns.push_back(c);
      for (const NodeId vertex : columns[c].vertices) in_column_.insert(vertex);
    }
    for (const WallFacet<dim>& facet : wall_facets(mesh, Interfaces::all)) add_side(facet);
    find_gaps();
    for_each_wall_edge([&](int a, int b, const Point<dim>& edge) {
      const double demand = dot(edge, reaches_[a] - reaches_[b]) / squared_norm(edge);
      for (const int c : {a, b}) demands_[c] = std::max(demands_[c], demand);
    });
  }

  std::vector<double> room() const {
    std::vector<double> all = demands_;
    for (double& own : all)
      own = layer_tuning.filled_fraction / std::max(own, layer_tuning.filled_fraction);
    return all;
  }

  void even_out(std::vector<double>& scales) const {
    if (scales.empty() || std::ranges::min(scales) == 1) return;
    std::vector<std::tuple<int, int, double>> steps = ties();
    for_each_wall_edge([&](int a, int b, const Point<dim>& edge) {
      steps.emplace_back(a, b,
                         layer_tuning.steepest_slope * norm(edge) /
                             std::max(norm(reaches_[a]), norm(reaches_[b])));
    });
    for (bool changed = true; std::exchange(changed, false); std::ranges::reverse(steps)) {
      for (const auto& [a, b, step] : steps) {
        const double limit = std::min(scales[a], scales[b]) + step;
        double& higher = scales[scales[a] > scales[b] ? a : b];
        changed |= higher > limit;
        higher = std::min(higher, limit);
      }
    }
  }

 private:
  struct WallVertex {
    std::vector<int> columns;
    std::vector<NodeId> neighbours;  ///< The other ends of the wall's edges.
    bool is_two_sided = false;
  };

  /// One side of a facet, with the layer on it.
  struct Side {
    std::array<NodeId, dim> vertices;
    Point<dim> normal;
    StraightFace<dim> straight;
    std::array<int, dim> columns = {};  ///< The column at each corner, or -1.
    double height = 0;
  };

  /// Returns the column of a vertex that is nearest to a unit direction, or -1.
  int column_towards(NodeId vertex, const Point<dim>& direction) const {
    int best = -1;
    for (const int c : vertices_.at(vertex).columns) {
      if (dot(unit(reaches_[c]), direction) >
          (best < 0 ? layer_tuning.min_facing_cosine : dot(unit(reaches_[best]), direction)))
        best = c;
    }
    return best;
  }

  bool is_foot(NodeId vertex) const { return !vertices_.at(vertex).columns.empty(); }

  void add_side(const WallFacet<dim>& facet) {
    const bool is_two_sided = !on_boundary(mesh_, Face(facet.vertices));
    for (const NodeId vertex : facet.vertices) {
      WallVertex& own = vertices_[vertex];
      own.is_two_sided |= is_two_sided;
      std::ranges::remove_copy(facet.vertices, std::back_inserter(own.neighbours), vertex);
    }
    // A facet at the end of a layer moves with the columns.
    const auto is_in_layer = [&](NodeId vertex) {
      return is_foot(vertex) || in_column_.contains(vertex);
    };
    if (std::ranges::all_of(facet.vertices, is_in_layer) &&
        !std::ranges::all_of(facet.vertices, [&](NodeId vertex) { return is_foot(vertex); }))
      return;

    Side side{facet.vertices, facet.inward_normal(mesh_.points()), {.corner_count = dim}};
    for (int k = 0; k < dim; ++k) {
      side.straight.corners[k] = mesh_.point(facet.vertices[k]);
      const int c = side.columns[k] = column_towards(facet.vertices[k], side.normal);
      if (c >= 0) side.height = std::max(side.height, norm(reaches_[c]));
    }
    if (mesh_.degree() > 1) {
      for (const NodeId node : mesh_.nodes_on(facet.vertices)) {
        const double height = dot(mesh_.point(node) - side.straight.corners[0], side.normal);
        side.straight.bulge =
            std::max(side.straight.bulge, layer_tuning.bulge_factor * std::abs(height));
      }
    }
    sides_.push_back(side);
  }

  /// Calls `visit(a, b, edge)` for the columns at the ends of each edge of a lined wall.
  template <class Visit>
  void for_each_wall_edge(Visit&& visit) const {
    for (const Side& side : sides_) {
      for (int j = 1; j < dim; ++j) {
        for (int i = 0; i < j; ++i) {
          if (side.columns[i] >= 0 && side.columns[j] >= 0)
            visit(side.columns[i], side.columns[j],
                  side.straight.corners[j] - side.straight.corners[i]);
        }
      }
    }
  }

  /// Returns the pairs of columns that must have one scale: those of a fan, and periodic images.
  std::vector<std::tuple<int, int, double>> ties() const {
    std::vector<std::tuple<int, int, double>> all;
    std::unordered_map<NodeId, int> by_first_vertex;
    for (int c = 0; c < std::ssize(columns_); ++c) {
      if (!columns_[c].vertices.empty()) by_first_vertex[columns_[c].vertices.front()] = c;
      const WallVertex& foot = vertices_.at(columns_[c].foot);
      for (const int other : foot.columns) {
        if (other < c && (!foot.is_two_sided || dot(reaches_[c], reaches_[other]) > 0))
          all.emplace_back(c, other, 0);
      }
    }
    for (const ImagePair<dim>& pair : image_pairs(mesh_)) {
      if (by_first_vertex.contains(pair.image) && by_first_vertex.contains(pair.master))
        all.emplace_back(by_first_vertex.at(pair.image), by_first_vertex.at(pair.master), 0);
    }
    return all;
  }

  void find_gaps() {
    std::vector<Box<dim>> boxes(sides_.size());
    for (std::size_t s = 0; s < sides_.size(); ++s) {
      for (int k = 0; k < dim; ++k) boxes[s].add(sides_[s].straight.corners[k]);
      boxes[s] = boxes[s].widened(sides_[s].straight.bulge +
                                  sides_[s].height / layer_tuning.filled_fraction);
    }
    const BoxTree<dim> tree(boxes);
    for (int s = 0; s < std::ssize(sides_); ++s) {
      if (sides_[s].height == 0) continue;
      for (const int other : tree.intersecting(boxes[s])) {
        const Side& a = sides_[s];
        const Side& b = sides_[other];
        const auto is_shared = [&](NodeId vertex) { return contains(b.vertices, vertex); };
        if ((b.height > 0 && other < s) ||
            dot(a.normal, b.normal) > layer_tuning.same_wall_cosine ||
            std::ranges::any_of(a.vertices, is_shared) || (is_behind(a, b) && is_behind(b, a)))
          continue;
        measure(a, b);
        measure(b, a);
      }
    }
  }

  /// Returns true if a side is wholly behind the plane of another, as across a thin body.
  static bool is_behind(const Side& side, const Side& other) {
    const double margin = side.straight.bulge + other.straight.bulge;
    for (int k = 0; k < dim; ++k) {
      if (dot(side.straight.corners[k] - other.straight.corners[0], other.normal) > -margin)
        return false;
    }
    return true;
  }

  Point<dim> reach_at(const Side& side, const Barycentric& weights) const {
    Point<dim> sum;
    for (int k = 0; k < dim; ++k) {
      if (side.columns[k] >= 0) sum += weights[k] * reaches_[side.columns[k]];
    }
    return sum;
  }

  /// Returns one if a vertex is its wall's closest point in a direction, and zero if an edge leads
  /// on that way.
  double prominence(NodeId vertex, const Point<dim>& direction) const {
    if (in_column_.contains(vertex) && !is_foot(vertex)) return 0;
    double cosine = -1;
    for (const NodeId other : vertices_.at(vertex).neighbours)
      cosine = std::max(cosine, dot(unit(mesh_.point(other) - mesh_.point(vertex)), direction));
    return 1 - ramp(cosine, layer_tuning.prominent_cosines[0], layer_tuning.prominent_cosines[1]);
  }

  /// Returns true if a side has a vertex of a column, as the wall that ends its layer does. The
  /// edge between two such vertices has yet to follow the layer, so it may dip to the wall below.
  bool stands_on(const Side& side, int column) const {
    return column >= 0 && std::ranges::any_of(side.vertices, [&](NodeId vertex) {
             return contains(columns_[column].vertices, vertex);
           });
  }

  /// Measures from the corners of one side, and the middles of its edges, to the other side.
  void measure(const Side& from, const Side& to) {
    const bool is_curved = mesh_.degree() > 1;
    const CurvedFace<dim> start =
        is_curved ? CurvedFace<dim>(mesh_, from.vertices) : CurvedFace<dim>();
    const CurvedFace<dim> end = is_curved ? CurvedFace<dim>(mesh_, to.vertices) : CurvedFace<dim>();
    for (int j = 0; j < dim; ++j) {
      for (int i = 0; i <= j; ++i) {
        if (is_curved && i < j && stands_on(to, from.columns[i]) && stands_on(to, from.columns[j]))
          continue;
        Barycentric own{};
        own[i] += 0.5;
        own[j] += 0.5;
        const Point<dim> point = is_curved ? start.at(own).point : from.straight.at(own);
        Barycentric other = to.straight.nearest(point);
        Point<dim> gap = to.straight.at(other) - point;
        if (layer_tuning.filled_fraction * (norm(gap) - to.straight.bulge) >
            from.height + to.height)
          continue;
        if (is_curved) gap = end.nearest_from(point, other).point - point;
        const double demand =
            dot(reach_at(from, own) - reach_at(to, other), gap) / squared_norm(gap);
        if (demand > layer_tuning.filled_fraction && demand < infinity)
          share_demand(from, {i, j}, to, unit(gap), demand);
      }
    }
  }

  /// Raises the demands of the columns at both ends of a gap, which starts between two corners.
  void share_demand(const Side& from, std::array<int, 2> corners, const Side& to,
                    const Point<dim>& direction, double demand) {
    // A column counts what it runs into, and not what it only passes.
    const double sight = ramp(-dot(to.normal, direction), layer_tuning.sight_cosines[0],
                              layer_tuning.sight_cosines[1]);
    for (const int k : corners) raise(from.columns[k], sight * demand);
    if (corners[0] != corners[1] || !(dot(to.normal, direction) < 0)) return;
    const double weight = prominence(from.vertices[corners[0]], direction);
    for (const int c : to.columns) raise(c, weight * demand);
  }

  void raise(int column, double demand) {
    if (column >= 0) demands_[column] = std::max(demands_[column], demand);
  }

  const Mesh<dim>& mesh_;
  std::span<const Column> columns_;
  std::span<const Point<dim>> reaches_;
  IdSet<NodeId> in_column_;
  std::unordered_map<NodeId, WallVertex> vertices_;
  std::vector<Side> sides_;
  std::vector<double> demands_;
};

}  // namespace

template <int dim>
std::vector<double> room_for_columns(const Mesh<dim>& mesh, std::span<const Column> columns,
                                     std::span<const Point<dim>> reaches) {
  return Clearance<dim>(mesh, columns, reaches).room();
}

template <int dim>
std::vector<double> wanted_scales(const Mesh<dim>& mesh, std::span<const Column> columns,
                                  std::span<const Point<dim>> reaches) {
  const Clearance<dim> clearance(mesh, columns, reaches);
  std::vector<double> scales = clearance.room();
  for (std::size_t c = 0; c < scales.size(); ++c) {
    scales[c] /= columns[c].input_room;
    if (!(scales[c] < 1 - layer_tuning.scale_tolerance)) scales[c] = 1;
  }
  clearance.even_out(scales);
  return scales;
}

CURVALE_INSTANTIATE(room_for_columns);
CURVALE_INSTANTIATE(wanted_scales);

}  // namespace curvale
