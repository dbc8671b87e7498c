#pragma once

#include <curvale/step_report.h>

#include <string>
#include <string_view>
#include <vector>

namespace curvale {

/// The first line of `history.csv`, which ends with the columns of a solver.
std::string history_header(const std::vector<std::string>& solver_columns,
                           bool with_targets = false);

/// Whether a history has the two last columns, which a mesh with kept cells gets.
bool has_target_columns(std::string_view history);

std::string history_row(const StepReport& report, bool with_targets = false);

struct HistoryColumn {
  std::string name;
  std::vector<double> values = {};
};

/// Reads back what those two have written.
std::vector<HistoryColumn> parse_history(std::string_view text);

}  // namespace curvale
