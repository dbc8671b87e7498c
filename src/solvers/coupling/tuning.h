#pragma once

namespace curvale {

/// The thresholds with which free bodies and a fluid are coupled.
struct CouplingTuning {
  double first_windows = 8;  ///< Nothing is known at first, so the advance is cut into this many.
  /// The error controller aims a little below the tolerance, and limits the change of the window.
  double safety = 0.85;
  double min_window_ratio = 0.25;
  double max_window_ratio = 2;
  /// A window with a smaller error was short only because the end was near, and limits no other.
  double negligible_error = 0.1;
  double min_window = 1e-8;         ///< The coupling gives up below this fraction of the advance.
  double min_stop_distance = 1e-7;  ///< Events of a force that are nearer to each other are one.
  double round_off = 1e-9;          ///< A window may be longer by this fraction if that saves one.
  /// The error estimate holds only for a small motion, so a radius takes this many windows or more.
  double windows_per_radius = 2;
  /// One correction moves a body by at most this many radii, lest a poor guess drive it into a
  /// wall.
  double max_correction = 0.2;
  /// The tolerance is relative to at least this speed, in radii per advance, since the speed of a
  /// body that is nearly at rest is noise.
  double min_speed = 1e-4;
  int extra_iterations = 8;  ///< A linear problem needs one per unknown; these are for the rest.
  int max_failures = 6;      ///< A poor guess can make the mesh or the fluid fail. More are real.
  /// Broyden's update restarts if a smaller fraction of the step is new, as it would be noise.
  double min_orthogonal_fraction = 0.1;
};

inline constexpr CouplingTuning coupling_tuning;

}  // namespace curvale
