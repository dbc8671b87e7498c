#include "io/output/own_files.h"

#include <curvale/error.h>

#include <fstream>
#include <pugixml.hpp>
#include <set>
#include <sstream>

#include "base/files/files.h"
#include "io/checkpoint/checkpoint.h"
#include "io/output/file_names.h"

namespace curvale {
namespace {

namespace fs = std::filesystem;

/// Returns the first bytes of a file, or none if it cannot be read.
std::string head_of(const fs::path& file) {
  constexpr std::size_t length = 4096;
  std::string head(length, '\0');
  if (std::error_code missing; !fs::is_regular_file(file, missing)) return "";
  head.resize(std::ifstream(file, std::ios::binary).read(head.data(), length).gcount());
  return head;
}

/// Parses the head of an XML file. pugixml keeps the nodes that precede the cut.
pugi::xml_document parse_head(const std::string& head) {
  pugi::xml_document document;
  document.load_buffer(head.data(), head.size(), pugi::parse_default | pugi::parse_comments);
  return document;
}

/// Returns true for a series as a run writes it, which is empty or lists frames with that prefix.
bool is_series_of(const std::string& head, std::string_view prefix) {
  const pugi::xml_document document = parse_head(head);
  const pugi::xml_node root = document.child("VTKFile");
  const pugi::xml_node collection = root.child("Collection");
  const pugi::xml_node first = collection.first_child();
  const auto value = [](pugi::xml_attribute attribute) -> std::string_view {
    return attribute.value();
  };
  // VTK's own writers add further attributes.
  if (std::distance(root.attributes_begin(), root.attributes_end()) != 2 ||
      value(root.attribute("version")) != "0.1" || collection.empty())
    return false;
  return first.empty() || (value(first.attribute("part")) == "0" &&
                           value(first.attribute("file")).starts_with(prefix));
}

/// Returns true if a file begins as a run's file of that name does.
bool begins_like_output(const fs::path& file) {
  const std::string name = file.filename();
  const std::string head = head_of(file);
  const auto has = [&](std::string_view text) { return head.find(text) != std::string::npos; };
  if (name == checkpoint_name) return head.starts_with(checkpoint_magic);
  if (name == history_name) return head.starts_with("step,time,cells,max_distortion,");
  if (name == series_name) return is_series_of(head, mesh_prefix);
  if (name == flow_series_name) return is_series_of(head, flow_prefix);
  if (name == wall_series_name) return is_series_of(head, wall_prefix);
  if (name == report_name || name == failed_start_name) return has("<title>Curvale report<");
  if (name == view_name) return head.starts_with(R"("""Shows this run of Curvale in ParaView)");
  if (name == final_name) return head.starts_with("$MeshFormat\n4.1 0 8\n");
  if (!frame_step(name)) return false;
  if (name.ends_with(".pvtu")) return has("<?xml version=\"1.0\"?>\n<VTKFile type=\"PUnstr");
  return head.starts_with("<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\"") &&
         has("compressor=\"vtkZLibDataCompressor\">\n<UnstructuredGrid>");
}

/// Reads from the series which formats of the last mesh its run was to write.
std::set<std::string> further_files_of(const fs::path& series) {
  const pugi::xml_document document = parse_head(head_of(series));
  const std::string comment = document.child("VTKFile").first_child().value();
  if (!comment.starts_with(extra_files_comment)) return {};
  std::istringstream words(comment.substr(extra_files_comment.size()));
  std::set<std::string> names;
  for (std::string name; words >> name && name.starts_with(final_stem);) names.insert(name);
  return names;
}

/// Decides for each file of one folder whether a run has written it.
class Ownership {
 public:
  Ownership(const fs::path& folder, const std::optional<RunRecord>& record)
      : record_(record),
        has_unlisted_files_(record ? record->state < RunState::interrupted
                                   : begins_like_output(folder / series_name) ||
                                         begins_like_output(folder / checkpoint_name)),
        has_flow_(begins_like_output(folder / flow_series_name)),
        further_files_(further_files_of(folder / series_name)) {}

  bool is_own(const fs::path& file) const {
    const std::string name = file.filename();
    if (finished_name(name) == record_name) return name != record_name;
    if (record_ && record_->stamps.contains(name)) {
      if (record_->stamps.at(name) == stamp_of(file) || is_damaged(file)) return true;
      // A run writes this script once, so any change to it is the user's.
      if (name == view_name) return false;
    }
    return has_unlisted_files_ && could_be_unlisted(file);
  }

 private:
  /// Returns true for a run's file that a crash may have damaged. Such a file is still the run's.
  static bool is_damaged(const fs::path& file) {
    if (is_blank(file)) return true;
    const bool is_frame = frame_step(file.filename().string()).has_value();
    return begins_like_output(file) &&
           (is_frame ? !is_whole_frame(file) : file.filename() == checkpoint_name);
  }

  bool could_be_unlisted(const fs::path& file) const {
    const std::string whole_name = file.filename();
    const std::string name(finished_name(whole_name));
    const bool is_unfinished = name != whole_name;
    if (const std::optional<int> step = frame_step(name)) {
      if ((record_ && *step > record_->steps) || (name.starts_with(flow_prefix) && !has_flow_))
        return false;
      return is_unfinished || is_blank(file) || begins_like_output(file);
    }
    if (name == final_name || further_files_.contains(name)) {
      if (record_ && record_->state != RunState::writing_final_mesh) return false;
      if (name != final_name || is_unfinished) return true;
    }
    return is_unfinished ? is_fixed_name(name) : begins_like_output(file);
  }

  const std::optional<RunRecord>& record_;
  bool has_unlisted_files_;
  bool has_flow_;
  std::set<std::string> further_files_;
};

bool ends_like_vtk_file(const fs::path& file) {
  constexpr std::string_view ending = "</VTKFile>\n";
  std::string last(ending.size(), '\0');
  std::ifstream(file, std::ios::binary)
      .seekg(-std::ssize(ending), std::ios::end)
      .read(last.data(), std::ssize(last));
  return last == ending;
}

}  // namespace

FileStamps find_own_files(const fs::path& folder, const std::optional<RunRecord>& record) {
  const Ownership ownership(folder, record);
  FileStamps own;
  std::error_code unreadable;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, unreadable)) {
    if (entry.is_regular_file(unreadable) && ownership.is_own(entry))
      own[entry.path().filename()] = stamp_of(entry);
  }
  return own;
}

bool is_blank(const fs::path& file) {
  std::error_code missing;
  if (!fs::exists(file, missing)) return true;
  if (!fs::is_regular_file(file, missing)) return false;
  std::ifstream bytes(file, std::ios::binary);
  return bytes && std::all_of(std::istreambuf_iterator<char>(bytes), {},
                              [](char byte) { return byte == 0; });
}

bool is_whole_frame(const fs::path& file) {
  if (!begins_like_output(file) || !ends_like_vtk_file(file)) return false;
  if (file.extension() != ".pvtu") return true;
  pugi::xml_document document;
  if (!document.load_file(file.c_str())) return false;
  return std::ranges::all_of(document.select_nodes("//Piece/@Source"), [&](const auto& source) {
    const fs::path piece = file.parent_path() / source.attribute().value();
    return begins_like_output(piece) && ends_like_vtk_file(piece);
  });
}

}  // namespace curvale
