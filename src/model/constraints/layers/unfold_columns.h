#pragma once

#include "mesh/topology/mesh.h"
#include "model/constraints/layers/column.h"

namespace curvale {

/// Mends the folds that a mesher leaves where it extrudes a layer along averaged normals: at sharp
/// edges, where a column does not leave all its facets, and in hollows, where columns cross.
///
/// The columns there are turned, and shortened only if that is not enough. Their cells get new
/// targets. No cell may be frozen, and those outside the layer may be left invalid. Nothing changes
/// if the `folded` cells stand on sound columns, and so are only curved wrongly.
template <int dim>
void unfold_columns(Mesh<dim>& mesh, std::span<const Column> columns,
                    std::span<const CellId> folded);

}  // namespace curvale
