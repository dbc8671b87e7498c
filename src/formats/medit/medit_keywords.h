#pragma once

#include <span>
#include <string>
#include <string_view>

#include "element/shape_lattice.h"

namespace curvale {

/// A keyword for elements, with its number in binary files and that of the keyword for the order of
/// its nodes. The numbers are those of libMeshb.
struct MeditElements {
  std::string_view name;
  int code;
  int ordering_code;
  CellShape shape;
  int degree;
};

std::span<const MeditElements> medit_elements();

/// Empty for a keyword that has no name here.
std::string medit_keyword(int code);

constexpr int medit_dimension = 3;
constexpr int medit_vertices = 4;
constexpr int medit_end = 54;

/// A node as a row of an "Ordering" keyword has it: barycentric weights on a triangle or a
/// tetrahedron, and steps along the other axes.
std::vector<int> medit_ordering_row(const ShapeLattice& lattice, int node);

}  // namespace curvale
