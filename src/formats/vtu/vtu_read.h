#pragma once

#include <string>

#include "mesh/mesh_data.h"

namespace curvale {

/// Parses a VTU file of linear, quadratic or Lagrange simplices. `name` stands for it in messages.
///
/// A cell array `group`, `gmsh:physical` or `CellEntityIds` gives the groups. Points are merged as
/// `merge_unshared_points` says.
///
/// @throws InputError if it is damaged, or holds anything but simplices of one degree.
MeshData parse_vtu(const std::string& contents, const std::string& name);

}  // namespace curvale
