#pragma once

#include <array>

namespace curvale {

/// The thresholds of the move stage.
struct MoveTuning {
  // The yielding region around a body.
  double radius_in_travels = 4;  ///< Its radius leaves room for cells to take up the travel.
  double travel_sample = 0.382;  ///< A whole turn ends where it began, so travel is sampled early.
  double min_rings_2d = 5.5;     ///< It spans at least this many rings of cells of any size.
  double min_rings_3d = 3.5;
  int max_searches = 16;  ///< Among more moving bodies, those of similar radius share a search.

  // The extension.
  int max_weighted_bodies = 16;    ///< With more, it is cheaper to extend the affine coefficients.
  double stiff_cell_factor = 1e4;  ///< Cells that can be repaired are to take nearly all strain.
  /// No clearance makes a pyramid give way, so whatever comes near must be able to push its apex.
  double pyramid_factor = 10;
  double layer_speed = 2;  ///< A layer's top moves at most this many times as far as the walls do.
  double crossing_round_off = 1e-14;  ///< A crossing that moves by relatively less is at rest.

  // The duration of a leg.
  double safety = 0.9;           ///< The next leg aims at this fraction of the limits.
  double max_growth = 2;         ///< An easy leg lets the next one grow by this factor.
  double max_cut = 8;            ///< A leg that exceeds its limits shrinks by at most this factor.
  double time_round_off = 1e-9;  ///< Times that differ by this fraction of an interval are equal.
  /// The search gives up once the bodies travel less than both these fractions, of an input edge
  /// and of the present edge at the trouble, which in a narrow gap is far shorter.
  double min_travel = 2e-3;
  double min_local_travel = 10 * min_travel;
  /// A strain is a jump if a shorter leg keeps this fraction of it, and travels less than that many
  /// edges.
  double jump_strain = 0.99;
  double jump_travel = 0.05;
  double min_duration = 1e-10;  ///< This fraction of the time ends the search at a jump.

  // Events. A change of course counts above either of the first two.
  double course_change_in_edges = 0.01;   ///< The unit is the body's local edge length.
  double course_change_in_heights = 0.1;  ///< The unit is the height of the thinnest cell.
  double course_round_off = 1e-9;         ///< Below this fraction of an edge it is round-off.
  int peak_bits = 12;      ///< Brent's method locates a turning point to this precision.
  int event_markers = 32;  ///< About this many markers show how far a rigid body strays.
  /// With this margin, a smooth motion whose detour passed at a few times passes at all probes.
  double excursion_margin = 1.5;

  // Polynomial paths.
  int reference_degrees = 3;  ///< The reference polynomial has this many degrees more than a path.
  int path_markers = 128;     ///< About this many markers determine the errors of a rigid body.
  double negligible_error = 1e-5;  ///< This fraction of the position's tolerance always passes.
  double path_round_off = 1e-14;   ///< This is the relative round-off of the sampled positions.
  std::array<double, 3> round_off_gains{1, 100, 5000};  ///< Each derivative magnifies it.
  double probe_round_off = 1e-12;  ///< This is the relative round-off at the probes between them.
  /// No polynomial follows a kink, so one is accepted once the interval is below the first fraction
  /// of the advance and the position's error is below the second fraction of an edge.
  double kink_duration = 2e-5;
  double kink_error = 1e-3;
  double kink_gain = 0.01;        ///< A degree that leaves more of a line's error is at a kink.
  double division_margin = 1.05;  ///< The margin lets the next try pass despite a rough estimate.
  double max_divisions = 4;       ///< The estimate is not trusted beyond this, as at a kink.
};

constexpr MoveTuning move_tuning;

}  // namespace curvale
