#pragma once

#include <map>
#include <string>
#include <vector>

#include "formats/vtu/vtk_pieces.h"

namespace curvale {

/// Has VTK parse the XML of an unstructured grid or of polygonal data, and decode the arrays. Its
/// reader of whole grids is not used, because that trusts the counts and offsets in the file, and
/// allocates for them and follows them unchecked.
/// @throws InputError
std::vector<VtkPiece> read_vtu_arrays(const std::string& contents, const std::string& name);

/// For a file that lists others: the attributes of each `entry` in the element `list`.
/// @throws InputError
std::vector<std::map<std::string, std::string>> read_vtk_list(const std::string& contents,
                                                              const std::string& name,
                                                              const char* list, const char* entry);

}  // namespace curvale
