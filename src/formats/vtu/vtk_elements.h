#pragma once

#include <curvale/cell_shape.h>

#include <array>
#include <optional>
#include <vector>
#include "formats/element_kind.h"

namespace curvale {

/// A type of cell in VTK, with a given number of nodes.
struct VtkKind : ElementKind {
  int type = 0;
};

/// The shape of a type, if Curvale reads it.
std::optional<CellShape> vtk_shape(int type);

/// Nothing if no cell of that type and of a supported degree has so many nodes.
std::optional<VtkKind> vtk_kind(int type, int nodes);

/// How Curvale writes a cell: as a Lagrange cell where VTK has one. It has none for a pyramid, and
/// no pyramid at all above degree 2.
std::optional<VtkKind> vtk_kind_to_write(CellShape shape, int degree);

/// The linear or quadratic type with so many nodes, which more programs read; and else the Lagrange
/// type.
std::optional<VtkKind> classic_vtk_kind(CellShape shape, int nodes);

/// Such a pyramid is written as the two tetrahedra on these of its corners, one after the other.
/// The cell array `pyramid_half` numbers them 1 and 2, so that they can be joined again.
constexpr std::array<std::array<int, 4>, 2> pyramid_halves{{{0, 1, 2, 4}, {0, 2, 3, 4}}};

/// Files of a version before 2.1 have two edges of a Lagrange hexahedron the other way round.
void use_order_before_vtk_9(VtkKind& kind);

}  // namespace curvale
