#pragma once

#include "mesh/mesh_data.h"

namespace curvale {

/// The text of a deck with a mesh of degree 1 or 2, for another to include. Each group is a set of
/// elements or a surface, and a set of nodes. Adds to `warnings` what it has had to change.
std::string format_abaqus(const MeshData& data, std::vector<std::string>& warnings);

}  // namespace curvale
