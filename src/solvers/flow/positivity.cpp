#include "solvers/flow/positivity.h"

#include <algorithm>

namespace curvale::flow {
namespace {

void scale_towards(const State& mean, double factor, int cell, Eigen::MatrixXd& coefficients) {
  auto own = coefficients.middleCols(mean.size() * cell, mean.size());
  own = (factor * own).rowwise() + (1 - factor) * mean.transpose();
}

}  // namespace

Positivity::Positivity(const Medium& medium, const Reference& reference)
    : medium_(medium),
      reference_(reference),
      checks_(reference.points() + reference.at_nodes.rows() + reference.functions(),
              reference.functions()) {
  checks_ << reference.basis.topRows(reference.points()), reference.at_nodes,
      Eigen::MatrixXd::Identity(reference.functions(), reference.functions());
}

State Positivity::mean_of(int cell, const Eigen::MatrixXd& volumes,
                          const Eigen::MatrixXd& coefficients) const {
  const int components = medium_.components();
  const Eigen::VectorXd weights =
      reference_.volume_values().transpose() * volumes.col(cell) / volumes.col(cell).sum();
  return coefficients.middleCols(components * cell, components).transpose() * weights;
}

// The pressure is a concave function of the state, so it stays above its linear interpolation.
double Positivity::scaling_factor(const Eigen::MatrixXd& states, const State& mean) const {
  constexpr double lowest = tuning.positivity.floor;
  const auto factor_for = [](double smallest, double average) {
    return smallest < lowest * average ? (1 - lowest) * average / (average - smallest) : 1;
  };
  const double of_density = factor_for(states.col(0).minCoeff(), mean[0]);
  double smallest = medium_.thermal_pressure(mean);
  for (const auto& state : states.rowwise())
    smallest = std::min(smallest,
                        medium_.thermal_pressure(mean + of_density * (state.transpose() - mean)));
  return of_density * factor_for(smallest, medium_.thermal_pressure(mean));
}

bool Positivity::limit_cell(int cell, const Eigen::MatrixXd& volumes,
                            Eigen::MatrixXd& coefficients) const {
  const State mean = mean_of(cell, volumes, coefficients);
  if (!medium_.is_physical(mean)) return false;
  const double factor =
      scaling_factor(checks_ * coefficients.middleCols(mean.size() * cell, mean.size()), mean);
  if (!(factor < 1 - tuning.positivity.round_off)) return false;
  scale_towards(mean, factor, cell, coefficients);
  return true;
}

void Positivity::limit_together(const Eigen::MatrixXd& volumes,
                                Eigen::MatrixXd& coefficients) const {
  const int cells = static_cast<int>(volumes.cols());
  Eigen::MatrixXd means(cells, medium_.components());
  bool are_physical = true;
  for (int cell = 0; cell < cells; ++cell) {
    means.row(cell) = mean_of(cell, volumes, coefficients);
    are_physical &= medium_.is_physical(means.row(cell));
  }
  const State common = (volumes.colwise().sum() * means).transpose() / volumes.sum();
  const double factor =
      are_physical || !medium_.is_physical(common) ? 1 : scaling_factor(means, common);
  for (int cell = 0; cell < cells; ++cell) {
    if (factor < 1) scale_towards(common, factor, cell, coefficients);
    limit_cell(cell, volumes, coefficients);
  }
}

}  // namespace curvale::flow
