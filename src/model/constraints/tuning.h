#pragma once
#include <array>

namespace curvale {

/// The thresholds for detecting boundary layers and carrying them.
struct LayerTuning {
  // First edges. A cosine is that of an edge with the normal of its wall facet.
  double stretched_ratio = 0.25;  ///< An edge below this fraction of a cell's width stretches it.
  double layer_ratio = 0.7;      ///< A layer's edges are below this fraction of the wall's spacing.
  double upright_cosine = 0.5;   ///< An edge within 60° of the normal stands upright.
  double min_fan_cosine = -0.3;  ///< Around a sharp edge, a first edge may lean this far back.
  double height_jump = 2.5;      ///< The first heights of neighbours may differ by this factor.
  double spacing_decay = 0.1;    ///< A facet's spacing is inherited less this much per distance.
  int min_seeds_per_dim = 2;     ///< Any mesh may have a few flat simplices on a wall.
  /// The further edges of a fan are shorter than these multiples of its shortest edge and of the
  /// facet's width. Without the second limit, the diagonal of an isotropic cell would pass.
  double fan_spread = 1.2;
  double fan_ratio = 0.6;

  // Growing columns. A cosine is that between two edges.
  double head_on_cosine = -0.7;   ///< Columns that meet below this cosine come from facing walls.
  double stretched_cosine = 0.7;  ///< An edge of stretched cells continues a column above this.
  /// A longer edge could belong to the unstructured cells outside. It must run on straight, and
  /// grow from the last edge by a factor between `min_growth` and `growth_margin` times the
  /// previous factor, for which `first_growth` stands in at the second edge.
  double straight_cosine = 0.985;
  double min_growth = 0.6;
  double growth_margin = 1.25;
  double first_growth = 2;
  /// A column that is carried for more wall spacings would sweep too far when its wall bends.
  double max_carried_height = 8;

  // Kept cells that stand on no wall.
  double flat_aspect = 5;        ///< A simplex is flat above this aspect ratio.
  double very_flat_aspect = 20;  ///< Many cells above this one are no accident of a mesher.
  double stacked_cosine = 0.99;  ///< Short edges as well aligned as this form a structured row.
  int min_cluster_2d = 8;        ///< A cluster of fewer flat cells is taken for an accident.
  int min_cluster_3d = 24;
  int max_enclosed_cells = 64;  ///< A larger island among kept cells is worth remeshing.

  // Unfolding. Soundness is a stack's least Jacobian over that of an upright one on a flat wall.
  double nearly_folded = 0.08;  ///< Once any cell is folded, stacks below this are mended too.
  double unfolded = 0.02;       ///< A sharp edge may allow little more.
  double sound_enough = 0.3;    ///< A column is turned no further than it takes to reach this.
  int turning_rounds =
      3;  ///< Each takes in one more ring of columns. Later ones also shorten them.
  int unfolding_rounds = 12;
  double unfolding_shrink = 0.8;
  int unfolding_sweeps = 10;
  double first_turn = 0.2;  ///< The search turns a column by steps between these, in radians.
  double last_turn = 2e-3;
  double min_turning_gain = 1e-4;  ///< A smaller gain could go on for ever.

  // Curving. A layer whose cells have a lower Jacobian ratio is made a parallel of its wall, if
  // that raises some cell's ratio by the factor and lowers the least one by less.
  double well_curved_ratio = 0.7;
  double min_curving_gain = 1.25;

  // Clearance.
  double filled_fraction = 0.7;  ///< Layers may fill this much of a gap or a radius of curvature.
  double claim_under_pyramids = 1.5;  ///< They and the tetrahedra on them need the rest of a gap.
  double steepest_slope = 0.25;       ///< This limits the slope of the lost height along the wall.
  double same_wall_cosine = 0.5;      ///< Facets whose normals agree better face no common gap.
  double bulge_factor = 1.5;  ///< A curved facet bulges further between its nodes than at them.
  /// A column that runs along a facet must not flicker in and out of its clearance with round-off.
  double min_facing_cosine = 0.02;
  /// A facet counts for a column in full if the line between them is its normal to within the
  /// second cosine, and not at all below the first. A facet that is hit off its normal has a closer
  /// neighbour.
  std::array<double, 2> sight_cosines{0.7, 0.9};
  /// A vertex counts for a lined facet in full if none of its edges leads there by more than the
  /// first cosine, and not at all above the second. So a blade's tip counts, and a wall beside the
  /// layer does not.
  std::array<double, 2> prominent_cosines{0.25, 0.55};

  /// Columns within this many of their heights lean with an end of their layer. Their tops then
  /// keep two thirds of their spacing if that leans by 45 degrees.
  double lean_range = 3;
  int leaning_ends =
      4;  ///< A column leans with at most this many, so that its lean varies smoothly.
  double min_lean = 1e-7;  ///< A thin first edge has this much round-off in its direction.

  /// In the fit of a wall's rotation, a facet's normal outweighs an edge by this factor, so that a
  /// column keeps its angle to a sheared wall.
  double normal_weight = 10;
  double surface_normal_weight = 300;  ///< Where a foot slides, its edges only settle the twist.

  // Round-off, which must neither accumulate nor keep cells from coming to rest.
  double scale_tolerance = 1e-6;     ///< Scales of columns that differ by less are equal.
  double lean_tolerance = 1e-9;      ///< This one is relative to the height of a column.
  double wall_round_off = 1e-14;     ///< This one is relative to a vertex's coordinates.
  double squared_round_off = 1e-26;  ///< This one is relative to the squared coordinates of a cell.
  double lattice_tolerance = 1e-6;   ///< This one is in steps of a cell's lattice.
};

constexpr LayerTuning layer_tuning;

}  // namespace curvale
