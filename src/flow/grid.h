#pragma once

#include <curvale/flow_settings.h>
#include <curvale/moving_mesh.h>

#include <Eigen/Core>

#include "flow/faces.h"

namespace curvale::flow {

template <int dim>
using Vector = Eigen::Matrix<double, dim, 1>;

template <int dim>
Vector3 to_vector3(const Vector<dim>& point) {
  return {point[0], point[1], dim == 3 ? point[dim - 1] : 0};
}

/// The points of the reference cell at which the solver works.
///
/// Both rules integrate the terms of the mesh's motion exactly, which is what keeps a uniform flow
/// uniform.
template <int dim>
struct Reference : PointNumbers {
  std::vector<double> weights;
  Eigen::MatrixXd values;                    ///< A row a point, a column a basis function.
  std::array<Eigen::MatrixXd, dim> slopes;   ///< The same along each axis.
  std::array<Vector<dim>, dim + 1> normals;  ///< Outward, as long as the face is large in its rule.
};

/// A point of a cell, and the Jacobian of the map from the reference cell there.
template <int dim>
struct Placed {
  Vector<dim> point;
  Eigen::Matrix<double, dim, dim> jacobian;
};

/// All that the solver takes from deal.II, which this keeps out of its other sources.
template <int dim>
class Grid {
 public:
  /// The mesh and the settings must outlive this.
  Grid(MovingMesh& mesh, const FlowSettings& settings, int components);
  Grid(const Grid&) = delete;
  Grid& operator=(const Grid&) = delete;
  ~Grid();

  /// Catches up with the mesh's cells.
  void update();

  const Reference<dim>& reference() const { return reference_; }
  const std::vector<Face>& faces() const { return faces_; }

  /// Of the cells that are not solid.
  const std::vector<int>& cell_ids() const { return cell_ids_; }

  /// For each of `MovingMesh::cells`, its place among those, or -1.
  const std::vector<int>& numbers() const { return numbers_; }

  /// Of the groups of facets, in the order of `MovingMesh::groups`.
  const std::vector<int>& boundary_tags() const { return boundary_tags_; }

  /// For nodes at these points: by cell, and then by point of the reference.
  std::vector<Placed<dim>> place(std::span<const double> points);

  /// The L² norm of a field's first component less a function.
  double distance(FieldId field, const std::function<double(const Vector3&)>& function);

  /// From the basis to values at the nodes of the mesh's own degree.
  Eigen::MatrixXd values_at_nodes() const;

 private:
  struct Parts;
  void list_cells();
  void list_faces();

  MovingMesh* mesh_;
  const FlowSettings* settings_;
  Reference<dim> reference_;
  std::unique_ptr<Parts> parts_;
  std::vector<int> cell_ids_;
  std::vector<int> numbers_;
  std::vector<Face> faces_;
  std::vector<int> boundary_tags_;
};

}  // namespace curvale::flow
