#include "formats/mesh_file.h"

#include <curvale/error.h>

#include <algorithm>

#include "core/text.h"
#include "files/files.h"
#include "formats/gmsh/geo_read.h"
#include "formats/gmsh/msh_read.h"
#include "formats/gmsh/msh_write.h"
#include "formats/su2/su2_read.h"
#include "formats/vtu/vtu_read.h"
#include "formats/vtu/vtu_write.h"

namespace curvale {
namespace {

namespace fs = std::filesystem;

MeshData read_msh(const fs::path& path, std::optional<int> /*degree*/) {
  return parse_msh(read_file(path), path);
}

MeshData read_vtu(const fs::path& path, std::optional<int> /*degree*/) {
  return parse_vtu(read_file(path), path);
}

MeshData read_su2(const fs::path& path, std::optional<int> /*degree*/) {
  return parse_su2(read_file(path), path);
}

std::string format_bare_msh(const Frame& frame) { return format_msh(frame.mesh); }

constexpr std::array<MeshFormat, 4> formats{
    {{.extension = ".msh", .read = read_msh, .format = format_bare_msh},
     {.extension = ".vtu", .read = read_vtu, .format = format_vtu, .holds_arrays = true},
     {.extension = ".su2", .read = read_su2},
     {.extension = ".geo", .read = mesh_with_gmsh}}};

enum class Use { reading, writing };

bool serves(const MeshFormat& format, Use use) {
  return use == Use::reading || format.format != nullptr;
}

const MeshFormat* find_format(const fs::path& path, Use use) {
  const auto* found =
      std::ranges::find(formats, lower_case(path.extension().string()), &MeshFormat::extension);
  return found != formats.end() && serves(*found, use) ? found : nullptr;
}

/// As in ".msh, .vtu or .geo".
std::string list_extensions(Use use) {
  std::string list;
  for (const MeshFormat& format : formats) {
    if (serves(format, use)) list.append(list.empty() ? "" : ", ").append(format.extension);
  }
  return list.replace(list.rfind(','), 1, " or");
}

}  // namespace

MeshData read_mesh_file(const fs::path& path, std::optional<int> degree) {
  if (const MeshFormat* format = find_format(path, Use::reading)) return format->read(path, degree);
  throw InputError(path.string() + ": unknown kind of mesh file; expected " +
                   list_extensions(Use::reading));
}

const MeshFormat& format_to_write(const fs::path& path, const std::string& context) {
  if (const MeshFormat* format = find_format(path, Use::writing)) return *format;
  throw InputError(context + path.string() + " must end in " + list_extensions(Use::writing));
}

}  // namespace curvale
