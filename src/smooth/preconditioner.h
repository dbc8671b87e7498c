#pragma once

#include <optional>
#include <span>
#include <vector>

#include "algebra/laplacian.h"
#include "smooth/patch_energy.h"

namespace curvale {

/// A two-level additive Schwarz approximation of the inverse Hessian of a patch's energy.
///
/// The coarse level moves vertices and carries the curvature along. The fine level solves on each
/// cell's own nodes. Both are scaled by the local stiffness, so that nearly flat cells take short
/// steps without shortening everyone's.
template <int dim>
class Preconditioner {
 public:
  Preconditioner(const SmoothingModel& model, const Patch<dim>& patch);

  /// Sets up both levels.
  void update(const Stiffness& stiffness);

  /// Follows a new stiffness on the fine level only, which is cheap. A node stiffens at once but
  /// softens slowly, so that it does not overshoot the same wall twice.
  void follow(const Stiffness& stiffness);

  void apply(std::span<const double> gradient, std::span<double> step) const;

 private:
  /// How a free node follows the vertices of a cell that holds it.
  struct Follower {
    int node;
    int cell;
    int place;
  };

  void apply_coarse(std::span<const double> gradient, std::span<double> step) const;
  void apply_fine(std::span<const double> gradient, std::span<double> step) const;

  const SmoothingModel* model_;
  const Patch<dim>* patch_;
  std::vector<Barycentric> places_;
  std::vector<Follower> followers_;
  std::vector<std::array<int, dim + 1>> unknowns_;  ///< Of each cell's corners; -1 where fixed.
  int unknown_count_ = 0;
  std::vector<int> holders_;  ///< How many cells hold each node.
  std::vector<double> scales_;
  std::optional<Laplacian> coarse_;
};

}  // namespace curvale
