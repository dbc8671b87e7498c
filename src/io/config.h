#pragma once

#include <filesystem>
#include <optional>

#include "driver/settings.h"

namespace curvale {

/// A config file. Its paths are ready to use from the working directory.
struct Config {
  Located<std::filesystem::path> mesh_file;
  std::optional<int> degree;
  Settings settings;
  std::filesystem::path directory;
  int every = 1;
};

/// Checks all that can be checked without the mesh.
/// @throws InputError with the file, the line, the key and the cause.
Config read_config(const std::filesystem::path& path);

}  // namespace curvale
