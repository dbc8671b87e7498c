#pragma once

#include <curvale/export.h>
#include <curvale/mesh_observer.h>

#include <string>
#include <vector>

namespace curvale {

/// Something to show, at the mesh's own nodes in each cell: in the order of `MovingMesh::cells()`,
/// then by node, then by component.
struct NodalArray {
  std::string name;
  int components = 1;
  std::vector<double> values = {};
};

/// What `run` drives for a config with `[flow]`. It keeps its whole state in fields and global
/// values of the mesh, so that a run can be resumed.
class CURVALE_EXPORT Solver : public MeshObserver {
 public:
  /// The names of what it adds to `history.csv`, and their values now.
  virtual std::vector<std::string> columns() const = 0;
  virtual std::vector<double> measure() = 0;

  /// For a frame of `flow.pvd`.
  virtual std::vector<NodalArray> arrays() = 0;
};

}  // namespace curvale
