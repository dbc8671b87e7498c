#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>
#include <string>

namespace curvale {

constexpr const char* series_name = "series.pvd";
constexpr const char* flow_series_name = "flow.pvd";
constexpr const char* wall_series_name = "flow_walls.pvd";
constexpr const char* history_name = "history.csv";
constexpr const char* final_stem = "final";
constexpr const char* final_name = "final.msh";
constexpr const char* checkpoint_name = "checkpoint.bin";
constexpr const char* report_name = "report.html";
constexpr const char* view_name = "view.py";
constexpr const char* failed_start_name = "failed_start.html";
constexpr const char* record_name = ".curvale-run";
constexpr std::string_view mesh_prefix = "frame_";
constexpr std::string_view flow_prefix = "flow_";
constexpr std::string_view wall_prefix = "flow_walls_";  ///< Its files are among the flow's.

/// The start of a comment in the series that lists the last mesh's files in further formats. Those
/// have no mark of their own by which to recognise them if the run's record is missing.
constexpr std::string_view extra_files_comment = " also written: ";

/// Returns true for the names of a run's files that do not depend on its steps and formats.
inline bool is_fixed_name(std::string_view name) {
  constexpr std::array names{series_name,  flow_series_name, wall_series_name,
                             history_name, final_name,       checkpoint_name,
                             report_name,  view_name,        failed_start_name};
  return std::ranges::find(names, name) != names.end();
}

inline std::string frame_name(int step, std::string_view prefix = mesh_prefix) {
  return fmt::format("{}{:05}.vtu", prefix, step);
}

/// On several ranks, each writes a piece, and a `.pvtu` joins them.
inline std::string piece_name(int step, int rank, std::string_view prefix) {
  return fmt::format("{}{:05}_rank{:04}.vtu", prefix, step, rank);
}
inline std::string joined_name(int step, std::string_view prefix) {
  return fmt::format("{}{:05}.pvtu", prefix, step);
}

/// Returns the step in the name of a frame, a piece or a `.pvtu`, and nothing for any other name.
inline std::optional<int> frame_step(std::string_view name) {
  std::string_view prefix = mesh_prefix;
  for (const std::string_view longer : {flow_prefix, wall_prefix}) {
    if (name.starts_with(longer)) prefix = longer;
  }
  const auto number_at = [&](std::size_t start) {
    int number = 0;
    std::from_chars(name.data() + std::min(start, name.size()), name.data() + name.size(), number);
    return std::max(number, 0);
  };
  const int step = number_at(prefix.size());
  const int rank = number_at(name.rfind('k') + 1);
  const bool is_frame = name == frame_name(step, prefix) || name == joined_name(step, prefix) ||
                        name == piece_name(step, rank, prefix);
  return is_frame ? std::optional(step) : std::nullopt;
}

}  // namespace curvale
