#pragma once

#include <curvale/step_report.h>

#include <string>
#include <string_view>
#include <vector>

namespace curvale {

/// The first line of `history.csv`, which ends with the columns of a solver.
std::string history_header(const std::vector<std::string>& solver_columns);

std::string history_row(const StepReport& report);

struct HistoryColumn {
  std::string name;
  std::vector<double> values = {};
};

/// Reads back what those two have written.
std::vector<HistoryColumn> parse_history(std::string_view text);

}  // namespace curvale
