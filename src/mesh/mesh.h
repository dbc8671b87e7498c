#pragma once

#include <memory>
#include <span>
#include <unordered_set>
#include <vector>

#include "core/point.h"
#include "element/element.h"
#include "mesh/face.h"
#include "mesh/groups.h"
#include "mesh/ids.h"

namespace curvale {

/// A face that operations must keep: a facet of the boundary or of an interface, or any point,
/// line or facet that the input has an element for.
struct Feature {
  std::vector<NodeId> vertices;  ///< In the input's order, which gives the orientation.
  int entity = no_entity;
};

/// A conforming mesh of curved simplices of one degree that share their nodes.
///
/// An id stays good until its node or cell is removed, and is then used again. Arrays beside the
/// mesh are sized by `node_capacity()` and `cell_capacity()`.
template <int dim>
class Mesh {
 public:
  Mesh(int degree, Labels labels);

  const Element& element() const { return *element_; }
  int degree() const { return element_->degree(); }
  const Labels& labels() const { return labels_; }

  int node_capacity() const { return points_.size(); }
  const IdVector<NodeId, Point<dim>>& points() const { return points_; }
  const Point<dim>& point(NodeId node) const { return points_[node]; }
  Point<dim>& point(NodeId node) { return points_[node]; }

  /// Puts back a copy of `points()`. The connectivity must not have changed since.
  void set_points(const IdVector<NodeId, Point<dim>>& points) { points_ = points; }

  /// Whether the node lies on a feature. Only a prescribed motion moves such a node.
  bool pinned(NodeId node) const { return pinned_[node]; }

  /// The cells that have this node as a corner: none for a high-order node.
  std::span<const CellId> cells_at(NodeId node) const { return stars_[node]; }
  std::vector<NodeId> vertices() const;

  int cell_count() const { return cell_capacity() - static_cast<int>(spare_cells_.size()); }
  int cell_capacity() const { return corners_.size(); }
  std::vector<CellId> cells() const;
  bool alive(CellId cell) const { return corners_[cell][0] != NodeId::none; }
  const Corners<dim>& corners(CellId cell) const { return corners_[cell]; }
  int entity(CellId cell) const { return entities_[cell]; }

  /// In lattice order.
  std::span<const NodeId> nodes(CellId cell) const {
    const std::size_t width = element_->size();
    return std::span(cell_nodes_).subspan(index(cell) * width, width);
  }

  /// Some cell that holds the face, or `CellId::none`.
  CellId find_cell(const Face& face) const;

  /// The nodes of the face on these vertices, in lattice order for the vertices as given.
  std::vector<NodeId> nodes_on(std::span<const NodeId> vertices) const;

  const std::vector<Feature>& features() const { return features_; }

  /// Whether the face is a feature or part of one.
  bool constrained(const Face& face) const { return constraints_.contains(face); }

  NodeId add_node(const Point<dim>& point);
  CellId add_cell(std::span<const NodeId> nodes, int entity);

  /// Pins its nodes. Some cell must hold it.
  void add_feature(Feature feature);

  /// No cell may hold the node.
  void remove_node(NodeId node) { spare_nodes_.push_back(node); }
  void remove_cell(CellId cell);

 private:
  std::shared_ptr<const Element> element_;
  Labels labels_;

  IdVector<NodeId, Point<dim>> points_;
  IdVector<NodeId, bool> pinned_;
  IdVector<NodeId, std::vector<CellId>> stars_;
  std::vector<NodeId> spare_nodes_;

  IdVector<CellId, Corners<dim>> corners_;
  IdVector<CellId, int> entities_;
  std::vector<NodeId> cell_nodes_;
  std::vector<CellId> spare_cells_;

  std::vector<Feature> features_;
  std::unordered_set<Face, FaceHash> constraints_;
};

}  // namespace curvale
