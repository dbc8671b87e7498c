#pragma once

#include <curvale/step_report.h>

#include <filesystem>
#include <string>

#include "formats/frame.h"

namespace curvale {

/// What a run has written so far.
struct RunLog {
  std::string history;
  std::vector<std::pair<int, double>> frames;  ///< The step and the time of each.

  template <class Archive>
  void serialise(Archive& archive) {
    archive(history, frames);
  }
};

/// The files of one run. The series lists only frames that are there and whole, at every moment.
/// Every member throws OutputError if it cannot write.
class RunFolder {
 public:
  /// Makes the folder, and removes the files of an earlier run from it, and nothing else. A run
  /// with a solver has more `columns`, and a second series.
  RunFolder(std::filesystem::path directory, const std::vector<std::string>& columns,
            bool with_targets = false);

  /// Takes the folder back to where it was at a checkpoint.
  RunFolder(std::filesystem::path directory, RunLog log, const std::vector<std::string>& columns);

  static std::filesystem::path checkpoint_path(const std::filesystem::path& directory);
  const RunLog& log() const { return log_; }
  bool has_flow() const { return flow_; }

  /// Whether a run into that folder would replace or remove this file.
  static bool would_replace(const std::filesystem::path& directory,
                            const std::filesystem::path& file);

  void add_row(const StepReport& report);

  /// Must come before the mesh's frame of that step, which lists both.
  void write_flow(int step, const Frame& frame) const;
  void add_frame(int step, double time, const Frame& frame);
  void write_final(const MeshData& mesh) const;
  void write_report(std::string_view page) const;

  /// Leaves one that is there, which the user may have changed before resuming.
  void add_view_script(std::string_view script) const;

 private:
  enum class Start { afresh, resumed };

  void tidy(Start start) const;
  void write_series() const;
  void write_collection(const char* name, std::string_view prefix) const;

  std::filesystem::path directory_;
  RunLog log_;
  bool flow_;
};

}  // namespace curvale
