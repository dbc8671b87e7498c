#include "formats/gmsh/geo_read.h"

#include <curvale/error.h>
#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/erase.hpp>

#include "files/files.h"
#include "files/process.h"
#include "formats/gmsh/geo_script.h"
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

/// What Gmsh is to do once the script has ended. A script's own options beat the command line's, so
/// ours go in a script too. A mesh that the script has finished itself is not made again, which
/// would undo its order and its optimisation.
std::string closing_script(const fs::path& folder, std::optional<int> degree, bool keeps_own_mesh) {
  return fmt::format(R"(Mesh.Format = 1;
Mesh.MshFileVersion = 4.1;
Mesh.Binary = 1;
Mesh.PartitionSplitMeshFiles = 0;
{1}
curvale_volumes() = Volume{{:}};
curvale_cells = Mesh.NbTetrahedra + Mesh.NbPyramids + Mesh.NbPrisms + Mesh.NbHexahedra;
If (#curvale_volumes() == 0)
  curvale_cells += Mesh.NbTriangles + Mesh.NbQuadrangles;
EndIf
If (curvale_cells == 0 || !{3:d})
  Mesh 3;
  Save "{0}/mesh.msh";
Else
  Save "{0}/mesh.msh";
  If (Mesh.ElementOrder > 1 || {2:d})
    SetOrder Mesh.ElementOrder;
    Save "{0}/other_order.msh";
  EndIf
EndIf
)",
                     folder.string(), degree ? fmt::format("Mesh.ElementOrder = {};", *degree) : "",
                     degree.has_value(), keeps_own_mesh);
}

}  // namespace

MeshData mesh_with_gmsh(const fs::path& geometry, std::optional<int> degree) {
  const ScratchFolder scratch;
  const fs::path closing = scratch.path() / "closing.geo";
  const fs::path copies = scratch.path() / "copies";
  const fs::path mesh = scratch.path() / "mesh.msh";
  const fs::path log = scratch.path() / "log";
  // Gmsh reads the rest of a line before the file that it includes.
  const PreparedScript script =
      prepare_script(geometry, fmt::format("Include \"{}\";\n", closing.string()), copies);
  write_file(closing, closing_script(scratch.path(), degree, script.finishes_its_mesh));
  // Gmsh reads the options that its user has saved from its home.
  const std::optional<int> status =
      run_program("gmsh", {script.file, closing, "-", "-v", "1"}, log,
                  {{"GMSH_HOME", scratch.path()}, {"TMPDIR", scratch.path()}});
  if (!status) {
    throw InputError(geometry.string() +
                     ": a .geo needs the program gmsh, which is not on the PATH");
  }
  std::string said = read_file(log);
  if (*status != 0 || !fs::exists(mesh) || said.find("Error") != std::string::npos) {
    boost::erase_all(said, copies.string());
    throw InputError(geometry.string() + ": Gmsh cannot mesh it: " + first_error(said));
  }
  const std::string name = geometry.string() + " (as Gmsh meshed it)";
  MeshData data = parse_msh(read_file(mesh), name);
  const fs::path other_order = scratch.path() / "other_order.msh";
  if (fs::exists(other_order) && (degree ? data.degree != *degree : data.degree == 1))
    data = parse_msh(read_file(other_order), name);
  data.origin.files = script.sources;
  return data;
}

}  // namespace curvale
