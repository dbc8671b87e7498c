#pragma once

#include "base/core/point.h"

namespace curvale {

/// Without a metric, edges within this factor of the wanted size are left alone.
constexpr double size_tolerance = 1.5;

/// An edge costs nothing while its squared length is within this factor of the wanted one, which is
/// a little inside the tolerance. Beyond it, the squared logarithm of the excess has `edge_weight`.
constexpr double free_band = (size_tolerance - 0.1) * (size_tolerance - 0.1);
constexpr double edge_weight = 20;

/// The thresholds that select the edges and cells of a pass. Lengths are over the wanted size.
struct PassLimits {
  double longest;           ///< Longer edges are split.
  double shortest_inverse;  ///< Edges shorter than the inverse of this are collapsed.
  double fair_cost;         ///< A cell that costs more is tried for flips.
  double poor_cost;         ///< A cell that costs more is also tried for splits and collapses.
  double long_in_poor_cell = 1.1;    ///< In a poor cell, longer edges are tried for a split.
  double short_in_poor_cell = 0.95;  ///< In a poor cell, shorter edges are tried for a collapse.
  bool is_rough = false;             ///< The pass makes only bare operations.
  int cells_per_candidate = 64;      ///< A batch is this sparse, so that few candidates conflict.
};

/// The thresholds of adaptation. Costs are on the scale of energy^cost_power, which is η⁴ for a
/// triangle and η⁶ for a tetrahedron, so many of them depend on the dimension.
template <int dim>
struct Tuning {
  static constexpr double by_dim(double in_2d, double in_3d) { return dim == 2 ? in_2d : in_3d; }

  // Passes. Under a metric, most of the work is to bring nearly every edge to unit length. A rough
  // pass does not collapse the halves of a split. It makes nearly every operation that it tries, so
  // its batches are sparser.
  PassLimits size_pass{.longest = size_tolerance,
                       .shortest_inverse = size_tolerance,
                       .fair_cost = by_dim(1.3, 4),
                       .poor_cost = by_dim(1.5, 6),
                       .long_in_poor_cell = 1.15,
                       .short_in_poor_cell = 0.88};
  PassLimits metric_pass{.longest = by_dim(1.45, 1.55),
                         .shortest_inverse = by_dim(1.45, 1.55),
                         .fair_cost = by_dim(1.5, 16),
                         .poor_cost = by_dim(2, 20)};
  PassLimits rough_pass{.longest = by_dim(1.55, 1.7),
                        .shortest_inverse = 1 / by_dim(0.65, 0.69),
                        .fair_cost = by_dim(1.5, 25),
                        .poor_cost = infinity,
                        .is_rough = true,
                        .cells_per_candidate = 2048};
  /// A pass is rough if more than one cell in this many has an edge that is not of unit length.
  int rough_cell_ratio = dim == 2 ? 10 : 8;
  int max_sweeps = 12;             ///< It ends a stage that keeps finding operations.
  std::size_t min_batch_size = 2;  ///< Between these bounds, `cells_per_candidate` sets the size.
  std::size_t max_batch_size = 128;
  double max_arc_over_chord = 1.15;   ///< An arc of 90 degrees is 1.11 times as long as its chord.
  double lone_collapse_factor = 0.9;  ///< Without splits, nothing undoes a collapse of an edge.
  double retry_change = by_dim(0.05, 0.1);  ///< This relative change of cost earns a retry.
  std::size_t always_tried = 3000;  ///< A pass that may defer work tries at least this many cells.
  std::size_t cells_per_try = 16;   ///< It also tries one in this many of the active cells.
  double overlooked_factor = 1.05;  ///< A cell that has had no turn may be this much the worst.
  double urgent_factor = 3;         ///< A cell above this multiple of `poor_cost` is not deferred.

  // Costs. With m the logarithm of its squared length in the metric, an edge costs each of its
  // cells gentle_weight m² + steep_weight max(0, |m| - band)².
  double typical_cost = by_dim(1.25, 2.5);  ///< The cost of a cell in a good mesh.
  double size_weight = by_dim(2, 4);        ///< The weight of a cell's mean size against its shape.
  double gentle_weight = by_dim(0.7, 1);
  double steep_weight = by_dim(10, 60);
  double band = 0.5;
  double typical_penalty = by_dim(0.1, 1);  ///< The edges add this much to a cell of a good mesh.
  double waived_penalty = 1;  ///< A fixed edge cannot be resized, so a penalty this high is waived.

  // Compound operations. One is abandoned when it is behind by more than a fraction of its old
  // cells' cost: `deficit_for_flips` while flips may follow, and then `deficit_for_relaxing`.
  double deficit_for_flips = by_dim(3, 1.2);
  double deficit_for_relaxing = by_dim(0.5, 0.07);
  double price = by_dim(0.1, 0.3);  ///< Each new cell must gain this, since it blurs a solution.
  double urgency = by_dim(10, 50);  ///< Resizing may lose this for each e-fold beyond tolerance.
  double first_flip_loss = by_dim(8, 15);    ///< A first flip may lose this before vertices relax.
  double follow_up_energy = by_dim(1.2, 2);  ///< Only new cells above it get follow-up flips.
  double metric_follow_up_energy = by_dim(1.2, 3.5);
  int max_follow_up_rounds = 3;  ///< Each round flips at the new cells, and relaxes once.
  int max_final_sweeps = 4;      ///< These relax the vertices after the last flip.
  double future_gain = 2;        ///< Later sweeps are expected to gain this multiple of the last.
  double bare_flip_gain = 1;     ///< A bare flip must gain this at once, since nothing follows it.

  // Trials. The rim is frozen, so new cells cannot yet be as good as planned. An energy above both
  // multiples of the worst old and planned ones means that the proxy was a poor guide.
  double max_over_old_energy = 1.5;
  double max_over_planned_energy = 3;
  /// A new cell may have this distortion, or that of the old cells, even if smoothing is slow.
  double fair_distortion = by_dim(1.35, 1.55);
  double rough_distortion = 2.5;  ///< The flips and smoothing of a rough round can mend this much.
  /// The halves of a wall's face are sampled at other points than it was, and may seem this much
  /// worse.
  double split_misfit_slack = 1.25;
  /// A split that a wall's tolerance calls for may lose as much as one that is this far beyond its
  /// size.
  double wall_urgency_factor = 20;
  double wall_distortion = by_dim(1.6, 1.8);  ///< It may always leave cells this poor.
  double forced_distortion = 6;  ///< One that the audit asks for may leave cells this poor.
  int trial_iterations = 5;      ///< A trial smooths briefly, since the mesh is smoothed later.
  double trial_tolerance = 5e-3;
  int trial_untangling_rounds = 2;

  // Relaxing the proxy. Under a metric, gains are for each cell around the vertex.
  int initial_sweeps = 4;           ///< They let plans see the cells as smoothing will leave them.
  int max_step_attempts = 3;        ///< A Newton step that fails is halved between attempts.
  double unchecked_gain = 1e-5;     ///< A smaller relative gain would be lost in round-off.
  double waking_gain = 0.01;        ///< A vertex that gains more wakes its neighbours.
  double min_predicted_gain = 0.1;  ///< A step must promise this fraction of `waking_gain`.
  double min_squared_bulge = 1e-5;  ///< Below this, over its squared chord, an edge is straight.
  std::size_t min_parallel_vertices = 100;  ///< A smaller proxy is not worth a second thread.

  // Sliding. Each attempt drops the shifts at the cells that the one before it spoilt.
  double min_slide = 0.02;         ///< A smaller fraction of the shortest edge is not worth it.
  double edge_over_max_slide = 3;  ///< The shortest edge at a vertex bounds its shift.
  double min_squared_metric_slide = 1e-6;  ///< A shorter shift in the metric is not worth it.
  int rough_slide_sweeps = 2;  ///< These two count the sweeps of the proxy under a metric.
  int slide_sweeps = 4;
  /// A vertex that must stay may stop its neighbour in the next attempt. After the last, none
  /// slides.
  int slide_attempts = 16;
  double min_jacobian_ratio = 0.15;  ///< The smoother may not mend a cell that is pinched further.

  // Columns. Lengths are relative to the input's wall edges there. The margin keeps a split or a
  // collapse from making an edge that the other would take at once.
  double column_collapse_below = 0.6;
  double column_split_above = 1.5;
  double column_length_margin = 1.05;
  /// New cells may have this distortion, and more once the edge is √2 times beyond its limit.
  double column_distortion = by_dim(3, 5);
  double forced_column_excess = 2.5;  ///< A split that the audit asks for is so much more urgent.
  std::size_t max_free_sides = 12;    ///< The search for diagonals is exponential in their count.
};

template <int dim>
constexpr Tuning<dim> tuning{};

}  // namespace curvale
