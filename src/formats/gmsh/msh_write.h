#pragma once

#include <string>

#include "mesh/mesh_data.h"

namespace curvale {

/// The mesh as Gmsh 4.1 text. Coordinates read back bit for bit. Every point must be in use.
std::string format_msh(const MeshData& data);

}  // namespace curvale
