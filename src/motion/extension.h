#pragma once

#include <span>
#include <vector>

#include "motion/body.h"

namespace curvale {

/// Carries the motion of bodies into the interior, as a start for smoothing.
///
/// Each body has a weight that is harmonic on the straight-sided mesh: one on the body and zero on
/// every other pinned vertex. A node moves by the weighted sum of the bodies' rigid motions at its
/// own place. The Laplacian is stiffened by 1/h², so small cells near a body move with it almost
/// rigidly, their curvature included.
template <int dim>
class Extension {
 public:
  /// For the mesh as it stands now. The bodies must outlive this.
  Extension(const Mesh<dim>& mesh, std::span<const Body<dim>> bodies);

  /// Moves all nodes from their places at time `from` to those at time `to`.
  void move(Mesh<dim>& mesh, double from, double to) const;

 private:
  std::span<const Body<dim>> bodies_;
  std::vector<IdVector<NodeId, double>> weights_;  ///< For each body.
};

}  // namespace curvale
