#pragma once

#include <curvale/export.h>
#include <curvale/input_mesh.h>
#include <curvale/mesh_observer.h>

#include <span>
#include <string>
#include <vector>

namespace curvale {

/// An output array, at the mesh's own nodes in each cell: in the order of `MovingMesh::cells()`,
/// then by node, then by component.
struct NodalArray {
  std::string name;
  int components = 1;
  std::vector<double> values = {};
};

/// The faces of the walls, with arrays on them. Each face has the mesh's degree, and its own nodes
/// in the order of `shape_lattice`.
struct WallFaces {
  std::vector<int> groups;     ///< The tag of each face's first group.
  std::vector<double> points;  ///< Three coordinates for each node of each face.
  std::vector<NodalArray> arrays;
};

/// Returns the ending of a group's columns, of ASCII letters, digits and underscores. The tag
/// stands for an empty name, and is appended until the label is none of those that are taken.
CURVALE_EXPORT std::string column_label(const MeshGroup& group, std::span<const std::string> taken);

/// The solver that `run` drives for a config with `[flow]`. It must store its whole state in fields
/// and global values of the mesh, so that a run can be resumed.
class CURVALE_EXPORT Solver : public MeshObserver {
 public:
  /// These return the names of the columns that it adds to `history.csv`, and their present values.
  virtual std::vector<std::string> columns() const = 0;
  virtual std::vector<double> measure() = 0;

  /// Returns the arrays for a frame of `flow.pvd`.
  virtual std::vector<NodalArray> arrays() = 0;

  /// Returns the faces of all ranks for a frame of `flow_walls.pvd`, if there are any.
  virtual WallFaces wall_faces() { return {}; }
};

}  // namespace curvale
