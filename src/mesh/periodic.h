#pragma once

#include <vector>

#include "mesh/mesh.h"

namespace curvale {

/// A face on one side of a periodic link and its image on the master's side, vertex for vertex.
struct PeriodicFace {
  Face face;
  std::vector<NodeId> master;
};

/// The vertices, edges and facets of features that a link maps onto others.
template <int dim>
std::vector<PeriodicFace> periodic_faces(const Mesh<dim>& mesh, const PeriodicLink& link);

/// The link's pairs of vertices, with those of the high-order nodes between them.
template <int dim>
std::vector<std::pair<int, int>> all_periodic_pairs(const Mesh<dim>& mesh,
                                                    const PeriodicLink& link);

}  // namespace curvale
