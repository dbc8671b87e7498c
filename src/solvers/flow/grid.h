#pragma once

#include <curvale/flow_settings.h>
#include <curvale/moving_mesh.h>

#include "solvers/flow/reference.h"
#include "solvers/flow/shared_cells.h"

namespace curvale::flow {

/// The cells and faces that the solver works on. This class hides deal.II's triangulation, from
/// which they come.
class Grid {
 public:
  /// The mesh and the settings must outlive this.
  Grid(MovingMesh& mesh, const FlowSettings& settings, int components);
  ~Grid();

  /// Rebuilds the lists if the mesh has changed its cells.
  void update();

  const MovingMesh& mesh() const { return *mesh_; }
  const Reference& reference() const { return reference_; }
  const std::vector<Face>& faces() const { return faces_; }

  const SharedCells& shared() const { return shared_; }

  /// Returns the mesh's ids of the cells that are not solid, in the order of `SharedCells`.
  const std::vector<int>& cell_ids() const { return cell_ids_; }
  int cells() const { return static_cast<int>(cell_ids_.size()); }
  bool is_solid(int id) const;

  /// Returns the grid's number for each of `MovingMesh::cells`, or -1 if it is left out.
  const std::vector<int>& numbers() const { return numbers_; }

  /// Returns the tags of the facet groups, in the order of `MovingMesh::groups`.
  const std::vector<int>& boundary_tags() const { return boundary_tags_; }

  using Function = std::function<double(const Vector3&)>;
  /// Returns the L² norm of the difference between a field's first component and a function.
  double distance(FieldId field, const Function& function);

 private:
  class Bridge;
  template <int dim>
  class BridgeIn;
  void list_cells_and_faces();
  void drop_far_ghosts(int own_count);

  MovingMesh* mesh_;
  const FlowSettings* settings_;
  Reference reference_;
  SharedCells shared_;
  std::unique_ptr<Bridge> bridge_;
  std::vector<int> cell_ids_;
  std::vector<int> numbers_;
  std::vector<Face> faces_;
  std::vector<int> boundary_tags_;
  bool may_have_inner_walls_ = true;  ///< Remeshing makes none, so one search can rule them out.
};

}  // namespace curvale::flow
