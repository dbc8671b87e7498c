#pragma once

#include "base/ranks/ranks.h"
#include "mesh/topology/mesh.h"
#include "mesh/topology/mesh_data.h"

namespace curvale {

/// Adds to `piece`, which has the cells that this rank owns, the periodic pairs of its points. A
/// point whose master is in another piece is paired with itself, so that the piece can still be
/// extruded and renumbered. Only a link's matrix leads to that master, so a link without one gets
/// no pairs. The piece of a lone rank has its links already.
template <int dim>
void add_piece_links(const Mesh<dim>& part, MeshData& piece);

/// Replaces the master of each point that is paired with itself by `missing_node`, for a writer.
void mark_absent_masters(MeshData& piece, const Ranks& ranks);

}  // namespace curvale
