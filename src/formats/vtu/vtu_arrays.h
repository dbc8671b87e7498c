#pragma once

#include <string>
#include <vector>

namespace curvale {

/// The arrays of one piece of a VTU file, each as long as the piece says.
struct VtuPiece {
  std::vector<double> points;  ///< Three for each.
  std::vector<double> connectivity;
  std::vector<double> offsets;
  std::vector<double> types;
  std::vector<double> groups;          ///< Empty if the file has none.
  std::vector<double> pyramid_halves;  ///< Likewise.
  bool before_vtk_9 = false;
};

/// Has VTK parse the XML and decode the arrays. Its reader of whole grids is not used, because that
/// trusts the counts and offsets in the file, and allocates for them and follows them unchecked.
/// @throws InputError
std::vector<VtuPiece> read_vtu_arrays(const std::string& contents, const std::string& name);

}  // namespace curvale
