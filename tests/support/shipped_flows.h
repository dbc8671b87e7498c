#pragma once

#include <gtest/gtest.h>

#include <map>
#include <numeric>
#include <string>
#include <vector>

#include "support/workspace.h"

namespace curvale::test {

using History = std::map<std::string, std::vector<double>>;

/// Runs a shipped config with some values replaced.
inline History run_shipped(const std::string& name, const std::vector<std::string>& overrides) {
  const Workspace work;
  std::vector<std::string> arguments{"run",   "configs/" + name + ".toml", "--output", work / "out",
                                     "--set", "output.every=1000"};
  for (const std::string& override : overrides)
    arguments.insert(arguments.end(), {"--set", override});
  const Outcome outcome = work.curvale(arguments);
  EXPECT_EQ(outcome.status, 0) << outcome.text;
  return work.history();
}

inline double sum(const std::vector<double>& column) {
  return std::accumulate(column.begin(), column.end(), 0.0);
}

}  // namespace curvale::test
