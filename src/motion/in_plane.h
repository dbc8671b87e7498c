#pragma once

#include "mesh/plane.h"
#include "motion/motion_spec.h"

namespace curvale {

/// The part of space that a 2D mesh stands for: a plane, or a slab between two.
struct Slab {
  Plane plane;
  std::array<double, 2> heights;
  std::vector<Point<2>> samples;  ///< Some places of the mesh, at which formulas are tried.
  std::vector<double> times;      ///< Likewise.
  double extent = 0;              ///< The size of the mesh.

  /// False for a 2D mesh in a plane of constant z, for which only a file has three components.
  bool takes_space_vectors = true;
};

/// A motion that is given in the coordinates of space, in those of the slab's plane. One that has
/// vectors of two components is in those already.
/// @throws InputError if it leaves the plane, or differs across the slab.
MotionSpec in_plane(MotionSpec spec, const Slab& slab);

/// The same for a formula in x, y, z and t.
Located<std::string> in_plane(const Located<std::string>& formula, const Slab& slab);

}  // namespace curvale
