#pragma once

#include <fmt/format.h>

#include <string>

namespace curvale {

constexpr const char* series_name = "series.pvd";
constexpr const char* flow_series_name = "flow.pvd";
constexpr const char* history_name = "history.csv";
constexpr const char* final_stem = "final";
constexpr const char* final_name = "final.msh";
constexpr const char* checkpoint_name = "checkpoint.bin";
constexpr const char* report_name = "report.html";
constexpr const char* view_name = "view.py";
constexpr std::string_view mesh_prefix = "frame_";
constexpr std::string_view flow_prefix = "flow_";

/// Begins a comment in the series that lists the run's further files, so that the next run knows
/// them from a user's files of such names.
constexpr std::string_view extra_files_comment = "<!-- also written: ";

inline std::string frame_name(int step, std::string_view prefix = mesh_prefix) {
  return fmt::format("{}{:05}.vtu", prefix, step);
}

inline bool is_frame_name(std::string_view name) {
  const std::size_t start = name.starts_with(mesh_prefix) ? mesh_prefix.size() : flow_prefix.size();
  const std::size_t end = name.find_first_not_of("0123456789", start);
  return (name.starts_with(mesh_prefix) || name.starts_with(flow_prefix)) &&
         end != std::string_view::npos && end >= start + 5 && name.substr(end) == ".vtu";
}

}  // namespace curvale
