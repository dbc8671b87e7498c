#pragma once

#include <curvale/events.h>

#include "solvers/flow/ale_operator.h"

namespace curvale::flow {

/// How strongly the boundaries drive the flow. A flow that starts from rest has no other measure.
struct Drive {
  /// The largest speed of a wall's material or, for advection, the largest relative to the mesh.
  double speed = 0;
  double acceleration = 0;  ///< The rate at which that speed changes.

  /// The largest differences between the outside state and the one inside an open boundary.
  double density = 0;
  double velocity = 0;
  double pressure = 0;
};

/// Returns the drive at the operator's time, for its last state. It has no acceleration.
Drive drive_of(const AleOperator& ale);

/// Returns the largest drive within an interval, and leaves the operator at its start.
Drive drive_within(AleOperator& ale, TimeInterval interval);

/// Returns the outward velocity that is prescribed at a point of each wall and inflow of this rank.
Eigen::VectorXd prescribed_normal_velocities(const AleOperator& ale);

/// The magnitudes of a flow and of its variations. An advected value counts as a density.
struct Variation {
  double density = 0;         ///< The mean density, or the largest value.
  double sound = 0;           ///< The speed of sound at the mean density and pressure.
  double speed = 0;           ///< The largest speed of the flow or of its drive.
  double acceleration = 0;    ///< That of the drive.
  double gauge_pressure = 0;  ///< The largest difference between the pressure and the gauge.

  /// The ranges over the domain, or the drive where that is larger.
  double density_range = 0;
  double velocity_range = 0;
  double pressure_range = 0;

  /// Returns a variation with the ranges of both, those of the other times a weight. Sound passes
  /// its energy between velocity and pressure, so a single instant may show only one of them.
  Variation widened_by(const Variation& other, double weight) const;
};

/// Measures the operator's last state.
Variation variation_of(const AleOperator& ale, const Drive& drive);

/// The lengths that characterise a grid.
struct Lengths {
  double cell;    ///< It is a geometric mean, in which a far field counts for little.
  double domain;  ///< The diagonal of the bounding box.
};

Lengths lengths_of(const AleOperator& ale);

}  // namespace curvale::flow
