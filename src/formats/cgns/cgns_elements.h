#pragma once

#include <cstdint>
#include <optional>

#include "formats/element_kind.h"

namespace curvale {

/// Values of `ElementType_t` that stand for no one shape.
constexpr int cgns_mixed = 20;
constexpr int cgns_polygons = 22;
constexpr int cgns_polyhedra = 23;

/// Nothing for a serendipity element above degree 2.
std::optional<ElementKind> cgns_kind(std::int64_t type);
int cgns_type(const ElementKind& kind);

/// The shape and the corners of a polyhedron, if it has a shape that Curvale takes.
std::optional<std::pair<CellShape, std::vector<int>>> cell_with_faces(
    const std::vector<std::vector<int>>& faces);

/// A descriptor of a section, with a line for the number and the name of each of its groups.
constexpr const char* groups_descriptor = "CurvaleGroups";

/// Topics of notes. On a group: the names of its section and its boundary condition, and the type
/// of that. On the mesh: the name of the section of a shape, and others as they say.
constexpr const char* section_note = "cgns section";
constexpr const char* condition_note = "cgns condition";
constexpr const char* condition_type_note = "cgns condition type";
constexpr const char* base_note = "cgns base";
constexpr const char* zone_note = "cgns zone";
constexpr const char* adf_note = "cgns in ADF";

}  // namespace curvale
