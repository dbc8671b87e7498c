#include "io/output/run_folder.h"

#include <curvale/error.h>

#include <pugixml.hpp>
#include <sstream>

#include "base/ranks/shared_values.h"
#include "io/formats/mesh_file.h"
#include "io/formats/vtu/pvtu_write.h"
#include "io/formats/vtu/vtu_write.h"
#include "io/output/own_files.h"

namespace curvale {

namespace fs = std::filesystem;

RunFolder::RunFolder(FolderClaim& claim, HistoryLayout layout, const RunLog* resumed)
    : claim_(&claim), layout_(std::move(layout)), is_resumed_(resumed != nullptr) {
  const std::string header = history_header(layout_);
  if (is_resumed_) log_ = *resumed;
  log_.history = is_resumed_ ? convert_history(log_.history, header) : header;
  retired_columns_ = std::ranges::count(log_.history.substr(0, log_.history.find('\n')), ',') -
                     std::ranges::count(header, ',');
}

void RunFolder::begin() {
  if (is_resumed_) drop_broken_frames();
  if (!claim_->ranks().is_first()) return;
  claim_->take();
  claim_->record(RunState::stepping);
  try {
    remove_earlier_files();
  } catch (const fs::filesystem_error& error) {
    throw OutputError(
        fmt::format("{}: cannot be written: {}", error.path1().string(), error.code().message()));
  }
}

void RunFolder::record(RunState state) {
  if (listed_frames_ != log_.frames.size()) write_series();
  claim_->record(state);
}

void RunFolder::drop_broken_frames() {
  const FileStamps& own = claim_->own_files();
  for (const auto& [step, time] : log_.frames) {
    if (own.contains(joined_name(step, mesh_prefix))) joined_steps_.insert(step);
  }
  const auto is_whole = [&](const std::string& name) {
    return own.contains(name) && is_whole_frame(directory_ / name);
  };
  std::erase_if(log_.frames, [&](const auto& frame) {
    return !is_whole(listed_name(frame.first, mesh_prefix)) ||
           (has_flow() && !is_whole(listed_name(frame.first, flow_prefix)));
  });
  for (const auto& [step, time] : log_.frames) {
    if (is_whole(frame_name(step, wall_prefix))) wall_steps_.insert(step);
  }
  // Only the first rank has looked at the folder.
  log_.frames = from_first_rank(std::move(log_.frames), claim_->ranks());
}

std::string RunFolder::listed_name(int step, std::string_view prefix) const {
  return joined_steps_.contains(step) && prefix != wall_prefix ? joined_name(step, prefix)
                                                               : frame_name(step, prefix);
}

void RunFolder::remove_earlier_files() {
  const FileStamps& own = claim_->own_files();
  std::set<std::string> kept{series_name, history_name};
  if (has_flow()) kept.insert(flow_series_name);
  if (!wall_steps_.empty()) kept.insert(wall_series_name);
  if (is_resumed_) kept.insert({checkpoint_name, report_name, view_name});
  std::set<int> kept_steps;
  for (const auto& [step, time] : log_.frames) kept_steps.insert(step);
  const auto remove_unless_kept = [&](const std::string& name) {
    if (own.contains(name) && !kept.contains(name) &&
        !kept_steps.contains(frame_step(name).value_or(-1)))
      remove(directory_ / name);
  };
  // In this order, neither the checkpoint nor a series ever lists a frame that is gone.
  remove_unless_kept(checkpoint_name);
  remove_unless_kept(flow_series_name);
  remove_unless_kept(wall_series_name);
  write_series();
  write(history_name, log_.history);
  for (const auto& [name, stamp] : own) remove_unless_kept(name);
}

/// Removes a file and remembers its mode. A link that is not a frame stays, and its target is
/// replaced when that file is next written.
void RunFolder::remove(const fs::path& file) {
  const fs::file_status status = fs::symlink_status(file);
  if (fs::is_symlink(status) && !frame_step(file.filename().string())) return;
  if (fs::is_regular_file(status)) modes_[file.filename()] = status.permissions();
  fs::remove(file);
}

WriteOptions RunFolder::options_for(const fs::path& name) const {
  return {.mode = modes_.contains(name) ? std::optional(modes_.at(name)) : std::nullopt};
}

void RunFolder::write(const std::string& name, std::string_view contents) const {
  if (claim_->ranks().is_first()) write_file(directory_ / name, contents, options_for(name));
}

void RunFolder::add_row(const StepReport& report) {
  std::string row = history_row(report, layout_);
  row.insert(row.size() - 1, retired_columns_, ',');
  if (claim_->ranks().is_first()) append_to_file(directory_ / history_name, row);
  log_.history += row;
}

bool RunFolder::write_frame(int step, std::string_view prefix, Frame frame) const {
  leave_plane(frame.mesh);
  const Ranks& ranks = claim_->ranks();
  if (ranks.alone()) {
    write(frame_name(step, prefix), format_vtu(frame));
    return false;
  }

  // This also waits for the first rank to have tidied the folder.
  const bool has_cells = frame.mesh.cells().size() > 0;
  std::vector<std::string> pieces =
      ranks.gather(has_cells ? piece_name(step, ranks.rank(), prefix) : "");
  const std::string own = pieces[ranks.rank()];
  std::erase(pieces, "");
  const std::string text = has_cells ? format_vtu(frame) : "";
  if (has_cells) write_file(directory_ / own, text);
  const bool is_lowest = own == pieces.front();
  write(joined_name(step, prefix),
        ranks.broadcast(is_lowest ? format_pvtu(text, pieces) : "",
                        static_cast<int>(ranks.total(is_lowest ? ranks.rank() : 0))));
  return true;
}

void RunFolder::write_walls(int step, Frame frame) {
  if (!claim_->ranks().is_first() || frame.mesh.points.empty()) return;
  leave_plane(frame.mesh);
  write(frame_name(step, wall_prefix), format_vtu(frame));
  wall_steps_.insert(step);
}

void RunFolder::add_frame(int step, double time, Frame frame) {
  joined_steps_.erase(step);
  if (write_frame(step, mesh_prefix, std::move(frame))) joined_steps_.insert(step);
  log_.frames.emplace_back(step, time);
  // The series is written whole, so doing that for each of many quick frames would cost more than
  // the frames do. It may lag by this fraction of its length, for up to a second.
  constexpr std::size_t lag_divisor = 50;
  if (log_.frames.size() > listed_frames_ + listed_frames_ / lag_divisor ||
      std::chrono::steady_clock::now() > listed_at_ + std::chrono::seconds(1))
    write_series();
}

std::vector<std::string> RunFolder::write_final(const std::string& extension, Frame frame) const {
  const std::string name = final_stem + extension;
  return write_mesh_file(directory_ / name, std::move(frame), options_for(name));
}

void RunFolder::add_view_script(std::string_view script) const {
  if (is_blank(directory_ / view_name)) write(view_name, script);
}

void RunFolder::write_series() {
  listed_frames_ = log_.frames.size();
  listed_at_ = std::chrono::steady_clock::now();
  if (!claim_->ranks().is_first()) return;
  write_collection(series_name, mesh_prefix);
  if (has_flow()) write_collection(flow_series_name, flow_prefix);
  if (!wall_steps_.empty()) write_collection(wall_series_name, wall_prefix);
}

void RunFolder::write_collection(const char* name, std::string_view prefix) const {
  pugi::xml_document document;
  pugi::xml_node root = document.append_child("VTKFile");
  root.append_attribute("type") = "Collection";
  root.append_attribute("version") = "0.1";
  if (const std::set<std::string>& extra = claim_->planned().further_formats; !extra.empty())
    root.append_child(pugi::node_comment)
        .set_value(fmt::format("{}{} ", extra_files_comment, fmt::join(extra, " ")).c_str());
  pugi::xml_node collection = root.append_child("Collection");
  for (const auto& [step, time] : log_.frames) {
    if (prefix == wall_prefix && !wall_steps_.contains(step)) continue;
    pugi::xml_node data_set = collection.append_child("DataSet");
    data_set.append_attribute("timestep") = fmt::to_string(time).c_str();
    data_set.append_attribute("part") = 0;
    data_set.append_attribute("file") = listed_name(step, prefix).c_str();
  }
  std::ostringstream text;
  document.save(text, "  ");
  write(name, text.view());
}

}  // namespace curvale
