#include "flow/ale_operator.h"

#include <fmt/format.h>
#include <oneapi/tbb/parallel_for.h>

#include <Eigen/LU>

namespace curvale::flow {
namespace {

/// The blocks do not depend on the threads, so neither does any result.
template <class Body>
void for_blocks(int count, Body&& body) {
  constexpr int size = 32;
  tbb::parallel_for(0, count, size, [&](int begin) { body(begin, std::min(size, count - begin)); });
}

}  // namespace

template <class Law>
AleOperator<Law>::AleOperator(const Grid<dim>& grid, const FlowSettings& settings,
                              GridPath<dim> path)
    : grid_(grid),
      reference_(grid.reference()),
      settings_(settings),
      law_(settings),
      cells_(static_cast<int>(grid.cell_ids().size())),
      path_(std::move(path)),
      mass_(reference_.values.topRows(reference_.volume_points), cells_),
      coefficients_(reference_.values.cols(), components * cells_),
      values_(reference_.points(), components * cells_),
      face_loads_(Eigen::MatrixXd::Zero(dim + 1, static_cast<Eigen::Index>(grid.faces().size()))),
      sweeps_(dim + 1, cells_) {
  const int inside = reference_.volume_points;
  const int outside = reference_.points() - inside;
  tests_.resize(coefficients_.rows(), outside + dim * inside);
  tests_.leftCols(outside) = -reference_.values.bottomRows(outside).transpose();
  for (int k = 0; k < dim; ++k)
    tests_.middleCols(outside + k * inside, inside) = reference_.slopes[k].transpose();
  fluxes_.resize(tests_.cols(), components * cells_);
}

template <class Law>
auto AleOperator<Law>::at(double t, std::size_t point) const -> MeshPoint<dim> {
  return {t, path_.now(point).point, path_.rate(point).point};
}

template <class Law>
typename Law::State AleOperator<Law>::state(int cell, int point) const {
  return values_.template block<1, components>(point, components * cell).transpose();
}

template <class Law>
Unknowns AleOperator<Law>::integrate(const Eigen::MatrixXd& at_points) const {
  Unknowns unknowns{.moments = at_points,
                    .volumes = Eigen::MatrixXd(reference_.volume_points, cells_),
                    .loads = Eigen::MatrixXd::Zero(
                        dim + 1, static_cast<Eigen::Index>(grid_.boundary_tags().size()))};
  for (int cell = 0; cell < cells_; ++cell) {
    for (int q = 0; q < reference_.volume_points; ++q) {
      unknowns.volumes(q, cell) =
          reference_.weights[q] *
          path_.now(static_cast<std::size_t>(cell) * reference_.points() + q)
              .jacobian.determinant();
      unknowns.moments.template block<1, components>(q, components * cell) *=
          unknowns.volumes(q, cell);
    }
  }
  unknowns.moments =
      reference_.values.topRows(reference_.volume_points).transpose() * unknowns.moments;
  return unknowns;
}

template <class Law>
const Eigen::MatrixXd& AleOperator<Law>::coefficients(double t, const Unknowns& unknowns) {
  Faults faults(cells_);
  for_blocks(cells_, [&](int first, int count) {
    auto own = coefficients_.middleCols(components * first, components * count);
    own = unknowns.moments.middleCols(components * first, components * count);
    for (int cell = first; cell < first + count; ++cell) {
      path_.place(cell, t);
      if (!factored_ || path_.deforms(cell)) mass_.factor(cell, unknowns.volumes.col(cell));
      mass_.solve(cell, coefficients_.middleCols(components * cell, components));
    }
    values_.middleCols(components * first, components * count).noalias() = reference_.values * own;
    for (int cell = first; cell < first + count; ++cell) {
      for (int q = 0; q < reference_.points(); ++q) {
        if (!law_.physical(state(cell, q)))
          faults[cell] = static_cast<std::size_t>(cell) * reference_.points() + q;
      }
    }
  });
  factored_ = true;
  require_physical(t, faults,
                   ". A shock, a vacuum, too coarse a mesh or too high a flow.cfl can cause this");
  return coefficients_;
}

template <class Law>
Eigen::MatrixXd AleOperator<Law>::last_coefficients(double t, const Unknowns& unknowns) {
  Eigen::MatrixXd last = coefficients(t, unknowns);
  // The sums are of differences from one state, which are zero if the flow is uniform.
  const State base = state(0, 0);
  State content = State::Zero();
  State excess = State::Zero();
  double volume = 0;
  double excess_volume = 0;
  for (int cell = 0; cell < cells_; ++cell) {
    for (int q = 0; q < reference_.volume_points; ++q) {
      const double reached = unknowns.volumes(q, cell);
      const double more = reference_.weights[q] *
                              path_.now(static_cast<std::size_t>(cell) * reference_.points() + q)
                                  .jacobian.determinant() -
                          reached;
      content += reached * (state(cell, q) - base);
      excess += more * (state(cell, q) - base);
      volume += reached;
      excess_volume += more;
    }
  }
  const State shift = (excess_volume / volume * content - excess) / (volume + excess_volume);
  for (int cell = 0; cell < cells_; ++cell)
    last.middleCols(components * cell, components).rowwise() += shift.transpose();
  return last;
}

template <class Law>
void AleOperator<Law>::require_physical(double t, const Faults& faults, const char* cause) const {
  const auto fault =
      std::ranges::find_if(faults, [](const auto& point) { return point.has_value(); });
  if (fault == faults.end()) return;
  const Vector<dim> place = at(t, **fault).point;
  throw SolutionError(
      fmt::format("the flow is not physical at t = {:.6g}: at ({:.6g}) {}{}", t,
                  fmt::join(place.begin(), place.end(), ", "), Law::requirement, cause),
      to_vector3<dim>(place));
}

template <class Law>
std::optional<std::size_t> AleOperator<Law>::add_face(double t, int number) {
  const Face& face = grid_.faces()[number];
  Vector<dim + 1> load = Vector<dim + 1>::Zero();
  const auto is_far = [&](int tag) { return std::ranges::count(settings_.far_field, tag) > 0; };
  const bool far = std::ranges::any_of(face.groups, is_far);
  double sweep = 0;
  for (int q = 0; q < reference_.face_points; ++q) {
    const int own = reference_.first_point(face.side) + q;
    const int other =
        reference_.first_point(face.neighbour_side) + reference_.matches[face.match][q];
    const std::size_t point = static_cast<std::size_t>(face.cell) * reference_.points() + own;
    const Vector<dim> outward =
        reference_.weights[own] *
        (cofactors<dim>(path_.now(point).jacobian) * reference_.normals[face.side]);
    const double area = outward.norm();
    const Vector<dim> normal = (1 / area) * outward;
    const MeshPoint<dim> here = at(t, point);
    const State inner = state(face.cell, own);
    State outer = face.neighbour >= 0 ? state(face.neighbour, other) : inner;
    if (far) outer = law_.conserved(evaluate<components, dim>(settings_.outside, t, here.point));
    if (far && !law_.physical(outer)) return point;
    const auto [flux, speed] = face.neighbour >= 0 || far ? law_.between(inner, outer, here, normal)
                                                          : law_.at_wall(inner, here, normal);
    sweep += area * speed;
    if constexpr (components > 1) {
      // On a wall it is the very momentum and energy that the gas loses.
      if (face.neighbour < 0 && !far) load += area * flux.template tail<dim + 1>();
      if (far) {
        load.template head<dim>() += law_.pressure(inner) * outward;
        load[dim] += law_.pressure(inner) * outward.dot(here.mesh_velocity);
      }
    }
    fluxes_.template block<1, components>(own - reference_.volume_points, components * face.cell) =
        area * flux.transpose();
    if (face.neighbour >= 0)
      fluxes_.template block<1, components>(other - reference_.volume_points,
                                            components * face.neighbour) = -area * flux.transpose();
  }
  if (face.neighbour < 0) face_loads_.col(number) = load;
  sweeps_(face.side, face.cell) = sweep;
  if (face.neighbour >= 0) sweeps_(face.neighbour_side, face.neighbour) = sweep;
  return std::nullopt;
}

template <class Law>
void AleOperator<Law>::sum_loads(Eigen::MatrixXd& by_group) const {
  const std::vector<int>& tags = grid_.boundary_tags();
  by_group.setZero(dim + 1, static_cast<Eigen::Index>(tags.size()));
  for (int f = 0; f < face_loads_.cols(); ++f) {
    for (const int tag : grid_.faces()[f].groups)
      by_group.col(std::ranges::find(tags, tag) - tags.begin()) += face_loads_.col(f);
  }
}

/// Gives the share of its volume that the waves at the cell's faces sweep in a unit of time, as if
/// all of it were as thin as its thinnest part.
template <class Law>
double AleOperator<Law>::add_volume(double t, int cell, const Unknowns& unknowns, Unknowns& rates) {
  const int inside = reference_.volume_points;
  const int outside = reference_.points() - inside;
  double least = std::numeric_limits<double>::infinity();
  for (int q = 0; q < inside; ++q) {
    const std::size_t point = static_cast<std::size_t>(cell) * reference_.points() + q;
    const Eigen::Matrix<double, dim, dim> metric =
        reference_.weights[q] * cofactors<dim>(path_.now(point).jacobian);
    const Eigen::Matrix<double, components, dim> flux =
        law_.flux(state(cell, q), at(t, point)) * metric;
    for (int k = 0; k < dim; ++k)
      fluxes_.template block<1, components>(outside + k * inside + q, components * cell) =
          flux.col(k).transpose();
    rates.volumes(q, cell) = metric.cwiseProduct(path_.rate(point).jacobian).sum();
    least = std::min(least, unknowns.volumes(q, cell) / reference_.weights[q]);
  }
  return sweeps_.col(cell).sum() * (dim == 2 ? 2 : 6) / least;
}

template <class Law>
double AleOperator<Law>::differentiate(double t, const Unknowns& unknowns, Unknowns& rates) {
  coefficients(t, unknowns);
  const std::vector<Face>& faces = grid_.faces();
  Faults faults(faces.size());
  for_blocks(static_cast<int>(faces.size()), [&](int first, int count) {
    for (int f = first; f < first + count; ++f) faults[f] = add_face(t, f);
  });
  require_physical(t, faults, " in the state beyond the far field");
  sum_loads(rates.loads);
  rates.moments.resizeLike(unknowns.moments);
  rates.volumes.resizeLike(unknowns.volumes);
  Eigen::VectorXd sweeps(cells_);
  for_blocks(cells_, [&](int first, int count) {
    for (int cell = first; cell < first + count; ++cell)
      sweeps[cell] = add_volume(t, cell, unknowns, rates);
    rates.moments.middleCols(components * first, components * count).noalias() =
        tests_ * fluxes_.middleCols(components * first, components * count);
  });
  // The trace inequality of Warburton and Hesthaven gives the dependence on the degree.
  const double traces = (settings_.degree + 1.0) * (settings_.degree + dim) / dim;
  return 3 / (traces * sweeps.maxCoeff());
}

template class AleOperator<Advection<2>>;
template class AleOperator<Advection<3>>;
template class AleOperator<Euler<2>>;
template class AleOperator<Euler<3>>;

}  // namespace curvale::flow
