#pragma once

#include <chrono>

#include "base/files/files.h"
#include "io/checkpoint/checkpoint.h"
#include "io/formats/frame.h"
#include "io/output/file_names.h"
#include "io/output/folder_claim.h"
#include "io/output/history.h"

namespace curvale {

/// The files of one run. The series lists only frames that are there and whole, at every moment.
/// Every member throws OutputError if it cannot write.
///
/// Each rank has a `RunFolder`, and all make the same calls. Each writes its own piece of a frame,
/// and the first rank writes everything else.
class RunFolder {
 public:
  /// `resumed` is the log of the checkpoint that the run goes on from, or null for a fresh start.
  RunFolder(FolderClaim& claim, HistoryLayout layout, const RunLog* resumed);

  /// Creates the folder, and removes what earlier runs have written, except the frames that lead up
  /// to the checkpoint. Nothing is touched before this call.
  void begin();

  /// Brings the series up to date, and notes the state in the run's record.
  void record(RunState state);

  const RunLog& log() const { return log_; }
  bool has_flow() const { return !layout_.solver_columns.empty(); }

  /// Returns options with the mode that the earlier run's file of that name had.
  WriteOptions options_for(const std::filesystem::path& name) const;

  void add_row(const StepReport& report);

  /// Writes the solver's frame. It must precede that step's `add_frame`, which lists both.
  void write_flow(int step, Frame frame) const { write_frame(step, flow_prefix, std::move(frame)); }
  /// Writes the faces of the walls, which the first rank must have all of, likewise.
  void write_walls(int step, Frame frame);
  void add_frame(int step, double time, Frame frame);
  /// Writes the last mesh in a format, and returns warnings about what the format cannot hold.
  std::vector<std::string> write_final(const std::string& extension, Frame frame) const;
  void write_report(std::string_view page) const { write(report_name, page); }

  /// Writes `view.py` unless it exists, since the user may have edited it.
  void add_view_script(std::string_view script) const;

 private:
  void drop_broken_frames();
  void remove_earlier_files();
  void remove(const std::filesystem::path& file);
  void write(const std::string& name, std::string_view contents) const;
  /// Returns true if the frame is a `.pvtu` that joins the pieces of several ranks.
  bool write_frame(int step, std::string_view prefix, Frame frame) const;
  std::string listed_name(int step, std::string_view prefix) const;
  void write_series();
  void write_collection(const char* name, std::string_view prefix) const;

  FolderClaim* claim_;
  std::filesystem::path directory_ = claim_->directory();
  /// The permissions of the files that were removed, by name.
  std::map<std::filesystem::path, std::filesystem::perms> modes_;
  HistoryLayout layout_;
  RunLog log_;
  std::size_t retired_columns_ = 0;  ///< The number of columns that only earlier rows fill.
  std::set<int> joined_steps_;       ///< The steps whose frames several ranks have written.
  std::set<int> wall_steps_;         ///< The steps that have a frame of the walls.
  bool is_resumed_;
  std::size_t listed_frames_ = 0;  ///< The number of frames in the series on the disk.
  std::chrono::steady_clock::time_point listed_at_;
};

}  // namespace curvale
