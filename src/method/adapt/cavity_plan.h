#pragma once

#include <bitset>

#include "method/adapt/cavity.h"
#include "method/adapt/linear_proxy.h"
#include "method/adapt/operations.h"

namespace curvale {

/// Returns the cell or feature with one vertex replaced, which keeps its orientation.
template <class Vertices>
Vertices with_vertex(Vertices vertices, NodeId from, NodeId to) {
  std::ranges::replace(vertices, from, to);
  return vertices;
}

inline Feature with_vertex(Feature feature, NodeId from, NodeId to) {
  std::ranges::replace(feature.vertices, from, to);
  return feature;
}

/// A chain of operations, sketched on a proxy that stays unchanged. A plan is a small value: to try
/// something, copy it.
template <int dim>
class CavityPlan {
 public:
  struct Cell {
    Corners<dim> corners;
    int entity;
    CellId id = CellId::none;  ///< It is `none` unless the cell is in the mesh.

    /// Returns a new cell with one vertex replaced.
    Cell with(NodeId from, NodeId to) const { return {with_vertex(corners, from, to), entity}; }
  };
  using Cells = SmallVector<Cell, 32>;

  explicit CavityPlan(const LinearProxy<dim>& proxy)
      : proxy_(&proxy), first_new_(proxy.mesh().node_capacity()) {}

  bool has_metric() const { return proxy_->mesh().has_metric(); }

  /// Returns the cells that hold a face after the operations so far.
  Cells around(const Face& face) const;

  /// These are `Mesh::features_on` and `Mesh::manifold_of` after the operations so far. A face on
  /// the border of the active cells is fixed. So is one with images, unless `may_change_images`.
  std::vector<Feature> features_on(const Face& face) const;
  int manifold_of(const Face& face) const;

  const ProxyVertex<dim>& proxy_vertex(NodeId vertex) const {
    if (changes_.empty()) return proxy_->proxy_vertex(vertex);
    const Change& change = changes_[change_for(vertex)];
    // A branch on whether the vertex has changed could not be predicted, so both are fetched.
    const std::array both{&proxy_->proxy_vertex(is_new(vertex) ? old_vertex_ : vertex),
                          &change.proxy_vertex};
    return *both[static_cast<int>(change.vertex == vertex)];
  }

  /// Returns `LinearProxy::cost` with the plan's vertices.
  double cost(const Corners<dim>& corners, double limit) const {
    return proxy_->cost(corners, proxy_corners(corners), limit);
  }
  double total_cost(const Cells& cells) const;
  double energy(const Corners<dim>& corners) const {
    return proxy_->energy(corners, proxy_corners(corners));
  }

  /// Adds a vertex at the centre of a face. It lies on the curve of an edge of the mesh, and on the
  /// manifold of a sliding face.
  NodeId add_vertex(const Face& face);

  void replace(const Cells& old_cells, const Cells& new_cells);
  void replace(const std::vector<Feature>& old_features, const std::vector<Feature>& new_features);
  const Cells& new_cells() const { return added_; }

  /// Moves the free and the sliding vertices of the new cells to where their cells are best.
  void relax(int sweeps);
  void relax_new_vertices();

  /// Returns the highest energy among the removed cells.
  double worst_old_energy() const;

  /// Returns the sum of the removed cells' costs, each with the offset that makes it positive.
  double old_cost() const;

  /// Returns the length of the new cells' longest edge, in the metric or over the size.
  double longest_new_edge() const;

  /// Returns true if a new edge is near the limit of its size, and longer than all old ones.
  bool makes_long_edge() const;

  /// Returns the amount by which the plan lowers the proxy's total cost.
  double gain() const;

  /// Returns the change of cells for the curved mesh, whose old vertices stay where they are.
  Proposal<dim> proposal() const;

  /// Returns the vertices of the mesh that the plan moves, or at which it changes a cell. Plans
  /// with disjoint footprints can be committed one after the other.
  std::vector<NodeId> footprint() const;

  /// Puts the patch that a trial made of the proposal into the mesh, and updates the proxy.
  Replacement commit(Mesh<dim>& mesh, LinearProxy<dim>& proxy, const Patch<dim>& patch) const;

  OperationCounts counts;

  bool may_change_images = false;

  /// The images of the edge that the plan began with, if it has any. New vertex k is on image k.
  std::vector<FaceImage<dim>> edge_images;

 private:
  double longest_edge_of(const Corners<dim>& corners) const;
  using ProxyCell = typename LinearProxy<dim>::ProxyCell;

  static constexpr std::size_t table_size = 512;
  static constexpr std::uint8_t shared_slot = 255;

  struct Change {
    NodeId vertex;
    ProxyVertex<dim> proxy_vertex;
    Point<dim> offset;  ///< It leads from a new proxy vertex to its position in the curved mesh.
  };

  typename LinearProxy<dim>::ProxyCorners proxy_corners(const Corners<dim>& corners) const {
    typename LinearProxy<dim>::ProxyCorners vertices;
    for (int k = 0; k <= dim; ++k) vertices[k] = &proxy_vertex(corners[k]);
    return vertices;
  }

  /// Returns the vertex's index in `changes_`, or an arbitrary index if it has not changed.
  std::size_t change_for(NodeId vertex) const {
    const std::uint8_t entry = change_table_[slot_of(vertex)];
    return entry != shared_slot ? entry : search_changes(vertex);
  }
  std::size_t search_changes(NodeId vertex) const;
  static std::size_t slot_of(NodeId vertex) {
    return static_cast<std::size_t>(index(vertex)) % table_size;
  }

  bool is_new(NodeId vertex) const { return index(vertex) >= first_new_; }
  bool is_removed(CellId cell) const {
    return removed_filter_[index(cell) % removed_filter_.size()] && contains(removed_, cell);
  }
  template <class Visit>
  void for_each_feature_on(const Face& face, Visit&& visit) const;
  Change& change(NodeId vertex);
  void relax_vertex(NodeId vertex);
  double total_cost(std::span<const ProxyCell> cells) const;

  const LinearProxy<dim>* proxy_;
  int first_new_;  ///< The vertices that the plan adds are numbered from here.
  SmallVector<CellId, 32> removed_;
  Cells added_;
  std::vector<Face> removed_features_;
  std::vector<Feature> added_features_;
  SmallVector<Change, 16> changes_;
  /// A hash table of indices into `changes_`. A `shared_slot` calls for a linear search.
  std::array<std::uint8_t, table_size> change_table_{};
  NodeId old_vertex_ = NodeId::none;  ///< Any vertex of the proxy, once there are changes.
  /// A Bloom filter of `removed_`: a clear bit for an id, modulo its size, avoids a search.
  std::bitset<1024> removed_filter_;
  int new_vertices_ = 0;
};

}  // namespace curvale
