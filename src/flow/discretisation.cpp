#include "flow/discretisation.h"

#include "flow/blocks.h"

namespace curvale::flow {

Discretisation::Discretisation(const PointNumbers& point_numbers,
                               const std::vector<Face>& all_faces, PointArrays point_arrays,
                               int component_count)
    : numbers_(point_numbers),
      faces_(all_faces),
      arrays_(std::move(point_arrays)),
      components_(component_count),
      cells_(static_cast<int>(arrays_.values.cols()) / components_),
      mass_(arrays_.trials.topRows(numbers_.volume_points), cells_) {}

void Discretisation::set_volumes(const Eigen::MatrixXd& volumes) {
  for_blocks(cells_, [&](int first, int count) {
    for (int cell = first; cell < first + count; ++cell) {
      if (!factored_ || deforms(cell)) mass_.factor(cell, volumes.col(cell));
    }
  });
  factored_ = true;
}

void Discretisation::to_coefficients(Eigen::MatrixXd& moments) const {
  for_blocks(cells_, [&](int first, int count) {
    for (int cell = first; cell < first + count; ++cell)
      mass_.solve(cell, moments.middleCols(components_ * cell, components_));
  });
}

Eigen::MatrixXd Discretisation::moments_of(const Eigen::MatrixXd& coefficients,
                                           const Eigen::MatrixXd& volumes) const {
  const auto basis = arrays_.trials.topRows(numbers_.volume_points);
  Eigen::MatrixXd moments(coefficients.rows(), coefficients.cols());
  for_blocks(cells_, [&](int first, int count) {
    Eigen::MatrixXd values =
        basis * coefficients.middleCols(components_ * first, components_ * count);
    for (int column = 0; column < values.cols(); ++column)
      values.col(column).array() *= volumes.col(first + column / components_).array();
    moments.middleCols(components_ * first, components_ * count).noalias() =
        basis.transpose() * values;
  });
  return moments;
}

// The basis functions add up to one.
Eigen::VectorXd Discretisation::totals(const Eigen::MatrixXd& moments) const {
  const Eigen::RowVectorXd by_cell = moments.colwise().sum();
  return by_cell.reshaped(components_, cells_).rowwise().sum();
}

void Discretisation::add_constant(const Eigen::VectorXd& state,
                                  Eigen::MatrixXd& coefficients) const {
  for (int column = 0; column < coefficients.cols(); ++column)
    coefficients.col(column).array() += state[column % components_];
}

void Discretisation::compute_rates(Unknowns& rates) {
  compute_fluxes();
  sum_loads(rates.loads);
  rates.moments.resize(arrays_.tests.rows(), arrays_.fluxes.cols());
  for_blocks(cells_, [&](int first, int count) {
    rates.moments.middleCols(components_ * first, components_ * count).noalias() =
        arrays_.tests * arrays_.fluxes.middleCols(components_ * first, components_ * count);
  });
}

const Eigen::MatrixXd& Discretisation::coefficients(double t, const Unknowns& unknowns,
                                                    Eigen::MatrixXd& volume_rates) {
  move_to(t, volume_rates);
  set_volumes(unknowns.volumes);
  to_coefficients(coefficients_ = unknowns.moments);
  if (const std::optional<SolutionError> fault = set_state(coefficients_))
    throw SolutionError(*fault);
  return coefficients_;
}

double Discretisation::differentiate(double t, const Unknowns& unknowns, Unknowns& rates) {
  coefficients(t, unknowns, rates.volumes);
  compute_rates(rates);
  return stable_step();
}

}  // namespace curvale::flow
