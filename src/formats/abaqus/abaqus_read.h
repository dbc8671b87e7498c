#pragma once

#include "mesh/mesh_data.h"

namespace curvale {

/// Reads the mesh of an Abaqus or CalculiX deck. Its sets and surfaces become groups, but for the
/// sets of elements that only serve to define a surface.
/// @throws InputError, with the line
MeshData parse_abaqus(std::string_view bytes, const std::string& name);

}  // namespace curvale
