#pragma once

#include <filesystem>
#include <optional>

#include "mesh/mesh_data.h"

namespace curvale {

/// Reads a `.msh` or a `.vtu`, or has Gmsh mesh a `.geo`. `degree`, if given, overrides a `.geo`'s
/// own, so that its nodes lie on the true geometry. Other files keep their degree.
/// @throws InputError
MeshData read_mesh_file(const std::filesystem::path& path, std::optional<int> degree = {});

}  // namespace curvale
