#include "output/run_folder.h"

#include <curvale/error.h>
#include <fmt/format.h>

#include <set>

#include "files/files.h"
#include "formats/gmsh/msh_write.h"
#include "formats/vtu/vtu_write.h"
#include "output/history.h"

namespace curvale {
namespace {

namespace fs = std::filesystem;

constexpr const char* series_name = "series.pvd";
constexpr const char* flow_series_name = "flow.pvd";
constexpr std::string_view mesh_prefix = "frame_";
constexpr std::string_view flow_prefix = "flow_";
constexpr const char* history_name = "history.csv";
constexpr const char* final_name = "final.msh";
constexpr const char* checkpoint_name = "checkpoint.bin";
constexpr const char* report_name = "report.html";
constexpr const char* view_name = "view.py";

std::string frame_name(int step, std::string_view prefix = mesh_prefix) {
  return fmt::format("{}{:05}.vtu", prefix, step);
}

bool is_frame_name(std::string_view name, std::string_view prefix) {
  const std::size_t end = name.find_first_not_of("0123456789", prefix.size());
  return name.starts_with(prefix) && end != std::string_view::npos && end >= prefix.size() + 5 &&
         name.substr(end) == ".vtu";
}

bool is_output_name(std::string_view name) {
  if (name.ends_with(unfinished_suffix)) name.remove_suffix(unfinished_suffix.size());
  return name == series_name || name == history_name || name == final_name ||
         name == checkpoint_name || name == flow_series_name || name == report_name ||
         name == view_name || is_frame_name(name, mesh_prefix) || is_frame_name(name, flow_prefix);
}

}  // namespace

RunFolder::RunFolder(fs::path directory, const std::vector<std::string>& columns, bool with_targets)
    : directory_(std::move(directory)),
      log_{history_header(columns, with_targets), {}},
      flow_(!columns.empty()) {
  tidy(Start::afresh);
}

RunFolder::RunFolder(fs::path directory, RunLog log, const std::vector<std::string>& columns)
    : directory_(std::move(directory)), log_(std::move(log)), flow_(!columns.empty()) {
  std::error_code missing;
  std::erase_if(log_.frames, [&](const auto& frame) {
    return !fs::exists(directory_ / frame_name(frame.first), missing) ||
           (flow_ && !fs::exists(directory_ / frame_name(frame.first, flow_prefix), missing));
  });
  tidy(Start::resumed);
}

fs::path RunFolder::checkpoint_path(const fs::path& directory) {
  return directory / checkpoint_name;
}

void RunFolder::tidy(Start start) const {
  const bool resumed = start == Start::resumed;
  std::set<std::string> kept{series_name, history_name, checkpoint_name};
  for (const auto& [step, time] : log_.frames)
    kept.insert({frame_name(step), frame_name(step, flow_prefix)});
  if (flow_) kept.insert(flow_series_name);
  if (resumed) kept.insert({report_name, view_name});
  try {
    fs::create_directories(directory_);
    // In this order, so that neither the checkpoint nor the series ever lists a frame that is gone.
    if (!resumed) fs::remove(checkpoint_path(directory_));
    if (!flow_) fs::remove(directory_ / flow_series_name);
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

void RunFolder::add_row(const StepReport& report) {
  const std::string row = history_row(report, has_target_columns(log_.history));
  append_to_file(directory_ / history_name, row);
  log_.history += row;
}

void RunFolder::write_flow(int step, const Frame& frame) const {
  write_file(directory_ / frame_name(step, flow_prefix), format_vtu(frame));
}

void RunFolder::add_frame(int step, double time, const Frame& frame) {
  write_file(directory_ / frame_name(step), format_vtu(frame));
  log_.frames.emplace_back(step, time);
  write_series();
}

void RunFolder::write_final(const MeshData& mesh) const {
  write_file(directory_ / final_name, format_msh(mesh));
}

void RunFolder::write_report(std::string_view page) const {
  write_file(directory_ / report_name, page);
}

void RunFolder::add_view_script(std::string_view script) const {
  if (std::error_code missing; !fs::exists(directory_ / view_name, missing))
    write_file(directory_ / view_name, script);
}

void RunFolder::write_series() const {
  write_collection(series_name, mesh_prefix);
  if (flow_) write_collection(flow_series_name, flow_prefix);
}

void RunFolder::write_collection(const char* name, std::string_view prefix) const {
  std::string data_sets;
  for (const auto& [step, time] : log_.frames) {
    data_sets += fmt::format("    <DataSet timestep=\"{}\" part=\"0\" file=\"{}\"/>\n", time,
                             frame_name(step, prefix));
  }
  write_file(
      directory_ / name,
      "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n  <Collection>\n" +
          data_sets + "  </Collection>\n</VTKFile>\n");
}

}  // namespace curvale
