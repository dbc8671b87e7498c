#pragma once

#include "model/constraints/layers/column_table.h"
#include "model/geometry/geometry.h"

namespace curvale {

/// Returns the vertices of a new column midway between two of one height, from the foot up.
template <int dim>
std::vector<Point<dim>> column_between(const Mesh<dim>& mesh, const Geometry<dim>& geometry,
                                       const ColumnTable& table, int a, int b);

}  // namespace curvale
