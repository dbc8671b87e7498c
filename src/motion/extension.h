#pragma once

#include <vector>

#include "geometry/deform.h"
#include "motion/body.h"

namespace curvale {

/// Carries the motion of bodies into the interior, as a start for smoothing.
///
/// Each body has a weight that is harmonic on the straight-sided mesh: one on the body, and zero on
/// every other pinned vertex unless that is dragged along a manifold. A node moves by the weighted
/// sum of the bodies' rigid motions at its own place. The Laplacian is stiffened by 1/h², so small
/// cells near a body move with it almost rigidly, their curvature included.
///
/// What that leaves, a displacement or the way back onto a manifold, is extended harmonically too.
template <int dim>
class Extension {
 public:
  /// For the mesh as it stands now. The bodies must outlive this.
  Extension(const Mesh<dim>& mesh, Bodies<dim>& bodies);

  /// Moves all nodes, and the geometry, from their places at time `from` to those at time `to`.
  void move(Mesh<dim>& mesh, double from, double to) const;

 private:
  /// The manifold of a sliding vertex, or null.
  const Manifold<dim>* manifold_at(const Mesh<dim>& mesh, NodeId vertex) const;
  bool is_loose(const Mesh<dim>& mesh, NodeId vertex) const;
  void move_rigidly(Mesh<dim>& mesh, double from, double to) const;
  void displace(Mesh<dim>& mesh, double from, double to) const;
  void return_to_manifolds(Mesh<dim>& mesh) const;

  Bodies<dim>* bodies_;
  std::vector<IdVector<NodeId, double>>
      weights_;                  ///< For each body; empty for one that stays still.
  IdVector<NodeId, bool> held_;  ///< On a fixed face or in a frozen cell.
};

}  // namespace curvale
