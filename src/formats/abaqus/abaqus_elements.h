#pragma once

#include <optional>
#include <string>

#include "formats/element_kind.h"

namespace curvale {

/// What a type such as C3D10 or CPS4R is, if it is a solid, a shell, a membrane, a truss or a beam.
/// The name is in lower case.
std::optional<ElementKind> abaqus_kind(const std::string& type);

/// The plainest type of solid, plane or truss element.
std::string abaqus_type(CellShape shape, int degree);

/// The corners of the faces S1, S2 and so on.
const std::vector<CornerList>& abaqus_faces(CellShape shape);

/// Begins a comment that gives the next set's number, and its name if a deck cannot spell that.
constexpr std::string_view abaqus_group_comment = "** Curvale group ";

/// With the name of a shape after it, the topic of a note that has the type of such elements.
constexpr const char* abaqus_type_note = "abaqus type of ";

/// On a group of faces that the deck gave as elements.
constexpr const char* abaqus_elements_note = "abaqus elements";

}  // namespace curvale
