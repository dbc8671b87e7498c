#pragma once

#include <fmt/format.h>

#include <string>

#include "mesh/mesh_data.h"

namespace curvale {

/// The key of `Origin::notes` for something about one group.
inline std::string note_key(std::string_view topic, const Group& group) {
  return fmt::format("{} {} {}", topic, group.dim, group.tag);
}

/// The name of the format that the file was read as.
constexpr const char* format_note = "format";

/// On a group that the file gave as a set of nodes: that set's number, or 0.
constexpr const char* node_set_note = "node set";

/// On a group that the file gave as nothing else.
constexpr const char* only_nodes_note = "only nodes";

/// The name of the set that has all the nodes, and its number or 0.
constexpr const char* all_nodes_note = "all nodes";
constexpr const char* all_nodes_number_note = "number of all nodes";

/// Set if the file's quadratic cells had no nodes in the middle of their faces.
constexpr const char* serendipity_note = "serendipity";

/// Set if the file held its cell groups as zones, each with points of its own.
constexpr const char* zones_note = "zones";

/// Says that a file holds something that Curvale has no use for. All such things share a warning.
void leave_out(MeshData& data, const std::string& what);

}  // namespace curvale
