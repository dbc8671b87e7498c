#pragma once

#include <string>
#include <vector>

#include "mesh/mesh_data.h"

namespace curvale {

/// A mesh and the arrays that are shown on it.
struct Frame {
  MeshData mesh;
  std::vector<double> distortion;      ///< For each cell.
  std::vector<double> jacobian_ratio;  ///< For each cell.
  std::vector<Point<3>> velocity;      ///< For each point.
};

/// The bytes of a compressed VTU file of Lagrange cells.
std::string format_vtu(const Frame& frame);

}  // namespace curvale
