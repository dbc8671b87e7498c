#include "io/run_folder.h"

#include <curvale/error.h>
#include <fmt/format.h>

#include "io/files.h"
#include "io/msh_write.h"

namespace curvale {
namespace {

namespace fs = std::filesystem;

constexpr const char* series_name = "series.pvd";
constexpr const char* history_name = "history.csv";
constexpr const char* final_name = "final.msh";

bool is_frame_name(std::string_view name) {
  constexpr std::string_view prefix = "frame_";
  const std::size_t end = name.find_first_not_of("0123456789", prefix.size());
  return name.starts_with(prefix) && end != std::string_view::npos && end >= prefix.size() + 5 &&
         name.substr(end) == ".vtu";
}

bool is_output_name(std::string_view name) {
  if (name.ends_with(unfinished_suffix)) name.remove_suffix(unfinished_suffix.size());
  return name == series_name || name == history_name || name == final_name || is_frame_name(name);
}

}  // namespace

RunFolder::RunFolder(fs::path directory) : directory_(std::move(directory)) {
  try {
    fs::create_directories(directory_);
    write_series();  // First, so that it never lists a frame that is gone.
    for (const fs::directory_entry& entry : fs::directory_iterator(directory_)) {
      const std::string name = entry.path().filename();
      if (name != series_name && is_output_name(name)) fs::remove(entry);
    }
  } catch (const fs::filesystem_error& error) {
    throw OutputError(
        fmt::format("{}: cannot be written: {}", error.path1().string(), error.code().message()));
  }
  write_file(directory_ / history_name,
             "step,time,cells,max_distortion,aggregate_distortion,min_jacobian_ratio,flips,"
             "collapses,splits,substeps,seconds\n");
}

bool RunFolder::would_replace(const fs::path& directory, const fs::path& file) {
  std::error_code missing;
  const fs::path target = fs::canonical(file, missing);
  return is_output_name(target.filename().string()) &&
         fs::equivalent(target.parent_path(), directory, missing);
}

void RunFolder::add_row(const StepReport& r) const {
  append_to_file(
      directory_ / history_name,
      fmt::format("{},{},{},{:.9g},{:.9g},{:.6g},{},{},{},{},{:.6f}\n", r.step, r.time, r.cells,
                  r.max_distortion, r.aggregate_distortion, r.min_jacobian_ratio, r.flips,
                  r.collapses, r.splits, r.substeps, r.seconds));
}

void RunFolder::add_frame(int step, double time, const Frame& frame) {
  const std::string name = fmt::format("frame_{:05}.vtu", step);
  write_file(directory_ / name, format_vtu(frame));
  data_sets_ += fmt::format("    <DataSet timestep=\"{}\" part=\"0\" file=\"{}\"/>\n", time, name);
  write_series();
}

void RunFolder::write_final(const MeshData& mesh) const {
  write_file(directory_ / final_name, format_msh(mesh));
}

void RunFolder::write_series() const {
  write_file(
      directory_ / series_name,
      "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n  <Collection>\n" +
          data_sets_ + "  </Collection>\n</VTKFile>\n");
}

}  // namespace curvale
