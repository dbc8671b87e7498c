#pragma once

#include <cstdint>
#include <variant>

#include "formats/frame.h"

namespace curvale {

struct GridStyle {
  bool classic = false;  ///< Linear and quadratic types where there are any, not Lagrange's.
  bool faces_as_cells = false;
  bool groups_as_field_data = true;
  std::string group_array = "group";
};

struct GridArray {
  std::string name;
  int components = 1;
  std::variant<std::vector<double>, std::vector<int>> values;
};

/// An unstructured grid, as VTK's files lay it out.
struct VtkGrid {
  std::vector<double> points;  ///< Three for each.
  std::vector<std::int64_t> connectivity;
  std::vector<std::int64_t> offsets;  ///< Where the points of each cell end.
  std::vector<std::uint8_t> types;
  std::vector<GridArray> point_data;
  std::vector<GridArray> cell_data;
  std::vector<GridArray> field_data;
  std::string cell_scalars;  ///< The array that a viewer shows first, if there is one.
};

VtkGrid to_vtk_grid(const Frame& frame, const GridStyle& style);

}  // namespace curvale
