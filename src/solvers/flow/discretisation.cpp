#include "solvers/flow/discretisation.h"

#include <boost/algorithm/cxx11/any_of.hpp>

#include "solvers/flow/matrix_kernels.h"
#include "solvers/flow/parallel.h"
#include "solvers/flow/wrenches.h"

namespace curvale::flow {
namespace {

/// Returns the state at the first point of the lowest rank that has cells.
State first_state(const AleOperator& ale) {
  std::vector<double> own;
  for (int k = 0; k < ale.medium().components() && ale.shared().own() > 0; ++k)
    own.push_back(ale.state(0, 0)[k]);
  const std::vector<double> all = ale.shared().part().gather(own);
  return Eigen::Map<const Eigen::VectorXd>(all.data(), ale.medium().components());
}

}  // namespace

Discretisation::Discretisation(AleOperator& fluxes)
    : ale_(fluxes),
      damping_(fluxes),
      positivity_(fluxes.medium(), reference()),
      basis_(reference().volume_values()),
      transposed_basis_(basis_.transpose()),
      mass_(basis_, cells()) {}

Unknowns Discretisation::unknowns_of(const Eigen::MatrixXd& coefficients) const {
  const Eigen::MatrixXd volumes = ale_.path().volumes();
  return {
      .moments = moments_of(coefficients, volumes),
      .volumes = volumes,
      .loads = Eigen::MatrixXd::Zero(7 * std::ssize(ale_.grid().boundary_tags()), Instants::count)};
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
Eigen::VectorXd Discretisation::mean_state(const Eigen::MatrixXd& moments,
                                           const Eigen::MatrixXd& volumes) const {
  const Eigen::RowVectorXd by_cell = moments.colwise().sum();
  const Eigen::VectorXd own =
      by_cell.reshaped(components(), cells()).leftCols(shared().own()).rowwise().sum();
  return shared().summed(own) / shared().sum_of(volumes);
}

void Discretisation::add_constant(const Eigen::VectorXd& state,
                                  Eigen::MatrixXd& coefficients) const {
  for (int column = 0; column < coefficients.cols(); ++column)
    coefficients.col(column).array() += state[column % components()];
}

void Discretisation::integrate_fluxes(Eigen::MatrixXd& rates) const {
  rates.resize(reference().functions(), components() * cells());
  for_batches(cells(), [&](int batch) {
    BatchArray own(reference().functions(), components());
    multiply(ale_.arrays().tests, ale_.arrays().fluxes.batch(batch), components(), own.batch());
    own.put_into(rates, batch);
  });
  damping_.add_to(rates);
  shared().update_ghosts(rates, components() * rates.rows());
}

void Discretisation::compute_rates(Eigen::MatrixXd& rates) {
  ale_.compute_fluxes();
  integrate_fluxes(rates);
}

void Discretisation::compute_rates(Unknowns& rates) {
  compute_rates(rates.moments);
  rates.loads = load_rates(ale_);
}

const Eigen::MatrixXd& Discretisation::coefficients(double t, const Unknowns& unknowns,
                                                    Eigen::MatrixXd& volume_rates) {
  move_to(t, volume_rates);
  set_volumes(unknowns.volumes);
  to_coefficients(coefficients_ = unknowns.moments);
  const bool is_physical = !set_state(coefficients_);
  has_limited_ = false;
  for (int cell = 0; cell < cells() && captures_shocks(settings()); ++cell) {
    if (is_near_vacuum(cell))
      has_limited_ |= positivity_.limit_cell(cell, unknowns.volumes, coefficients_);
  }
  if (captures_shocks(settings())) has_limited_ = shared().any(has_limited_);
  if (has_limited_ || !is_physical) require_physical(coefficients_);
  return coefficients_;
}

void Discretisation::require_physical(const Eigen::MatrixXd& coefficients) {
  if (const std::optional<SolutionError> fault = set_state(coefficients))
    throw SolutionError(*fault);
}

double Discretisation::start_step(double t, Unknowns& unknowns, Unknowns& rates,
                                  double relaxation) {
  coefficients(t, unknowns, rates.volumes);
  if (has_limited_) unknowns.moments = moments_of(coefficients_, unknowns.volumes);
  ale_.compute_fluxes();
  damping_.update(relaxation);
  integrate_fluxes(rates.moments);
  rates.loads = load_rates(ale_);
  return stable_step();
}

bool Discretisation::is_near_shock() const {
  return captures_shocks(settings()) &&
         (damping_.is_needed() ||
          shared().any(boost::algorithm::any_of(boost::irange(cells()),
                                                [&](int cell) { return is_near_vacuum(cell); })));
}

double Discretisation::differentiate(double t, const Unknowns& unknowns, Unknowns& rates) {
  coefficients(t, unknowns, rates.volumes);
  compute_rates(rates);
  return stable_step();
}

Eigen::MatrixXd Discretisation::last_coefficients(double t, const Unknowns& unknowns) {
  Eigen::MatrixXd volume_rates;
  Eigen::MatrixXd last = coefficients(t, unknowns, volume_rates);
  const Eigen::MatrixXd volumes = ale_.path().volumes();
  const Eigen::MatrixXd more = volumes - unknowns.volumes;
  // The sums are over differences from one state, so they are exactly zero in a uniform flow.
  const State base = first_state(ale_);
  State content = State::Zero(components());
  State excess = content;
  for (int cell = 0; cell < shared().own(); ++cell) {
    for (int q = 0; q < more.rows(); ++q) {
      const State difference = ale_.state(cell, q) - base;
      content += unknowns.volumes(q, cell) * difference;
      excess += more(q, cell) * difference;
    }
  }
  const double volume = shared().sum_of(unknowns.volumes);
  const double growth = shared().sum_of(more);
  const State mean = base + shared().summed(content) / volume;
  State shift = growth * (mean - base) - shared().summed(excess);
  if (is_closed(settings())) shift -= growth * ale_.medium().compression_slope(mean);
  add_constant(shift / (volume + growth), last);
  for (int cell = 0; cell < cells() && captures_shocks(settings()); ++cell) {
    if (ale_.margin(cell) < tuning.positivity.safe_margin)
      positivity_.limit_cell(cell, volumes, last);
  }
  require_physical(last);
  return last;
}

}  // namespace curvale::flow
