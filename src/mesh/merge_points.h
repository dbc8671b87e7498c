#pragma once

#include "mesh/mesh_data.h"

namespace curvale {

/// If no two cells share a point, as discontinuous solvers write them, makes one of all the points
/// that are in the same place, to within a thousandth of the spacing of the nodes there. In any
/// other mesh two points in one place are meant: they are the two sides of a slit.
void merge_unshared_points(MeshData& data);

}  // namespace curvale
