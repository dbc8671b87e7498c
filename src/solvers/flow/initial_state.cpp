#include "solvers/flow/initial_state.h"

#include <fmt/format.h>

#include "solvers/flow/cell_map.h"

namespace curvale::flow {

Medium initial_medium(const MovingMesh& mesh, const Grid& grid, const FlowSettings& settings) {
  if (settings.equations == Equations::advection) return {settings, mesh.dim()};
  const GridPath path(mesh, grid.cell_ids(), grid.reference(), at_rest(mesh));
  Eigen::MatrixXd densities = path.volumes();
  Eigen::MatrixXd pressures = densities;
  for (int cell = 0; cell < grid.cells(); ++cell) {
    for (int q = 0; q < densities.rows(); ++q) {
      const Vector3 point = to_vector3(path.position(cell, q));
      densities(q, cell) = settings.initial.front().evaluate(mesh.time(), point);
      pressures(q, cell) = settings.initial.back().evaluate(mesh.time(), point);
    }
  }
  const SharedCells& shared = grid.shared();
  const Eigen::MatrixXd weights = path.volumes() / shared.sum_of(path.volumes());
  const double bulk_modulus =
      shared.sum_of(weights.cwiseProduct(densities)) * settings.sound_speed * settings.sound_speed;
  const double stiffening =
      bulk_modulus / settings.gamma - shared.sum_of(weights.cwiseProduct(pressures));
  return Medium(settings, mesh.dim(), settings.sound_speed > 0 ? stiffening : 0)
      .with_gauge(-shared.max_of(-pressures));
}

Eigen::MatrixXd initial_coefficients(Discretisation& space, double t) {
  const AleOperator& ale = space.ale();
  const FlowSettings& settings = ale.settings();
  const Reference& reference = space.reference();
  const auto checked = [&](const std::vector<Formula>& formulas, int cell, int point) {
    const Eigen::Vector3d position = ale.path().position(cell, point);
    State values = evaluate(formulas, t, position);
    for (int k = 0; k < values.size(); ++k) {
      const bool positive = ale.medium().is_fluid() &&
                            (k == 0 || (k + 1 == values.size() && settings.sound_speed == 0));
      if (std::isfinite(values[k]) && (!positive || values[k] > 0)) continue;
      throw InputError(fmt::format("{}: must be {}, but is {:.6g} at {}", formulas[k].place,
                                   positive ? "positive" : "finite", values[k],
                                   describe_position(position, reference.dim)));
    }
    return values;
  };

  const int components = space.components();
  Unknowns unknowns{.moments = Eigen::MatrixXd(reference.volume_points, components * space.cells()),
                    .volumes = ale.path().volumes(),
                    .loads = {}};
  for (int cell = 0; cell < space.cells(); ++cell) {
    for (int q = 0; q < reference.volume_points; ++q) {
      unknowns.moments.row(q).segment(components * cell, components) =
          unknowns.volumes(q, cell) * ale.medium().conserved(checked(settings.initial, cell, q));
      if (!ale.medium().is_fluid()) checked(settings.velocity, cell, q);
    }
  }
  for (const Face& face : ale.grid().faces()) {
    if (is_open(face.kind)) checked(settings.outside, face.cell, reference.inner_point(face, 0));
  }
  unknowns.moments = reference.volume_values().transpose() * unknowns.moments;
  Eigen::MatrixXd volume_rates;
  Eigen::MatrixXd coefficients = space.coefficients(t, unknowns, volume_rates);
  if (captures_shocks(settings))
    Positivity(ale.medium(), reference).limit_together(unknowns.volumes, coefficients);
  return coefficients;
}

}  // namespace curvale::flow
