#pragma once

#include <optional>
#include <string>

#include "formats/element_kind.h"

namespace curvale {

/// For a block's type in lower case. It has fewer nodes than the block if those inside a simplex or
/// its faces only enrich a field. Nothing for one that takes no room, or is unknown.
std::optional<ElementKind> exodus_kind(const std::string& type, int nodes);

/// As in "TETRA10". A `shell` is a plane cell in a file of three dimensions.
std::string exodus_type(CellShape shape, int nodes, bool shell);

/// The corners of each side. The first two of a shell are the whole of it.
std::vector<CornerList> exodus_sides(CellShape shape, bool shell);

constexpr std::string_view exodus_title = "Curvale";

/// On a group that the file gave as a block of faces or lines: its type.
constexpr const char* exodus_block_note = "exodus block";

}  // namespace curvale
