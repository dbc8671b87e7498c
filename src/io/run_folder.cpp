#include "io/run_folder.h"

#include <curvale/error.h>
#include <fmt/format.h>

#include <set>

#include "io/files.h"
#include "io/msh_write.h"

namespace curvale {
namespace {

namespace fs = std::filesystem;

constexpr const char* series_name = "series.pvd";
constexpr const char* history_name = "history.csv";
constexpr const char* final_name = "final.msh";
constexpr const char* checkpoint_name = "checkpoint.bin";

std::string frame_name(int step) { return fmt::format("frame_{:05}.vtu", step); }

bool is_frame_name(std::string_view name) {
  constexpr std::string_view prefix = "frame_";
  const std::size_t end = name.find_first_not_of("0123456789", prefix.size());
  return name.starts_with(prefix) && end != std::string_view::npos && end >= prefix.size() + 5 &&
         name.substr(end) == ".vtu";
}

bool is_output_name(std::string_view name) {
  if (name.ends_with(unfinished_suffix)) name.remove_suffix(unfinished_suffix.size());
  return name == series_name || name == history_name || name == final_name ||
         name == checkpoint_name || is_frame_name(name);
}

}  // namespace

RunFolder::RunFolder(fs::path directory) : directory_(std::move(directory)) {
  log_.history =
      "step,time,cells,max_distortion,aggregate_distortion,min_jacobian_ratio,flips,"
      "collapses,splits,substeps,seconds\n";
  tidy(false);
}

RunFolder::RunFolder(fs::path directory, RunLog log)
    : directory_(std::move(directory)), log_(std::move(log)) {
  std::error_code missing;
  std::erase_if(log_.frames, [&](const auto& frame) {
    return !fs::exists(directory_ / frame_name(frame.first), missing);
  });
  tidy(true);
}

fs::path RunFolder::checkpoint_path(const fs::path& directory) {
  return directory / checkpoint_name;
}

void RunFolder::tidy(bool keep_checkpoint) const {
  std::set<std::string> kept{series_name, history_name, checkpoint_name};
  for (const auto& [step, time] : log_.frames) kept.insert(frame_name(step));
  try {
    fs::create_directories(directory_);
    // In this order, so that neither the checkpoint nor the series ever lists a frame that is gone.
    if (!keep_checkpoint) fs::remove(checkpoint_path(directory_));
    write_series();
    write_file(directory_ / history_name, log_.history);
    for (const fs::directory_entry& entry : fs::directory_iterator(directory_)) {
      const std::string name = entry.path().filename();
      if (is_output_name(name) && !kept.contains(name)) fs::remove(entry);
    }
  } catch (const fs::filesystem_error& error) {
    throw OutputError(
        fmt::format("{}: cannot be written: {}", error.path1().string(), error.code().message()));
  }
}

bool RunFolder::would_replace(const fs::path& directory, const fs::path& file) {
  std::error_code missing;
  const fs::path target = fs::canonical(file, missing);
  return is_output_name(target.filename().string()) &&
         fs::equivalent(target.parent_path(), directory, missing);
}

void RunFolder::add_row(const StepReport& r) {
  const std::string row =
      fmt::format("{},{},{},{:.9g},{:.9g},{:.6g},{},{},{},{},{:.6f}\n", r.step, r.time, r.cells,
                  r.max_distortion, r.aggregate_distortion, r.min_jacobian_ratio, r.flips,
                  r.collapses, r.splits, r.substeps, r.seconds);
  append_to_file(directory_ / history_name, row);
  log_.history += row;
}

void RunFolder::add_frame(int step, double time, const Frame& frame) {
  write_file(directory_ / frame_name(step), format_vtu(frame));
  log_.frames.emplace_back(step, time);
  write_series();
}

void RunFolder::write_final(const MeshData& mesh) const {
  write_file(directory_ / final_name, format_msh(mesh));
}

void RunFolder::write_series() const {
  std::string data_sets;
  for (const auto& [step, time] : log_.frames) {
    data_sets += fmt::format("    <DataSet timestep=\"{}\" part=\"0\" file=\"{}\"/>\n", time,
                             frame_name(step));
  }
  write_file(
      directory_ / series_name,
      "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n  <Collection>\n" +
          data_sets + "  </Collection>\n</VTKFile>\n");
}

}  // namespace curvale
