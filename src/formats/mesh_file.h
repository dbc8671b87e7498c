#pragma once

#include <filesystem>
#include <optional>

#include "formats/frame.h"

namespace curvale {

/// A row of the table of formats, which is in the source beside this.
struct MeshFormat {
  std::string_view extension;
  MeshData (*read)(const std::filesystem::path& path, std::optional<int> degree);
  std::string (*format)(const Frame& frame) = nullptr;  ///< Gives the file's bytes, if it can.
  bool holds_arrays = false;                            ///< Those of a frame, beside its mesh.
};

/// @throws InputError, beginning with `context`, if no format that can be written has the
/// extension.
const MeshFormat& format_to_write(const std::filesystem::path& path,
                                  const std::string& context = "");

/// Reads a `.msh`, `.su2` or `.vtu`, or has Gmsh mesh a `.geo`. `degree`, if given, overrides a
/// `.geo`'s own, so that its nodes lie on the true geometry. Other files keep their degree.
/// @throws InputError
MeshData read_mesh_file(const std::filesystem::path& path, std::optional<int> degree = {});

}  // namespace curvale
