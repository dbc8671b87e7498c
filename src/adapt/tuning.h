#pragma once

namespace curvale {

/// Edges within this factor of the wanted size are left alone.
constexpr double size_tolerance = 1.5;

/// The constants of planning. Costs are on the scale of energy^cost_power, which is η⁴ for a
/// triangle and η⁶ for a tetrahedron, so each dimension has its own.
struct Tuning {
  /// The cost of a cell in a good mesh.
  double typical_cost;
  /// A cell that costs more is tried for flips; one above `poor_cost` for splits and collapses too.
  double fair_cost;
  double poor_cost;
  /// By what share a cell's cost must change before it is tried again.
  double retry_change;
  /// What a move must gain for each cell that it makes. Every operation blurs a solution a little.
  double price;
  /// How much a first flip may lose before its vertices relax.
  double first_flip_loss;
  /// Follow-up flips are sought on new cells with more energy than this.
  double follow_up_energy;
  /// The weight of a cell's mean size against its shape.
  double size_weight;
  /// What a split or collapse may lose, for each e-fold by which its edge is out of tolerance.
  double urgency;
  /// What a new cell may have even if no smoothing comes soon, unless the old ones were worse.
  double fair_distortion;
};

template <int dim>
constexpr Tuning tuning = dim == 2 ? Tuning{.typical_cost = 1.25,
                                            .fair_cost = 1.3,
                                            .poor_cost = 1.5,
                                            .retry_change = 0.05,
                                            .price = 0.1,
                                            .first_flip_loss = 8,
                                            .follow_up_energy = 1.2,
                                            .size_weight = 2,
                                            .urgency = 10,
                                            .fair_distortion = 1.35}
                                   : Tuning{.typical_cost = 2.5,
                                            .fair_cost = 4,
                                            .poor_cost = 6,
                                            .retry_change = 0.1,
                                            .price = 0.3,
                                            .first_flip_loss = 15,
                                            .follow_up_energy = 2,
                                            .size_weight = 4,
                                            .urgency = 50,
                                            .fair_distortion = 1.55};

}  // namespace curvale
