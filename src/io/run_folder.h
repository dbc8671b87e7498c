#pragma once

#include <curvale/run.h>

#include <filesystem>
#include <string>

#include "io/vtu_write.h"

namespace curvale {

/// The files of one run. The series lists only frames that are there and whole, at every moment.
/// Every member throws OutputError if it cannot write.
class RunFolder {
 public:
  /// Makes the folder, and removes the files of an earlier run from it, and nothing else.
  explicit RunFolder(std::filesystem::path directory);

  /// Whether a run into that folder would replace or remove this file.
  static bool would_replace(const std::filesystem::path& directory,
                            const std::filesystem::path& file);

  void add_row(const StepReport& report) const;
  void add_frame(int step, double time, const Frame& frame);
  void write_final(const MeshData& mesh) const;

 private:
  void write_series() const;

  std::filesystem::path directory_;
  std::string data_sets_;
};

}  // namespace curvale
