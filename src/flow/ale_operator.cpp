#include "flow/ale_operator.h"

#include <fmt/format.h>
#include <Eigen/Geometry>

#include "flow/blocks.h"

namespace curvale::flow {

template <class Law>
AleOperator<Law>::AleOperator(Grid<dim>& grid, const FlowSettings& settings, const Stretch& stretch)
    : Discretisation(
          grid.reference(), grid.faces(),
          PointArrays(grid.reference(), grid.reference().values, grid.reference().slopes,
                      size * static_cast<int>(grid.cell_ids().size()),
                      /*needs_gradients=*/settings.equations == Equations::navier_stokes),
          size),
      grid_(grid),
      reference_(grid.reference()),
      settings_(settings),
      law_(settings),
      path_(grid, stretch),
      outside_(faces().size()),
      time_(stretch.start_time),
      sweeps_(dim + 1, cells()) {
  if (settings.equations == Equations::navier_stokes)
    viscosity_.emplace(settings, reference_, path_, arrays());
  kinds_.reserve(faces().size());
  for (const Face& face : faces()) kinds_.push_back(kind_of(face, settings));
}

template <class Law>
AleOperator<Law>::AleOperator(const MovingMesh& mesh, Grid<dim>& grid, const FlowSettings& settings)
    : AleOperator(grid, settings,
                  {.start_time = mesh.time(),
                   .end_time = mesh.time() + 1,
                   .start_points = mesh.points(),
                   .end_points = mesh.points(),
                   .velocities = {}}) {}

template <class Law>
AleOperator<Law>::AleOperator(const MovingMesh& mesh, Grid<dim>& grid, const FlowSettings& settings,
                              const Stretch& stretch)
    : AleOperator(grid, settings, stretch) {
  walls_ = WallMotion<dim>(mesh, grid, settings, stretch, path_);
  for (int cell = 0; cell < cells(); ++cell) path_.place(cell, stretch.start_time);
}

template <class Law>
Unknowns AleOperator<Law>::integrate(const Eigen::MatrixXd& at_points) const {
  Unknowns unknowns{.moments = at_points,
                    .volumes = Eigen::MatrixXd(reference_.volume_points, cells()),
                    .loads = Eigen::MatrixXd::Zero(dim + 1, std::ssize(grid_.boundary_tags()))};
  for (int cell = 0; cell < cells(); ++cell) {
    for (int q = 0; q < reference_.volume_points; ++q) {
      unknowns.volumes(q, cell) = reference_.weights[q] * path_.at(cell, q).volume;
      entry<size>(unknowns.moments, q, cell) *= unknowns.volumes(q, cell);
    }
  }
  unknowns.moments =
      reference_.values.topRows(reference_.volume_points).transpose() * unknowns.moments;
  return unknowns;
}

template <class Law>
Eigen::MatrixXd AleOperator<Law>::last_coefficients(double t, const Unknowns& unknowns) {
  Eigen::MatrixXd volume_rates;
  Eigen::MatrixXd last = coefficients(t, unknowns, volume_rates);
  // The sums are of differences from one state, which are zero if the flow is uniform.
  const State base = state(0, 0);
  State content = State::Zero();
  State excess = State::Zero();
  double volume = 0;
  double excess_volume = 0;
  for (int cell = 0; cell < cells(); ++cell) {
    for (int q = 0; q < reference_.volume_points; ++q) {
      const double reached = unknowns.volumes(q, cell);
      const double more = reference_.weights[q] * path_.at(cell, q).volume - reached;
      content += reached * (state(cell, q) - base);
      excess += more * (state(cell, q) - base);
      volume += reached;
      excess_volume += more;
    }
  }
  const State brought = is_closed(settings_) ? State::Zero().eval()
                                             : (excess_volume * (base + content / volume)).eval();
  const State shift = (brought - excess_volume * base - excess) / (volume + excess_volume);
  add_constant(shift, last);
  return last;
}

template <class Law>
SolutionError AleOperator<Law>::not_physical(const Vector<dim>& place, const char* cause) const {
  return SolutionError(
      fmt::format("the flow is not physical at t = {:.6g}: at ({:.6g}) {}{}", time_,
                  fmt::join(place.begin(), place.end(), ", "), Law::requirement, cause),
      to_vector3<dim>(place));
}

template <class Law>
void AleOperator<Law>::move_to(double t, Eigen::MatrixXd& volume_rates) {
  volume_rates.resize(reference_.volume_points, cells());
  for_blocks(cells(), [&](int first, int count) {
    for (int cell = first; cell < first + count; ++cell) {
      path_.place(cell, t);
      for (int q = 0; q < reference_.volume_points; ++q)
        volume_rates(q, cell) = reference_.weights[q] * path_.at(cell, q).growth;
    }
  });
  time_ = t;
  law_.set_time(t);
  walls_.set_time(t);
}

template <class Law>
std::optional<SolutionError> AleOperator<Law>::evaluate_outside() {
  if (outside_time_ == time_) return std::nullopt;
  outside_time_ = std::numeric_limits<double>::quiet_NaN();
  for (std::size_t f = 0; f < faces().size(); ++f) {
    if (!is_open(kinds_[f])) continue;
    outside_[f].resize(reference_.face_points);
    for (int q = 0; q < reference_.face_points; ++q) {
      const Vector<dim>& point =
          path_.at(faces()[f].cell, reference_.inner_point(faces()[f], q)).point;
      outside_[f][q] = law_.conserved(evaluate<size, dim>(settings_.outside, time_, point));
      if (!law_.physical(outside_[f][q]))
        return not_physical(point, " in the state beyond the open boundary");
    }
  }
  outside_time_ = time_;
  return std::nullopt;
}

template <class Law>
std::optional<SolutionError> AleOperator<Law>::set_state(const Eigen::MatrixXd& coefficients) {
  std::vector<int> faults(cells(), -1);
  for_blocks(cells(), [&](int first, int count) {
    arrays().values.middleCols(size * first, size * count).noalias() =
        arrays().trials * coefficients.middleCols(size * first, size * count);
    for (int cell = first; cell < first + count; ++cell) {
      for (int q = 0; q < reference_.points(); ++q) {
        if (!law_.physical(state(cell, q))) faults[cell] = q;
      }
    }
  });
  const auto fault = std::ranges::find_if(faults, [](int point) { return point >= 0; });
  if (fault == faults.end()) return evaluate_outside();
  return not_physical(
      path_.at(static_cast<int>(fault - faults.begin()), *fault).point,
      ". A shock, a vacuum, too coarse a mesh or too high a flow.cfl can cause this");
}

template <class Law>
void AleOperator<Law>::add_interior_face(const Face& face) {
  double sweep = 0;
  for (int q = 0; q < reference_.face_points; ++q) {
    const int own = reference_.inner_point(face, q);
    const int other = reference_.outer_point(face, q);
    const FacePiece<dim> piece = path_.piece(face, own);
    State outer = state(face.neighbour, other);
    if (face.turn) outer = turned<dim>(*face.turn, outer);
    auto [flux, speed] =
        law_.between(state(face.cell, own), outer, path_.at(face.cell, own), piece.normal);
    entry<size>(arrays().fluxes, arrays().outflow_row(own), face.cell) = piece.area * flux;
    if (face.turn) flux = turned<dim>(face.turn->transpose(), flux);
    entry<size>(arrays().fluxes, arrays().outflow_row(other), face.neighbour) = -piece.area * flux;
    sweep += piece.area * (speed + (viscosity_ ? viscosity_->add_interior(face, q, piece) : 0));
  }
  sweeps_(face.side, face.cell) = sweeps_(face.neighbour_side, face.neighbour) = sweep;
}

template <class Law>
double AleOperator<Law>::add_wall(int number, int q, const FacePiece<dim>& piece) {
  const Face& face = faces()[number];
  const int own = reference_.inner_point(face, q);
  const MeshPoint<dim>& at = path_.at(face.cell, own);
  const auto [flux, speed] = law_.at_wall(state(face.cell, own), at, piece.normal);
  entry<size>(arrays().fluxes, arrays().outflow_row(own), face.cell) = piece.area * flux;
  if (!viscosity_) return speed;
  return speed + viscosity_->add_wall(face, q, piece, walls_.velocity(number, q, at, piece.normal),
                                      kinds_[number]);
}

template <class Law>
double AleOperator<Law>::add_open(int number, int q, const FacePiece<dim>& piece) {
  const Face& face = faces()[number];
  const int own = reference_.inner_point(face, q);
  const MeshPoint<dim>& at = path_.at(face.cell, own);
  const State inner = state(face.cell, own);
  State beyond = outside_[number][q];
  if constexpr (is_gas) {
    if (kinds_[number] == FaceKind::inflow)
      beyond = law_.beyond_inflow(inner, beyond, at, piece.normal);
    if (kinds_[number] == FaceKind::outflow)
      beyond = law_.beyond_outflow(inner, beyond, at, piece.normal);
  }
  const auto [flux, speed] = law_.between(inner, beyond, at, piece.normal);
  entry<size>(arrays().fluxes, arrays().outflow_row(own), face.cell) = piece.area * flux;
  if constexpr (is_gas) {
    if (viscosity_) return speed + viscosity_->add_open(face, q, piece, beyond, kinds_[number]);
  }
  return speed;
}

template <class Law>
void AleOperator<Law>::add_boundary_face(int number) {
  const Face& face = faces()[number];
  double sweep = 0;
  for (int q = 0; q < reference_.face_points; ++q) {
    const FacePiece<dim> piece = path_.piece(face, reference_.inner_point(face, q));
    sweep += piece.area *
             (is_wall(kinds_[number]) ? add_wall(number, q, piece) : add_open(number, q, piece));
  }
  sweeps_(face.side, face.cell) = sweep;
}

template <class Law>
void AleOperator<Law>::add_volume(int cell) {
  for (int q = 0; q < reference_.volume_points; ++q) {
    const MeshPoint<dim>& at = path_.at(cell, q);
    const Eigen::Matrix<double, size, dim> flux =
        law_.flux(state(cell, q), at) * (reference_.weights[q] * at.cofactors);
    for (int k = 0; k < dim; ++k)
      entry<size>(arrays().fluxes, arrays().flux_row(k, q), cell) = flux.col(k);
  }
  if (viscosity_) viscosity_->add_volume(cell);
}

template <class Law>
void AleOperator<Law>::compute_fluxes() {
  // Each face and each cell has rows of its own, so one pass can take a share of both.
  const std::int64_t all = std::ssize(faces());
  for_blocks(cells(), [&](int first, int count) {
    for (auto f = static_cast<int>(all * first / cells()); f < all * (first + count) / cells(); ++f)
      kinds_[f] == FaceKind::interior ? add_interior_face(faces()[f]) : add_boundary_face(f);
    for (int cell = first; cell < first + count; ++cell) add_volume(cell);
  });
}

template <class Law>
double AleOperator<Law>::stable_step() const {
  // The share of its volume that the waves at a cell's faces sweep in a unit of time, as if all of
  // it were as thin as its thinnest part.
  double most = 0;
  for (int cell = 0; cell < cells(); ++cell)
    most = std::max(most, sweeps_.col(cell).sum() * (dim == 2 ? 2 : 6) / path_.least_volume(cell));
  // The trace inequality of Warburton and Hesthaven gives the dependence on the degree.
  const double traces = (settings_.degree + 1.0) * (settings_.degree + dim) / dim;
  return 3 / (traces * most);
}

template <class Law>
double AleOperator<Law>::driving_speed() const {
  double most = 0;
  for (int f = 0; f < std::ssize(faces()); ++f) {
    const Face& face = faces()[f];
    const int own = reference_.inner_point(face, 0);
    const MeshPoint<dim>& at = path_.at(face.cell, own);
    if constexpr (is_gas) {
      if (is_wall(kinds_[f]))
        most = std::max(most, walls_.velocity(f, 0, at, path_.piece(face, own).normal).norm());
    } else {
      most = std::max(most, law_.flux(State::Ones(), at).norm());
    }
  }
  return most;
}

template <class Law>
auto AleOperator<Law>::load(int number, int q, Traction traction) const -> Vector<dim + 1> {
  Vector<dim + 1> result = Vector<dim + 1>::Zero();
  if constexpr (is_gas) {
    const Face& face = faces()[number];
    const int own = reference_.inner_point(face, q);
    // On a wall it is the very momentum and energy that the gas loses.
    if (is_wall(kinds_[number]) && traction == Traction::of_fluxes)
      return entry<size>(arrays().fluxes, arrays().outflow_row(own), face.cell)
          .template tail<dim + 1>();
    const auto [normal, area] = path_.piece(face, own);
    Vector<dim> force = area * law_.pressure(state(face.cell, own)) * normal;
    if (viscosity_) force += area * viscosity_->traction(face, q, normal, kinds_[number]);
    result << force, force.dot(path_.at(face.cell, own).mesh_velocity);
  }
  return result;
}

template <class Law>
void AleOperator<Law>::sum_loads(Eigen::MatrixXd& by_group) const {
  const std::vector<int>& tags = grid_.boundary_tags();
  by_group.setZero(dim + 1, std::ssize(tags));
  for (int f = 0; f < std::ssize(faces()); ++f) {
    for (const int tag : faces()[f].groups) {
      for (int q = 0; q < reference_.face_points; ++q)
        by_group.col(std::ranges::find(tags, tag) - tags.begin()) +=
            load(f, q, Traction::of_fluxes);
    }
  }
}

template <class Law>
Wrenches AleOperator<Law>::wrenches(Traction traction) {
  if (traction == Traction::of_fluxes) compute_fluxes();
  const std::vector<int>& tags = grid_.boundary_tags();
  Wrenches all = Wrenches::Zero(6, std::ssize(tags));
  for (int f = 0; f < std::ssize(faces()); ++f) {
    const Face& face = faces()[f];
    for (const int tag : face.groups) {
      auto sum = all.col(std::ranges::find(tags, tag) - tags.begin());
      for (int q = 0; q < reference_.face_points; ++q) {
        Eigen::Vector3d force = Eigen::Vector3d::Zero();
        Eigen::Vector3d arm = Eigen::Vector3d::Zero();
        force.head<dim>() = load(f, q, traction).template head<dim>();
        arm.head<dim>() = path_.at(face.cell, reference_.inner_point(face, q)).point;
        sum.template head<3>() += force;
        sum.template tail<3>() += arm.cross(force);
      }
    }
  }
  return all;
}

template class AleOperator<Advection<2>>;
template class AleOperator<Advection<3>>;
template class AleOperator<Euler<2>>;
template class AleOperator<Euler<3>>;

}  // namespace curvale::flow
