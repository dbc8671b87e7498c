#pragma once

#include <curvale/run.h>

#include <chrono>
#include <optional>
#include <ostream>

namespace curvale {

/// Prints a run's progress: one redrawn line on a terminal, and otherwise a line for each step.
class Progress {
 public:
  Progress(std::ostream& out, bool terminal) : out_(out), terminal_(terminal) {}

  void message(const std::string& line) { out_ << line << '\n' << std::flush; }
  void start(const RunPlan& plan);
  void step(const StepReport& report);

  /// Clears the redrawn line, so that a message can follow.
  void end_line();

  /// Prints the summary, if any step was written.
  void summarise();

  /// Returns the totals over all steps so far.
  const Refusals& refusals() const { return totals_.refusals; }

 private:
  double elapsed() const;

  std::ostream& out_;
  bool terminal_;
  RunPlan plan_;
  std::chrono::steady_clock::time_point began_;
  std::optional<StepReport> first_;
  StepReport last_;
  StepReport totals_;  ///< The sums of the counts, and the worst of the measures.
};

/// Returns a table with a line for each reason.
std::string refusal_table(const Refusals& refusals);

}  // namespace curvale
