#pragma once

#include <optional>

#include "mesh/partition/balance.h"
#include "mesh/partition/packed_mesh.h"
#include "mesh/topology/part.h"
#include "model/constraints/layers/carriers.h"
#include "model/geometry/deform.h"

namespace curvale {

/// The kept cells of a mesh, treated as one flexible body.
///
/// Its *leading* vertices are moved like any others, by the extension and by smoothing. The
/// positions of all its other nodes follow from those, from the walls and from the scales of the
/// columns. The members that position nodes, and `wanted_scales`, are collective.
template <int dim>
class KeptRegion {
 public:
  KeptRegion() = default;

  /// `prepare` must be called next.
  KeptRegion(std::vector<Column> columns, NodePoints<dim> reference)
      : columns_(std::move(columns)), reference_(std::move(reference)) {}

  /// Freezes the kept cells of the mesh at t = 0. `dictated` are the nodes that bodies move.
  KeptRegion(Mesh<dim>& mesh, std::vector<Column> columns, std::vector<NodeId> dictated);

  /// Returns true if no rank has a kept cell.
  bool empty() const { return is_empty_; }
  const std::vector<Column>& columns() const { return columns_; }

  /// Returns the vertices of all kept cells, in ascending order.
  const std::vector<NodeId>& vertices() const { return vertices_; }

  /// Returns the vertex that carries this one, as a rule its column's foot, or else the vertex
  /// itself.
  NodeId leader(NodeId vertex) const {
    return index(vertex) < leaders_.size() && leaders_[vertex] != NodeId::none ? leaders_[vertex]
                                                                               : vertex;
  }
  bool is_carried(NodeId vertex) const { return leader(vertex) != vertex; }

  /// Returns true for a vertex of a kept cell that is neither carried nor held. It may have to
  /// slide.
  bool is_free(NodeId vertex) const {
    return index(vertex) < leaders_.size() && leaders_[vertex] == vertex &&
           bonds_[vertex] != fixed_manifold;
  }
  int bond(NodeId node) const { return bonds_[node]; }

  ColumnScales scales(const NodePoints<dim>& points) const {
    return carrier_.scales(reference_, points);
  }

  /// Returns the scales that leave room between the walls in their present positions.
  ColumnScales wanted_scales(const Mesh<dim>& mesh) const {
    return wanted_scales(mesh, mesh.points());
  }

  /// Returns scales that have gone from the `present` ones towards the wanted ones, with no top
  /// moved by more than `distance`. The columns need not stand on their walls yet.
  ColumnScales scales_within(double distance, const Mesh<dim>& mesh, const Geometry<dim>& geometry,
                             const ColumnScales& present) const;

  /// Projects the free vertices onto their walls and positions the carried ones in their columns.
  /// `place` then positions all the other nodes too.
  void place_vertices(const Geometry<dim>& geometry, const ColumnScales& scales,
                      NodePoints<dim>& points) const;
  void place(const Geometry<dim>& geometry, const ColumnScales& scales,
             NodePoints<dim>& points) const;

  /// Assigns to each leader and the vertices that it carries the minimum of their values.
  void take_min(IdVector<NodeId, double>& values) const;

  /// Gives their present leans to a copy of the columns, which is to be changed for `rebuild`.
  void update_leans(const Geometry<dim>& geometry, const NodePoints<dim>& points,
                    std::span<Column> columns) const {
    carrier_.update_leans(reference_, geometry, bonds_, points, columns);
  }

  /// Rebuilds the region after its cells have changed. `scales` are the columns' present ones.
  void rebuild(const Mesh<dim>& mesh, const Geometry<dim>& geometry, std::vector<Column> columns,
               ColumnScales scales);

  /// An operation moves no node, so a column whose normal it has changed turns only when it is next
  /// positioned. This returns the angle that each has yet to turn by.
  std::vector<double> pending_turns(const NodePoints<dim>& points) const {
    return carrier_.pending_turns(reference_, points);
  }

  /// Returns a configuration of the kept cells in which all columns have their full height.
  const NodePoints<dim>& reference() const { return reference_; }

  /// Returns the shifts that would stand the columns upright on their walls again, if any leans.
  std::optional<Deformation<dim>> upright_columns(const Mesh<dim>& mesh,
                                                  const Geometry<dim>& geometry,
                                                  const ColumnScales& scales) const;

  /// Returns true for a cell of a layer or a wake, which is thin on purpose.
  bool is_thin_on_purpose(const Mesh<dim>& mesh, CellId cell) const;

  std::vector<NodeId> sliding_feet() const;

  /// Anchors a cell at its centroid, or at that of the wall face under it if it is in a layer.
  Anchor<dim> anchors(const Mesh<dim>& mesh) const;
  static std::string advice(const Mesh<dim>& mesh);

  void pack(PackedMesh<dim>& packed) const;
  static bool has_columns(const PackedMesh<dim>& packed);

  /// Reads the columns and their reference from the packed form of the mesh. A column of which a
  /// rank has only the lower end is truncated. `prepare` must be called before any node is
  /// positioned.
  void unpack(const Mesh<dim>& mesh, const PackedMesh<dim>& packed);
  void prepare(const Mesh<dim>& mesh, std::vector<NodeId> dictated) {
    dictated_ = std::move(dictated);
    plan(mesh);
  }

 private:
  void plan_carriers(const Mesh<dim>& mesh);

  ColumnScales wanted_scales(const Mesh<dim>& mesh, const NodePoints<dim>& points) const;
  void plan(const Mesh<dim>& mesh);
  void update_ghosts(NodePoints<dim>& points) const {
    if (part_ != nullptr) part_->nodes.update_ghosts(std::span(points.values()));
  }
  std::vector<Point<dim>> reaches(const NodePoints<dim>& points) const;

  std::vector<Column> columns_;
  std::vector<NodeId> dictated_;
  NodePoints<dim> reference_;

  // The remaining members are derived from those above and from the mesh's cells.
  bool is_empty_ = true;
  const Part* part_ = nullptr;
  std::vector<NodeId> vertices_;
  IdVector<NodeId, NodeId> leaders_;
  Bonds bonds_;
  ColumnCarrier<dim> carrier_;
  NodeCarrier<dim> node_carrier_;
};

/// Copies the kept cells' nodes from `placed`, and blends the shifts into the adjacent cells.
template <int dim>
void adopt_kept_nodes(const NodePoints<dim>& placed, const Geometry<dim>& geometry,
                      Mesh<dim>& mesh);

/// Returns the bonds of the kept cells' nodes. `dictated` are the nodes that bodies move.
template <int dim>
Bonds bonds_of(const Mesh<dim>& mesh, std::span<const NodeId> dictated);

}  // namespace curvale
