#pragma once

#include "geometry/geometry.h"
#include "quality/inspector.h"

namespace curvale {

/// Moves the sliding vertices inside a zone along their manifolds towards where their cells are
/// best, and fits the faces round them afresh. The mesh must be valid and stays so. Gives the cells
/// that have changed, which want smoothing.
///
/// High-order nodes do not slide on their own. They are always the best fit of the geometry between
/// their vertices, so the boundary is as accurate as its degree allows.
template <int dim>
std::vector<CellId> slide(Mesh<dim>& mesh, const Geometry<dim>& geometry,
                          const Inspector<dim>& inspector, std::span<const CellId> zone);

}  // namespace curvale
