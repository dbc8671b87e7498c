#include "flow/discretisation.h"

#include "flow/blocks.h"
#include "flow/matrix_kernels.h"

namespace curvale::flow {

Discretisation::Discretisation(AleOperator& fluxes)
    : ale_(fluxes),
      basis_(reference().volume_values()),
      transposed_basis_(basis_.transpose()),
      mass_(basis_, cells()) {}

Unknowns Discretisation::unknowns_of(const Eigen::MatrixXd& coefficients) const {
  const Eigen::MatrixXd volumes = ale_.path().volumes();
  return {.moments = moments_of(coefficients, volumes),
          .volumes = volumes,
          .loads = Wrenches::Zero(7, std::ssize(ale_.grid().boundary_tags()))};
}

void Discretisation::set_volumes(const Eigen::MatrixXd& volumes) {
  for_batches(cells(), [&](int batch) {
    if (!factored_ || ale_.path().deforms(batch)) mass_.factor(batch, volumes);
  });
  factored_ = true;
}

void Discretisation::to_coefficients(Eigen::MatrixXd& moments) const {
  for_batches(cells(), [&](int batch) {
    BatchArray own = BatchArray::of(moments, components(), batch);
    mass_.solve(batch, own);
    own.put_into(moments, batch);
  });
}

Eigen::MatrixXd Discretisation::moments_of(const Eigen::MatrixXd& coefficients,
                                           const Eigen::MatrixXd& volumes) const {
  Eigen::MatrixXd moments(coefficients.rows(), coefficients.cols());
  for_batches(cells(), [&](int batch) {
    BatchArray own = BatchArray::of(coefficients, components(), batch);
    const BatchArray weights = BatchArray::of(volumes, 1, batch);
    BatchArray values(weights.rows(), components());
    multiply(basis_, own.batch(), components(), values.batch());
    for (int lane = 0; lane < batch_size; ++lane)
      values.matrix(lane).array().colwise() *= weights.matrix(lane).col(0).array();
    multiply(transposed_basis_, values.batch(), components(), own.batch());
    own.put_into(moments, batch);
  });
  return moments;
}

// The basis functions add up to one.
Eigen::VectorXd Discretisation::lack(const Eigen::MatrixXd& moments,
                                     const Eigen::MatrixXd& coefficients,
                                     const Eigen::MatrixXd& volumes) const {
  const Eigen::RowVectorXd by_cell = (moments - moments_of(coefficients, volumes)).colwise().sum();
  return by_cell.reshaped(components(), cells()).rowwise().sum() / volumes.sum();
}

void Discretisation::add_constant(const Eigen::VectorXd& state,
                                  Eigen::MatrixXd& coefficients) const {
  for (int column = 0; column < coefficients.cols(); ++column)
    coefficients.col(column).array() += state[column % components()];
}

void Discretisation::compute_rates(Eigen::MatrixXd& rates) {
  ale_.compute_fluxes();
  rates.resize(reference().functions(), components() * cells());
  for_batches(cells(), [&](int batch) {
    BatchArray own(reference().functions(), components());
    multiply(ale_.arrays().tests, ale_.arrays().fluxes.batch(batch), components(), own.batch());
    own.put_into(rates, batch);
  });
}

void Discretisation::compute_rates(Unknowns& rates) {
  compute_rates(rates.moments);
  rates.loads = ale_.wrenches(Traction::of_fluxes);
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

Eigen::MatrixXd Discretisation::last_coefficients(double t, const Unknowns& unknowns) {
  Eigen::MatrixXd volume_rates;
  Eigen::MatrixXd last = coefficients(t, unknowns, volume_rates);
  const Eigen::MatrixXd more = ale_.path().volumes() - unknowns.volumes;
  // The sums are of differences from one state, which are zero if the flow is uniform.
  const State base = ale_.state(0, 0);
  State content = State::Zero(components());
  State excess = content;
  for (int cell = 0; cell < cells(); ++cell) {
    for (int q = 0; q < more.rows(); ++q) {
      const State difference = ale_.state(cell, q) - base;
      content += unknowns.volumes(q, cell) * difference;
      excess += more(q, cell) * difference;
    }
  }
  const double volume = unknowns.volumes.sum();
  State shift = -more.sum() * base - excess;
  if (!is_closed(ale_.settings())) shift += more.sum() * (base + content / volume);
  add_constant(shift / (volume + more.sum()), last);
  return last;
}

}  // namespace curvale::flow
