#include "config/displacement_file.h"

#include <curvale/error.h>

#include <algorithm>

#include "core/archive.h"
#include "core/text.h"
#include "files/checksum.h"
#include "formats/mesh_file.h"
#include "formats/vtu/vtu_read.h"
#include "motion/surface_motion.h"

namespace curvale {
namespace {

using Points = std::vector<Point<3>>;

/// Null for a mesh that has none, and whose points are then what moves.
const DataArray* find_displacement(const MeshData& mesh, const std::string& asked) {
  std::vector<const DataArray*> found;
  std::vector<std::string> names;
  for (const DataArray& array : mesh.point_data) {
    if (array.components != 2 && array.components != 3) continue;
    const std::string name = lower_case(array.name);
    const bool usual =
        name == "u" || name == "d" ||
        (name.find("disp") != std::string::npos && name.find("delta") == std::string::npos);
    if (asked.empty() ? usual : name == lower_case(asked)) found.push_back(&array);
    names.push_back('"' + array.name + '"');
  }
  if (found.size() == 1) return found[0];
  if (found.empty() && asked.empty()) return nullptr;
  throw InputError(fmt::format(
      "{}: displacement_array must name one of its vectors on the points: {}", mesh.source,
      names.empty() ? "it has none" : fmt::format("{}", fmt::join(names, ", "))));
}

/// A solver may write the points where they were, or where they have gone.
Points shifts_of(const MeshData& mesh, const std::string& asked, const Points& first_points) {
  const DataArray* array = find_displacement(mesh, asked);
  Points shifts(mesh.points.size());
  for (int i = 0; i < std::ssize(shifts); ++i) {
    if (array != nullptr) std::ranges::copy(array->at(i), shifts[i].x.begin());
    if (array == nullptr) shifts[i] = mesh.points[i] - first_points[i];
    if (!std::isfinite(squared_norm(shifts[i])))
      throw InputError(
          fmt::format("{}: the displacement of point {} is not finite", mesh.source, i));
  }
  return shifts;
}

}  // namespace

MeasuredDisplacement read_displacement_file(const std::filesystem::path& series,
                                            const std::string& array,
                                            std::vector<std::string>& files) {
  const auto fail = [&](const std::string& cause) {
    throw InputError(series.string() + ": " + cause);
  };
  if (lower_case(series.extension().string()) != ".pvd") fail("expected a .pvd series of meshes");
  std::vector<std::pair<double, std::filesystem::path>> entries = read_pvd(series);
  std::ranges::stable_sort(entries, {}, [](const auto& entry) { return entry.first; });
  if (entries.empty()) fail("it lists no files");
  MeshData first = read_surface_file(entries[0].second);
  std::vector<double> times;
  std::vector<Points> shifts;
  bool points_move = false;
  for (const auto& [time, file] : entries) {
    if (!times.empty() && time == times.back())
      fail(fmt::format("it has several parts at t = {}; join them, or list them in a .pvtu", time));
    const MeshData mesh = read_surface_file(file);
    if (mesh.points.size() != first.points.size() || mesh.cells().nodes != first.cells().nodes)
      fail(file.string() + " has other points or cells than the first file");
    files.insert(files.end(), mesh.origin.files.begin(), mesh.origin.files.end());
    points_move |= mesh.points != first.points;
    times.push_back(time);
    shifts.push_back(shifts_of(mesh, array, first.points));
  }
  const bool has_array = find_displacement(first, array) != nullptr;
  if (!has_array && !points_move)
    fail(
        "its points do not move, and have no array called displacement; name theirs in "
        "displacement_array");
  for (std::size_t i = 0; i < first.points.size() && points_move; ++i)
    first.points[i] -= shifts[0][i];
  // Many solvers write nothing until they have made a step.
  if (times[0] > 0 && has_array) {
    times.insert(times.begin(), 0);
    shifts.insert(shifts.begin(), Points(first.points.size()));
  }
  if (times.size() < 2) fail("it needs at least two times");
  Archive archive;
  archive(times, shifts, first.points);
  MeasuredDisplacement measured = measure_displacement(first, std::move(times), std::move(shifts));
  measured.checksum = checksum(archive.bytes());
  return measured;
}

}  // namespace curvale
