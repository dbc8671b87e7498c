#pragma once

#include <span>
#include <vector>

#include "mesh/mesh.h"
#include "motion/rigid_motion.h"

namespace curvale {

/// The nodes of one moving boundary, and their law.
template <int dim>
struct Body {
  RigidMotion<dim> motion;
  std::vector<NodeId> nodes;
  std::vector<Point<dim>> starts;  ///< Where each node is at t = 0.
};

/// Finds the nodes that each motion moves. A node that several share goes to the first.
///
/// The motions are checked at each of `times` and halfway between them, so that a fault shows
/// before the run and not hours into it.
///
/// @throws InputError for an unknown group, a bad motion, or a node that two boundaries would put
/// in different places. A boundary that is not listed counts as one that stays still.
template <int dim>
std::vector<Body<dim>> bind_bodies(const Mesh<dim>& mesh, std::span<const MotionSpec> specs,
                                   std::span<const double> times);

}  // namespace curvale
