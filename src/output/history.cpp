#include "output/history.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

namespace curvale {

namespace {

constexpr const char* target_columns = ",max_target_distortion,aggregate_target_distortion";

}  // namespace

bool has_target_columns(std::string_view history) {
  return history.substr(0, history.find('\n')).ends_with(target_columns);
}

std::string history_header(const std::vector<std::string>& solver_columns, bool with_targets) {
  std::string header =
      "step,time,cells,max_distortion,aggregate_distortion,min_jacobian_ratio,flips,"
      "collapses,splits,substeps,seconds";
  for (const std::string& column : solver_columns) header += "," + column;
  return header + (with_targets ? target_columns : "") + "\n";
}

std::string history_row(const StepReport& report, bool with_targets) {
  std::string row = fmt::format(
      "{},{},{},{:.9g},{:.9g},{:.6g},{},{},{},{},{:.6f}", report.step, report.time, report.cells,
      report.max_distortion, report.aggregate_distortion, report.min_jacobian_ratio, report.flips,
      report.collapses, report.splits, report.substeps, report.seconds);
  for (const double value : report.solver_values) row += fmt::format(",{}", value);
  if (with_targets)
    row += fmt::format(",{:.9g},{:.9g}", report.max_target_distortion,
                       report.aggregate_target_distortion);
  return row + "\n";
}

std::vector<HistoryColumn> parse_history(std::string_view text) {
  std::vector<HistoryColumn> columns;
  const std::size_t header_end = text.find('\n');
  for (std::size_t start = 0, count = 0; start < text.size();) {
    const std::size_t end = std::min(text.find_first_of(",\n", start), text.size());
    const std::string_view entry = text.substr(start, end - start);
    if (end <= header_end) {
      columns.push_back({std::string(entry)});
    } else {
      std::from_chars(entry.data(), entry.data() + entry.size(),
                      columns[count++ % columns.size()].values.emplace_back());
    }
    start = end + 1;
  }
  return columns;
}

}  // namespace curvale
