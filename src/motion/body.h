#pragma once

#include <span>
#include <vector>

#include "geometry/geometry.h"
#include "mesh/mesh.h"
#include "motion/motion_law.h"
#include "sizing/initial_sizes.h"

namespace curvale {

/// One listed boundary or region. Its number is also that of its frame.
template <int dim>
struct Body {
  /// A vertex of the body in the input, which is there to follow even if the mesh has lost it.
  struct Marker {
    NodeId vertex;  ///< Good at t = 0 only.
    Point<dim> start;
    double spacing;  ///< The longest edge there.
  };

  MotionLaw<dim> law;
  bool moves;
  std::vector<NodeId> nodes = {};       ///< Those whose places the law dictates.
  std::vector<Point<dim>> starts = {};  ///< Where each of them is at t = 0.
  std::vector<Marker> markers = {};
};

/// A node that a body shares with another, or with something that stays still.
template <int dim>
struct SharedNode {
  Point<dim> start;
  int owner;
  int rival;  ///< A body, or `still_frame`.
  double tolerance;
  Located<std::string> name;  ///< Of the rival, at the place of the owner.

  /// @throws InputError unless the two would put it in the same place.
  void require_agreement(double t, const Point<dim>& one, const Point<dim>& other) const;
};

/// How a config's boundaries and regions bind a mesh.
template <int dim>
struct Bodies {
  std::vector<Body<dim>> list;
  std::vector<SharedNode<dim>> shared;
  Geometry<dim> geometry;
  std::vector<std::string> warnings;  ///< About the binding.

  /// The checks that need no mesh, for a time that was not known in advance.
  /// @throws InputError
  void require_sound(double t) const;

  /// For each body: its vertices at t = 0 if it moves, and else none.
  std::vector<std::vector<NodeId>> moving_vertices() const;

  /// For each body: what undoes its pose and the mean of its displacement.
  std::vector<PullBack<dim>> pull_backs(double t) const;

  /// Moves the geometry to where it is at a time.
  void place_geometry(double t);
};

/// Freezes regions and rigid layers, lets boundaries slide, and finds the nodes that each motion
/// moves. A node that a moving boundary shares with a sliding one follows the moving one.
///
/// The motions are checked at `times` and halfway between them, so that a fault shows before the
/// run and not hours into it.
///
/// @throws InputError for an unknown group, a bad motion, a node that two boundaries would put in
/// different places or draw off a sliding one, or a periodic pair that would not stay one. A
/// boundary that is not listed counts as one that stays still.
template <int dim>
Bodies<dim> bind_bodies(Mesh<dim>& mesh, std::span<const MotionSpec> specs,
                        std::span<const double> times);

}  // namespace curvale
