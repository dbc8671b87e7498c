#include "solvers/flow/flow_field.h"

#include <limits>

namespace curvale::flow {
namespace {

/// Returns the conserved state of a vacuum at the medium's gauge, as the field has it.
State gauge_state(const Medium& medium) {
  State state = State::Zero(medium.components());
  if (medium.is_fluid()) state[state.size() - 1] = medium.gauge() / (medium.gamma() - 1);
  return state;
}

}  // namespace

Eigen::Map<Eigen::MatrixXd> FlowField::values_on(int cell_id, const Medium& medium) const {
  const std::span<double> values = mesh_->values(id_, cell_id);
  return {values.data(), medium.components(), std::ssize(values) / medium.components()};
}

Eigen::MatrixXd FlowField::load(const Medium& medium, const std::vector<int>& cell_ids) const {
  const int components = medium.components();
  const State gauge = gauge_state(medium);
  Eigen::MatrixXd coefficients(
      shape_lattice(mesh_->dim() == 2 ? CellShape::triangle : CellShape::tetrahedron,
                    mesh_->spec(id_).degree)
          .size(),
      components * cell_ids.size());
  for (std::size_t c = 0; c < cell_ids.size(); ++c)
    coefficients.middleCols(components * c, components) =
        (values_on(cell_ids[c], medium).colwise() - gauge).transpose();
  return coefficients;
}

void FlowField::store(const Medium& medium, const Eigen::MatrixXd& coefficients,
                      const std::vector<int>& cell_ids) const {
  const int components = medium.components();
  const State gauge = gauge_state(medium);
  for (std::size_t c = 0; c < cell_ids.size(); ++c)
    values_on(cell_ids[c], medium) =
        coefficients.middleCols(components * c, components).transpose().colwise() + gauge;
}

double FlowField::least_pressure(const Medium& medium, const std::vector<int>& cell_ids) const {
  double least = std::numeric_limits<double>::infinity();
  for (const int id : cell_ids) {
    const auto values = values_on(id, medium);
    for (const auto& state : values.colwise()) {
      if (medium.is_physical(state)) least = std::min(least, medium.gauge_pressure(state));
    }
  }
  return least;
}

}  // namespace curvale::flow
