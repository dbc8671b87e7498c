#pragma once

#include <cstdint>

namespace curvale {

/// The shape of a cell, or of a face of one.
enum class CellShape : std::uint8_t {
  point,
  line,
  triangle,
  quadrilateral,
  tetrahedron,
  pyramid,
  prism,
  hexahedron
};

}  // namespace curvale
