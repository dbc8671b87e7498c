#pragma once

#include <filesystem>
#include <optional>

#include "mesh/mesh_data.h"

namespace curvale {

/// Has the program `gmsh` mesh a script. `degree`, if given, overrides the script's own.
/// @throws InputError
MeshData mesh_with_gmsh(const std::filesystem::path& geometry, std::optional<int> degree);

}  // namespace curvale
