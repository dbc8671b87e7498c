#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace curvale {

struct PreparedScript {
  std::filesystem::path file;        ///< For Gmsh to open.
  std::vector<std::string> sources;  ///< The script, and the files that it names outright.

  /// One of them does more to a mesh than make it, or exits.
  bool finishes_its_mesh = false;
};

/// Gmsh leaves at `Exit` with nothing saved, and skips the end of a last line that has no line end.
/// If a script or one that it includes has either, this makes a copy under `copies` that has
/// `before_exit` in front of each `Exit`. The copy lies among links to all that
/// lies round the script, so that relative names still work.
/// @throws InputError if the script cannot be read.
PreparedScript prepare_script(const std::filesystem::path& script, const std::string& before_exit,
                              const std::filesystem::path& copies);

}  // namespace curvale
