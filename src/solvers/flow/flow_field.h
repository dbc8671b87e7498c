#pragma once

#include <curvale/moving_mesh.h>

#include "solvers/flow/medium.h"

namespace curvale::flow {

/// Copies coefficients between the mesh's field "flow" and the solver. They have the layout of
/// `Unknowns::moments`, and the gauge of a medium; that of the field is zero.
class FlowField {
 public:
  /// The mesh must outlive this.
  FlowField(MovingMesh& mesh, FieldId id) : mesh_(&mesh), id_(id) {}

  FieldId id() const { return id_; }

  Eigen::MatrixXd load(const Medium& medium, const std::vector<int>& cell_ids) const;
  void store(const Medium& medium, const Eigen::MatrixXd& coefficients,
             const std::vector<int>& cell_ids) const;

  /// Returns the least pressure at the nodes of some cells, for a medium whose gauge is zero.
  double least_pressure(const Medium& medium, const std::vector<int>& cell_ids) const;

 private:
  /// It has a column for each node.
  Eigen::Map<Eigen::MatrixXd> values_on(int cell_id, const Medium& medium) const;

  MovingMesh* mesh_;
  FieldId id_;
};

}  // namespace curvale::flow
