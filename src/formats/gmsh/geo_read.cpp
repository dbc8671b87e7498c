#include "formats/gmsh/geo_read.h"

#include <curvale/error.h>
#include <fmt/format.h>

#include <algorithm>

#include "files/files.h"
#include "files/process.h"
#include "formats/gmsh/msh_read.h"

namespace curvale {
namespace {

namespace fs = std::filesystem;

/// Gmsh's first complaint, which for a script has the line in it.
std::string first_error(const std::string& log) {
  const std::size_t start = log.find("Error");
  if (start == std::string::npos) return "it gave no reason";
  const std::string line = log.substr(start, log.find('\n', start) - start);
  return line.substr(std::min(line.find(": ") + 2, line.size()));
}

}  // namespace

MeshData mesh_with_gmsh(const fs::path& geometry, std::optional<int> degree) {
  read_file(geometry);  // Gmsh would take a missing file for a new, empty one.
  const ScratchFolder scratch;
  const fs::path settings = scratch.path() / "settings.geo";
  const fs::path mesh = scratch.path() / "mesh.msh";
  const fs::path log = scratch.path() / "log";
  // A script's own options beat the command line's, so ours go in a script that is read after it.
  write_file(settings,
             fmt::format("Mesh.MshFileVersion = 4.1;\nMesh.Binary = 1;\n{}",
                         degree ? fmt::format("Mesh.ElementOrder = {};\n", *degree) : ""));
  const std::optional<int> status =
      run_program("gmsh", {fs::absolute(geometry), settings, "-3", "-v", "1", "-o", mesh}, log);
  if (!status) {
    throw InputError(geometry.string() +
                     ": a .geo needs the program gmsh, which is not on the PATH");
  }
  if (*status != 0 || !fs::exists(mesh)) {
    throw InputError(geometry.string() + ": Gmsh cannot mesh it: " + first_error(read_file(log)));
  }
  return parse_msh(read_file(mesh), geometry.string() + " (as Gmsh meshed it)");
}

}  // namespace curvale
