#pragma once

#include <curvale/flow_settings.h>

#include <algorithm>
#include <cmath>

#include "flow/grid_path.h"

namespace curvale::flow {

template <int size, int dim>
Vector<size> evaluate(const std::vector<Formula>& formulas, double t, const Vector<dim>& point) {
  Vector<size> values;
  for (int k = 0; k < size; ++k) values[k] = formulas[k].evaluate(t, to_vector3<dim>(point));
  return values;
}

/// What crosses a unit of a moving face, and the fastest wave there as the face sees it.
template <int components>
struct FaceFlux {
  Vector<components> flux;
  double speed;
};

/// ∂u/∂t + ∇·(a u) = 0
template <int space>
class Advection {
 public:
  static constexpr int dim = space;
  static constexpr int components = 1;
  static constexpr const char* requirement = "the value is not finite";
  using State = Vector<1>;

  explicit Advection(const FlowSettings& settings) : velocity_(settings.velocity) {}

  void set_time(double t) { time_ = t; }

  static State conserved(const State& given) { return given; }
  static State shown(const State& state) { return state; }
  static bool physical(const State& state) { return state.allFinite(); }

  /// As the moving mesh sees it, a column an axis.
  Eigen::Matrix<double, 1, dim> flux(const State& state, const MeshPoint<dim>& at) const {
    return state[0] * relative_velocity(at).transpose();
  }

  FaceFlux<1> between(const State& inner, const State& outer, const MeshPoint<dim>& at,
                      const Vector<dim>& normal) const {
    const double speed = relative_velocity(at).dot(normal);
    return {speed * (speed > 0 ? inner : outer), std::abs(speed)};
  }

  FaceFlux<1> at_wall(const State& /*inner*/, const MeshPoint<dim>& at,
                      const Vector<dim>& normal) const {
    return {State::Zero(), std::abs(relative_velocity(at).dot(normal))};
  }

 private:
  Vector<dim> relative_velocity(const MeshPoint<dim>& at) const {
    return evaluate<dim, dim>(velocity_, time_, at.point) - at.mesh_velocity;
  }

  std::vector<Formula> velocity_;
  double time_ = 0;
};

/// The Euler equations of an ideal gas, in density, momentum and total energy.
template <int space>
class Euler {
 public:
  static constexpr int dim = space;
  static constexpr int components = dim + 2;
  static constexpr const char* requirement = "the density or the pressure is not positive";
  using State = Vector<components>;

  explicit Euler(const FlowSettings& settings) : gamma_(settings.gamma) {}

  void set_time(double /*t*/) {}

  /// From density, velocity and pressure, and back.
  State conserved(const State& given) const {
    const Vector<dim> velocity = given.template segment<dim>(1);
    return stacked(given[0], given[0] * velocity,
                   given[dim + 1] / (gamma_ - 1) + 0.5 * given[0] * velocity.squaredNorm());
  }
  State shown(const State& state) const {
    return stacked(state[0], momentum(state) / state[0], pressure(state));
  }

  bool physical(const State& state) const {
    return state[0] > 0 && pressure(state) > 0 && std::isfinite(state.sum());
  }

  Eigen::Matrix<double, components, dim> flux(const State& state, const MeshPoint<dim>& at) const {
    const Vector<dim> velocity = (1 / state[0]) * momentum(state);
    const double p = pressure(state);
    Eigen::Matrix<double, components, dim> result =
        state * (velocity - at.mesh_velocity).transpose();
    for (int k = 0; k < dim; ++k) {
      result(k + 1, k) += p;
      result(dim + 1, k) += p * velocity[k];
    }
    return result;
  }

  /// Toro's HLLC, sampled on the path of the face.
  FaceFlux<components> between(const State& inner, const State& outer, const MeshPoint<dim>& at,
                               const Vector<dim>& normal) const {
    const Side left = side_of(inner, normal);
    const Side right = side_of(outer, normal);
    const double face = at.mesh_velocity.dot(normal);
    const double slowest = std::min(left.velocity - left.sound, right.velocity - right.sound);
    const double fastest = std::max(left.velocity + left.sound, right.velocity + right.sound);
    const double left_mass = inner[0] * (slowest - left.velocity);
    const double right_mass = outer[0] * (fastest - right.velocity);
    const double contact =
        (right.pressure - left.pressure + left_mass * left.velocity - right_mass * right.velocity) /
        (left_mass - right_mass);

    const bool from_left = face < contact;
    State state = from_left ? inner : outer;
    Side side = from_left ? left : right;
    if (face > slowest && face < fastest) {
      const double wave = from_left ? slowest : fastest;
      const double star =
          side.pressure + (from_left ? left_mass : right_mass) * (contact - side.velocity);
      state = ((wave - side.velocity) * state +
               stacked(0, (star - side.pressure) * normal,
                       star * contact - side.pressure * side.velocity)) /
              (wave - contact);
      side = {contact, star, 0};
    }
    return {(side.velocity - face) * state + side.pressure * stacked(0, normal, side.velocity),
            std::max(fastest - face, face - slowest)};
  }

  /// The pressure is that of the acoustic wave which brings the gas to the wall's speed.
  FaceFlux<components> at_wall(const State& inner, const MeshPoint<dim>& at,
                               const Vector<dim>& normal) const {
    const Side side = side_of(inner, normal);
    const double wall = at.mesh_velocity.dot(normal);
    const double p = std::max(0.0, side.pressure + inner[0] * side.sound * (side.velocity - wall));
    return {p * stacked(0, normal, wall), std::abs(side.velocity - wall) + side.sound};
  }

  /// The state beyond a boundary that gives the velocity and the temperature, and one that gives
  /// the pressure. Where the gas crosses faster than sound, all comes from upstream.
  State beyond_inflow(const State& inner, const State& given, const MeshPoint<dim>& at,
                      const Vector<dim>& normal) const {
    const Side side = side_of(given, normal);
    if (at.mesh_velocity.dot(normal) - side.velocity >= side.sound) return given;
    return pressure(inner) / side.pressure * given;
  }
  State beyond_outflow(State inner, const State& given, const MeshPoint<dim>& at,
                       const Vector<dim>& normal) const {
    const Side side = side_of(inner, normal);
    if (side.velocity - at.mesh_velocity.dot(normal) < side.sound)
      inner[dim + 1] += (pressure(given) - side.pressure) / (gamma_ - 1);
    return inner;
  }

  double pressure(const State& state) const {
    return (gamma_ - 1) * (state[dim + 1] - 0.5 * momentum(state).squaredNorm() * (1 / state[0]));
  }

 private:
  struct Side {
    double velocity;  ///< Along the normal.
    double pressure;
    double sound;
  };

  static Vector<dim> momentum(const State& state) { return state.template segment<dim>(1); }

  static State stacked(double first, const Vector<dim>& middle, double last) {
    State state;
    state[0] = first;
    for (int k = 0; k < dim; ++k) state[k + 1] = middle[k];
    state[dim + 1] = last;
    return state;
  }

  Side side_of(const State& state, const Vector<dim>& normal) const {
    const double p = pressure(state);
    return {momentum(state).dot(normal) * (1 / state[0]), p,
            std::sqrt(gamma_ * p * (1 / state[0]))};
  }

  double gamma_;
};

}  // namespace curvale::flow
