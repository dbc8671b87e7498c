#pragma once

#include "mesh/topology/mesh.h"

namespace curvale {

class Halo;

/// Some cells with a copy of their nodes, to be worked on beside the mesh. The nodes are numbered
/// in the order of the first cell that holds them.
template <int dim>
struct Patch {
  int width = 0;                    ///< The number of nodes per cell.
  std::vector<int> cell_nodes;      ///< The nodes of each cell, in lattice order.
  std::vector<double> coordinates;  ///< There are `dim` for each node.
  std::vector<char> free;           ///< A flag for each node that may move.
  std::vector<NodeId> origins;      ///< The mesh's id of each node, or `none` for a new one.

  /// The metric of each node, if the mesh has any. Only those of vertices are meaningful.
  std::vector<Metric<dim>> metrics;

  /// The halo of the nodes if the ranks work on one patch together, each on its own cells, or null.
  std::shared_ptr<const Halo> shared_nodes;

  int cell_count() const { return static_cast<int>(cell_nodes.size()) / width; }
  int node_count() const { return static_cast<int>(origins.size()); }
  std::span<const int> nodes(int cell) const {
    return std::span(cell_nodes).subspan(static_cast<std::size_t>(cell) * width, width);
  }

  Point<dim> point(int node) const {
    Point<dim> result;
    for (int k = 0; k < dim; ++k) result[k] = coordinates[dim * node + k];
    return result;
  }
  void set_point(int node, const Point<dim>& point) {
    for (int k = 0; k < dim; ++k) coordinates[dim * node + k] = point[k];
  }
  int add_node(const Point<dim>& point, NodeId origin, bool is_free) {
    for (int k = 0; k < dim; ++k) coordinates.push_back(point[k]);
    free.push_back(static_cast<char>(is_free));
    origins.push_back(origin);
    return node_count() - 1;
  }
};

/// Copies cells into a patch. A node is free unless it is pinned or a cell outside holds it too.
template <int dim>
Patch<dim> extract_patch(const Mesh<dim>& mesh, std::span<const CellId> cells);

/// Copies the node positions of an extracted patch back into the mesh.
template <int dim>
void store_patch(Mesh<dim>& mesh, const Patch<dim>& patch);

/// The record of a call of `replace_cells`.
struct Replacement {
  std::vector<CellId> cells = {};  ///< The new cells, in the patch's order.
  std::vector<NodeId> nodes;       ///< The id of each of the patch's nodes.

  std::vector<char> is_new = {};     ///< A flag for each of `nodes` that has been created.
  std::vector<int> cell_nodes = {};  ///< The nodes of each new cell, as indices into `nodes`.
  std::vector<CellId> old_cells;
  std::vector<int> old_entities = {};
  std::vector<NodeId> old_nodes = {};        ///< The nodes of each old cell, in lattice order.
  std::vector<double> old_coordinates = {};  ///< The coordinates of each of `old_nodes`.

  /// The remaining members are empty unless columns have changed.
  std::vector<CellShape> old_shapes = {};

  /// The corners of each layer cell, each as the position of its column's foot, in edges of the
  /// wall, and then its level. There the old cells and the new ones nearly coincide, however thin
  /// and curved they are, also where the layer goes round a ridge.
  std::vector<std::vector<Point<4>>> old_flat_corners = {};
  std::vector<std::vector<Point<4>>> flat_corners = {};

  bool changes_columns() const { return !old_shapes.empty(); }
  CellShape old_shape(std::size_t cell, int dim) const {
    return old_shapes.empty() ? simplex_shape(dim) : old_shapes[cell];
  }
};

/// Replaces cells by those of a patch, which get these entities, and removes the nodes that only
/// the old cells had. The caller must update the features.
template <int dim>
Replacement replace_cells(Mesh<dim>& mesh, std::span<const CellId> cells, const Patch<dim>& patch,
                          std::span<const int> entities);

}  // namespace curvale
