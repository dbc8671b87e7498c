// The convective fluxes of a fluid. Its pressure and energy are relative to the `Medium`'s gauge.
// Highway includes this file once for each instruction set, which the toggling guard allows.
#if defined(CURVALE_FLOW_EULER) == defined(HWY_TARGET_TOGGLE)
#ifdef CURVALE_FLOW_EULER
#undef CURVALE_FLOW_EULER
#else
#define CURVALE_FLOW_EULER
#endif

#include "solvers/flow/lanes_inl.h"
#include "solvers/flow/medium.h"

HWY_BEFORE_NAMESPACE();
namespace curvale::flow::HWY_NAMESPACE {

/// A quadrature point of a moving face.
template <int dim>
struct FacePoint {
  Block<dim> normal;  ///< The unit normal, pointing out of the face's cell.
  Number speed;       ///< The face's normal velocity.
  Number area;
};

/// The flux through a unit area of a moving face, and the fastest wave speed relative to the face.
template <int components>
struct FaceFlux {
  Block<components> flux;
  Number speed;
  Number jump = 0;       ///< The difference of the two pressures, over their sum.
  Number gas_speed = 0;  ///< The normal velocity of the contact wave.
};

template <int dim>
HWY_INLINE Block<dim + 2> stacked(Number first, const Block<dim>& middle, Number last) {
  Block<dim + 2> state;
  state[0] = first;
  state.set_slice(1, middle);
  state[dim + 1] = last;
  return state;
}

template <int dim>
struct Euler {
  using State = Block<dim + 2>;

  /// The primitive variables on one side of a face.
  struct Side {
    Number velocity;  ///< The normal component.
    Number pressure;
    Number sound;
  };

  double gamma;
  double base_pressure;
  double base_enthalpy;

  explicit Euler(const Medium& medium)
      : gamma(medium.gamma()),
        base_pressure(medium.base_pressure()),
        base_enthalpy(medium.base_enthalpy()) {}

  static HWY_INLINE Block<dim> momentum(const State& state) { return state.template slice<dim>(1); }
  static HWY_INLINE Block<dim> velocity(const State& state) {
    return (1 / state[0]) * momentum(state);
  }

  HWY_INLINE Number pressure(const State& state) const {
    return (gamma - 1) * (state[dim + 1] - 0.5 * dot(momentum(state), velocity(state)));
  }

  HWY_INLINE Side side_of(const State& state, const Block<dim>& normal) const {
    const Number p = pressure(state);
    return {dot(velocity(state), normal), p, sqrt(gamma * (p + base_pressure) * (1 / state[0]))};
  }

  /// Returns the flux relative to the moving mesh, with a column for each axis.
  HWY_INLINE Block<dim + 2, dim> flux(const State& state, const Block<dim>& mesh_velocity) const {
    const Block<dim> own = velocity(state);
    const Number p = pressure(state);
    Block<dim + 2, dim> result = state * (own - mesh_velocity).transposed();
    CURVALE_UNROLLED
    for (int k = 0; k < dim; ++k) {
      result(k + 1, k) += p;
      result(dim + 1, k) += (p + base_enthalpy) * own[k];
    }
    return result;
  }

  HWY_INLINE Number relative_jump(Number pressure, Number other) const {
    return abs(pressure - other) / (pressure + other + 2 * base_pressure);
  }

  /// Returns Toro's HLLC flux, sampled on the path of the face. The waves' impedances are
  /// multiplied by a factor; see `AleOperator::impedance`.
  HWY_INLINE FaceFlux<dim + 2> hllc_flux(const State& inner, const State& outer,
                                         const FacePoint<dim>& face, double impedance) const {
    const Side left = side_of(inner, face.normal);
    const Side right = side_of(outer, face.normal);
    const Number slowest = min(left.velocity - left.sound, right.velocity - right.sound);
    const Number fastest = max(left.velocity + left.sound, right.velocity + right.sound);
    const Number left_mass = impedance * inner[0] * (slowest - left.velocity);
    const Number right_mass = impedance * outer[0] * (fastest - right.velocity);
    const Number contact =
        (right.pressure - left.pressure + left_mass * left.velocity - right_mass * right.velocity) /
        (left_mass - right_mass);

    const Mask from_left = face.speed < contact;
    const Number upwind_velocity = choose(from_left, left.velocity, right.velocity);
    const Number upwind_pressure = choose(from_left, left.pressure, right.pressure);
    const Number wave = choose(from_left, slowest, fastest);
    // Outside the wave fan, these formulas reduce to the upwind state.
    const Mask is_in_fan = hn::And(slowest < face.speed, face.speed < fastest);
    const Number along = choose(is_in_fan, contact, upwind_velocity);
    const Number pressure_rise =
        choose(from_left, left_mass, right_mass) * (along - upwind_velocity);
    const Number p = upwind_pressure + pressure_rise;
    const State state =
        (1 / (wave - along)) * ((wave - upwind_velocity) * choose(from_left, inner, outer) +
                                stacked(0, pressure_rise * face.normal,
                                        pressure_rise * along + (upwind_pressure + base_enthalpy) *
                                                                    (along - upwind_velocity)));
    return {(along - face.speed) * state + stacked(0, p * face.normal, (p + base_enthalpy) * along),
            max(fastest - face.speed, face.speed - slowest),
            relative_jump(left.pressure, right.pressure), contact};
  }

  /// The wall pressure is that of the acoustic wave which brings the gas to the wall's speed.
  HWY_INLINE FaceFlux<dim + 2> at_wall(const State& inner, const FacePoint<dim>& face,
                                       double impedance) const {
    const Side side = side_of(inner, face.normal);
    const Number p = max(-base_pressure, side.pressure + impedance * inner[0] * side.sound *
                                                             (side.velocity - face.speed));
    return {stacked(0, p * face.normal, (p + base_enthalpy) * face.speed),
            abs(side.velocity - face.speed) + side.sound, relative_jump(p, side.pressure),
            face.speed};
  }

  /// These return the exterior state at an inflow, which prescribes velocity and temperature, and
  /// at an outflow, which prescribes pressure. Supersonic flow takes the whole state from upstream.
  HWY_INLINE State inflow_state(const State& inner, const State& prescribed,
                                const FacePoint<dim>& face) const {
    const Side side = side_of(prescribed, face.normal);
    const Number compression =
        choose(face.speed - side.velocity < side.sound,
               (pressure(inner) - side.pressure) / (side.pressure + base_pressure), 0);
    State compressed = prescribed + compression * prescribed;
    compressed[dim + 1] += compression * (base_enthalpy / gamma);
    return compressed;
  }
  HWY_INLINE State outflow_state(State inner, const State& prescribed,
                                 const FacePoint<dim>& face) const {
    const Side side = side_of(inner, face.normal);
    inner[dim + 1] += choose(side.velocity - face.speed < side.sound,
                             (pressure(prescribed) - side.pressure) / (gamma - 1), 0);
    return inner;
  }
};

}  // namespace curvale::flow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
