#pragma once

namespace curvale {

/// Where the wall time went, in seconds.
struct PhaseTimes {
  double motion = 0;     ///< Moving the bodies and the interior, with the proof and any untangling.
  double smoothing = 0;  ///< With sliding.
  double operations = 0;  ///< Planning, trying and making flips, collapses and splits.
  double measures = 0;    ///< Distortion and Jacobian ratio, as they are reported.
  double output = 0;
  double solver = 0;  ///< In an observer of the stretches. Carrying fields counts as operations.

  PhaseTimes& operator+=(const PhaseTimes& other) {
    motion += other.motion;
    smoothing += other.smoothing;
    operations += other.operations;
    measures += other.measures;
    output += other.output;
    solver += other.solver;
    return *this;
  }
};

}  // namespace curvale
