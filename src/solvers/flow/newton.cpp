#include "solvers/flow/newton.h"

#include <algorithm>
#include <cmath>

namespace curvale::flow {

namespace {

/// Returns the volume that leaves the open boundaries in a unit of time, for each unit by which the
/// pressure rises above the outside one, times the acoustic impedance.
double vent_area(const AleOperator& ale) {
  const Reference& reference = ale.grid().reference();
  double area = 0;
  for (const Face& face : ale.grid().faces()) {
    if (face.kind != FaceKind::outflow && face.kind != FaceKind::far_field) continue;
    const double admittance = face.kind == FaceKind::outflow ? 0.5 / ale.impedance() : 0.5;
    for (int q = 0; q < reference.face_points; ++q)
      area += admittance * ale.path().size(face.cell, reference.inner_point(face, q));
  }
  return ale.shared().sum(area);
}

}  // namespace

Eigen::MatrixXd NewtonSolver::compute_residual(const Stage& stage, const Scales& scales,
                                               Eigen::MatrixXd& coefficients, Unknowns& rates) {
  space_.compute_rates(rates);
  // At a low Mach number the mean pressure is all but a null vector, which GMRES cannot find.
  if (space_.ale().impedance() < 1) {
    const Eigen::VectorXd shift = conservation_defect(stage, scales, coefficients, rates.moments);

    Eigen::MatrixXd shifted = coefficients;
    space_.add_constant(shift, shifted);
    if (space_.set_state(shifted)) {
      space_.set_state(coefficients);
    } else {
      coefficients = std::move(shifted);
    }
    space_.compute_rates(rates);
  }
  Eigen::MatrixXd implied = stage.known + stage.factor * rates.moments;
  space_.to_coefficients(implied);
  return implied - coefficients;
}

bool NewtonSolver::needs_preconditioner(const Stage& stage, const Units& rows,
                                        const Units& columns) const {
  const auto& limits = tuning.preconditioner;
  const auto has_drifted = [](const Units& now, const Units& then) {
    const Eigen::ArrayXd ratios = now.sizes.array() / then.sizes.array();
    return ratios.maxCoeff() > tuning.preconditioner.max_unit_drift * ratios.minCoeff();
  };
  return !krylov_ || wasted_iterations_ > limits.setup_cost ||
         std::abs(std::log(stage.factor / factored_for_)) > std::log(limits.max_step_ratio) ||
         has_drifted(rows, rows_) || has_drifted(columns, columns_);
}

void NewtonSolver::build_preconditioner(const Stage& stage, const Units& rows,
                                        const Units& columns) {
  krylov_.reset();
  const bool is_long = CoarseSolver::is_worthwhile(space_, stage.factor);
  BlockMatrix matrix = stage_matrix(space_, rows, columns, stage.factor);
  matrix.rows.resize(space_.shared().own());
  auto coarse = is_long ? std::make_unique<CoarseSolver>(matrix, space_) : nullptr;
  krylov_.emplace(std::move(matrix), std::move(coarse), space_.shared());
  rows_ = rows;
  columns_ = columns;
  factored_for_ = stage.factor;
  wasted_iterations_ = 0;
}

auto NewtonSolver::newton_step(const Stage& stage, const Units& rows, const Units& columns,
                               const Eigen::MatrixXd& coefficients, const Eigen::MatrixXd& rates,
                               const Eigen::MatrixXd& residual, double reduction)
    -> std::optional<Correction> {
  const bool is_fresh = needs_preconditioner(stage, rows, columns);
  Eigen::MatrixXd perturbed;
  const auto product = [&](const Eigen::Ref<const Eigen::VectorXd>& in,
                           Eigen::Ref<Eigen::VectorXd> out) {
    const double largest = space_.shared().max(in.size() > 0 ? in.lpNorm<Eigen::Infinity>() : 0);
    out = in;
    if (largest == 0) return;
    const double epsilon =
        tuning.newton.product_epsilon * columns.sizes[0] / (columns_.sizes[0] * largest);
    const Eigen::MatrixXd change = columns_.unscaled(in, coefficients.rows());
    space_.set_state(coefficients + epsilon * change);
    space_.compute_rates(perturbed);
    perturbed -= rates;
    space_.to_coefficients(perturbed);
    perturbed = change - stage.factor / epsilon * perturbed;
    out = rows_.scaled(perturbed);
  };
  try {
    if (is_fresh) build_preconditioner(stage, rows, columns);
    const KrylovSolver::Outcome outcome =
        krylov_->solve(product, rows_.scaled(residual), reduction, tuning.newton.max_iterations);
    ++space_.work().newton_iterations;
    space_.work().linear_iterations += outcome.iterations;
    const double digits = -std::log10(reduction);
    if (is_fresh) fresh_iterations_per_digit_ = outcome.iterations / digits;
    const double expected = tuning.preconditioner.tolerated_slowdown * fresh_iterations_per_digit_;
    wasted_iterations_ += std::max(0.0, outcome.iterations - expected * digits);
    if (!outcome.converged && !is_fresh) krylov_.reset();
    return Correction{columns_.unscaled(outcome.solution, coefficients.rows()), outcome.converged};
  } catch (const KrylovSolver::Breakdown&) {
    return std::nullopt;  // The caller tries a shorter step, which is better conditioned.
  }
}

bool NewtonSolver::take_step(const Eigen::MatrixXd& step, Eigen::MatrixXd& coefficients) {
  for (const double fraction : {1.0, 0.5, 0.25}) {
    Eigen::MatrixXd next = coefficients + fraction * step;
    fault_ = space_.set_state(next);
    if (fault_) continue;
    coefficients = std::move(next);
    return true;
  }
  return false;
}

Eigen::VectorXd NewtonSolver::conservation_defect(const Stage& stage, const Scales& scales,
                                                  const Eigen::MatrixXd& coefficients,
                                                  const Eigen::MatrixXd& rates) const {
  Eigen::VectorXd defect =
      space_.conservation_defect(stage.known + stage.factor * rates, coefficients, stage.volumes);
  if (defect.size() == 1) return defect;
  // A uniform velocity slips along the walls, and in a slow flow their penalties make a load of it.
  if (space_.ale().impedance() < 1) defect.segment(1, defect.size() - 2).setZero();
  if (is_closed(space_.settings())) return defect;
  // The penalties of an open boundary magnify round-off, which is then the whole defect.
  if (scales.is_uniform()) return 0 * defect;
  // Most of a rise of the pressure leaves an open domain within the stage, and takes its mass
  // along.
  const Variation& flow = scales.flow();
  const double vented =
      stage.factor * flow.sound * vent_area(space_.ale()) / space_.shared().sum_of(stage.volumes);
  double& energy = defect.tail<1>()[0];
  const double lost = energy * vented / (1 + vented);
  energy -= lost;
  defect[0] -= (space_.settings().gamma - 1) * lost / (flow.sound * flow.sound);
  return defect;
}

// The rates that the solution implies are smooth, whereas R(u) magnifies the remaining error in
// stiff cells. But only R(u) has the right totals, so a constant is added to restore those.
void NewtonSolver::conserve(const Stage& stage, const Scales& scales, Eigen::MatrixXd& coefficients,
                            Eigen::MatrixXd& rates) const {
  space_.add_constant(conservation_defect(stage, scales, coefficients, rates), coefficients);
  rates = (space_.moments_of(coefficients, stage.volumes) - stage.known) / stage.factor;
}

bool NewtonSolver::solve(const Stage& stage, const Scales& scales, Goal goal,
                         Eigen::MatrixXd& coefficients, Unknowns& rates) {
  fault_ = space_.set_state(coefficients);
  if (fault_) return false;
  Eigen::MatrixXd residual = compute_residual(stage, scales, coefficients, rates);
  const Units rows = scales.residuals(
      {.duration = stage.factor, .explicit_step = space_.stable_step(), .goal = goal.error});
  const SharedCells& shared = space_.shared();
  const double first = shared.mean_norm(rows.scaled(residual));
  const double target = std::max(goal.error, goal.reduction * first);
  double norm = first;
  for (int count = 0; !(norm <= target); ++count) {
    if (count == tuning.newton.max_steps ||
        !(count < tuning.newton.unchecked_steps || norm < first) || !std::isfinite(norm))
      return false;
    const double reduction = std::clamp(tuning.newton.forcing_safety * target / norm,
                                        tuning.newton.min_forcing, tuning.newton.max_forcing);
    const std::optional<Correction> correction = newton_step(
        stage, rows, scales.perturbations(), coefficients, rates.moments, residual, reduction);
    if (!correction || !take_step(correction->coefficients, coefficients)) return false;
    residual = compute_residual(stage, scales, coefficients, rates);
    norm = shared.mean_norm(rows.scaled(residual));
    // In a stiff cell the residual is far larger than the error, and may be down to round-off.
    if (correction->converged &&
        shared.mean_norm(scales.errors().scaled(correction->coefficients)) <= goal.error &&
        conservation_defect(stage, scales, coefficients, rates.moments)
                .cwiseQuotient(rows.sizes)
                .norm() <= std::sqrt(space_.components()) * goal.error)
      break;
  }
  return true;
}

}  // namespace curvale::flow
