#pragma once

namespace curvale {

/// The thresholds of the motions. Lengths are relative to the mesh's extent, unless stated.
struct MotionTuning {
  double zero_length = 1e-12;         ///< A translation this small counts as zero at t = 0.
  double zero_degrees = 1e-10;        ///< A rotation this small counts as zero at t = 0.
  double agreement_tolerance = 1e-9;  ///< The round-off between two motions of one node.
  /// A program may restore a body with fewer digits, and miss by this fraction of an edge.
  double restart_tolerance = 1e-4;
  unsigned max_checked_times = 200;  ///< Checks on nodes are costly, so a long run is sampled.
  double probes_in_a_run = 2000;     ///< A formula's probes are less than 1/1000 of the run apart.

  // The smooth pieces of a solver's signal.
  double signal_round_off = 1e-14;  ///< A relative change below this is no event.
  double jump_duration = 1e-12;     ///< A jump is located to this fraction of the time.
  double full_piece_error = 0.1;  ///< A piece with this share of the allowed error is long enough.
  int max_pieces = 1'000'000;     ///< A signal that needs more is noise.

  int likeness_times = 32;  ///< The motions of two matching sides are compared this often.
  double likeness_tolerance = 1e-10;  ///< It is below the tolerance of the checks that follow.
  int sweep_times = 64;               ///< The path of a piston's rim is sampled this often.
  double max_swept_cosine =
      0.7;  ///< A rim runs along a crease that is more nearly normal to its body.

  /// The rotation of a wall that deforms is fitted to this many of its vertices for each dimension.
  int turning_markers_per_dim = 3;

  double planar_tolerance = 1e-7;  ///< The round-off by which a vector may leave a 2D plane.
  double measured_slack = 1000;    ///< A solid solver's output needs this many times as much.
  double flat_thickness = 1e-9;    ///< A thinner series, relative to the slackened extent, is flat.
  double max_shell_offset = 0.1;   ///< Half a shell's thickness, relative to its own extent.
};

constexpr MotionTuning motion_tuning;

}  // namespace curvale
