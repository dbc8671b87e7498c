#pragma once

#include <map>
#include <memory>
#include <span>
#include <vector>

#include "mesh/patch.h"
#include "quality/kernels.h"
#include "smooth/model.h"

namespace curvale {

/// Estimates of the objective's second derivatives, for a preconditioner.
struct Stiffness {
  std::vector<double> nodes;  ///< The Hessian's diagonal, averaged over a node's coordinates.
  std::vector<double> cells;  ///< The factor of the ideal cell's Laplacian.
};

/// The sum of energy^cost_power over the cells of a patch, as a function of its coordinates.
template <int dim>
class PatchEnergy {
 public:
  /// Both must outlive this. The patch gives the connectivity and which nodes are free.
  PatchEnergy(const SmoothingModel& model, const Patch<dim>& patch);

  /// Infinite if a cell that is not regularised is inverted at one of its samples.
  double value(std::span<const double> coordinates);

  /// The same, with the gradient, which is zero on fixed nodes, and the stiffness.
  double gradient(std::span<const double> coordinates, std::span<double> result,
                  Stiffness& stiffness);

  /// What the last evaluation found in each cell.
  const std::vector<EnergySums>& cells() const { return sums_; }

  /// Sets δ in each cell to `share` of the determinant of an ideal cell with the same mean square
  /// edge length. Zero ends the regularisation.
  void regularise(double share);

  /// The δ of a cell for a share of one.
  double ideal_determinant(int cell) const;

  /// Samples a cell finely from now on.
  void refine(int cell);

  /// Also samples it at this point.
  void watch(int cell, const Barycentric& point);

 private:
  struct Watched {
    std::vector<Barycentric> points;
    std::unique_ptr<SampleSet> samples;
  };

  Samples sample(CellJacobian& jacobian, std::span<const double> coordinates, int cell) const;
  EnergyTerms terms(int cell) const;
  void differentiate(std::span<const double> coordinates, int begin, int end, double* out,
                     Stiffness& stiffness);
  double total() const;

  const SmoothingModel* model_;
  const Patch<dim>* patch_;
  std::vector<const SampleSet*> samples_;
  std::vector<double> deltas_;
  std::vector<EnergySums> sums_;
  std::map<int, Watched> watched_;
  std::vector<double> block_;
};

}  // namespace curvale
