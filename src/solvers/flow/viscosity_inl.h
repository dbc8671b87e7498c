// The stress and the heat conduction of a Newtonian gas, by the symmetric interior penalty method.
// Highway includes this file once for each instruction set, which the toggling guard allows.
#if defined(CURVALE_FLOW_VISCOSITY) == defined(HWY_TARGET_TOGGLE)
#ifdef CURVALE_FLOW_VISCOSITY
#undef CURVALE_FLOW_VISCOSITY
#else
#define CURVALE_FLOW_VISCOSITY
#endif

#include <curvale/flow_settings.h>
#include <algorithm>

#include "solvers/flow/euler_inl.h"
#include "solvers/flow/faces.h"
#include "solvers/flow/tuning.h"

HWY_BEFORE_NAMESPACE();
namespace curvale::flow::HWY_NAMESPACE {

template <int dim>
struct Viscosity {
  using State = Block<dim + 2>;
  using Gradient = Block<dim + 2, dim>;  ///< It has a column for each axis of space.

  /// The values of a cell at a point of one of its faces.
  struct Trace {
    State state;
    Gradient gradient;
    Number inverse_height;
  };

  struct FaceTerms {
    State outflow;

    /// These multiply the gradients of the test functions. They make the method symmetric, so that
    /// forces converge at twice the order.
    Gradient inner_lift;
    Gradient outer_lift;

    Number speed;  ///< The equivalent wave speed, for the limit on an explicit step.
  };

  double viscosity;
  double conduction;  ///< The heat flux over the gradient of the internal energy.
  double penalty_factor;
  double base_energy;  ///< The internal energy per volume at the gauge.

  // The gradient has one degree less than the solution. By the trace inequality for that degree,
  // this penalty makes the method stable on straight cells of any aspect ratio.
  Viscosity(const FlowSettings& settings, const Medium& medium)
      : viscosity(settings.viscosity),
        conduction(settings.viscosity * settings.gamma / settings.prandtl),
        penalty_factor(tuning.viscous.penalty_margin * (dim + 1) * settings.degree *
                       (settings.degree + dim - 1)),
        base_energy(medium.base_enthalpy() / medium.gamma()) {}

  HWY_INLINE Gradient flux(const State& own, const Gradient& slopes, bool conducts = true) const {
    const Number per_mass = 1 / own[0];
    const Block<dim> velocity = Euler<dim>::velocity(own);
    const Block<1, dim> of_density = slopes.template slice<1>(0);
    const Block<dim, dim> shear =
        per_mass * (slopes.template slice<dim>(1) - velocity * of_density);
    Block<dim, dim> stress = viscosity * (shear + shear.transposed());
    CURVALE_UNROLLED
    for (int k = 0; k < dim; ++k) stress(k, k) -= 2.0 / 3 * viscosity * trace(shear);
    const Block<1, dim> of_internal_energy =
        per_mass * (slopes.template slice<1>(dim + 1) -
                    per_mass * (own[dim + 1] + base_energy) * of_density) -
        velocity.transposed() * shear;
    Gradient result = Gradient::zero();
    result.set_slice(1, stress);
    result.set_slice(
        dim + 1, velocity.transposed() * stress + (conducts ? conduction : 0) * of_internal_energy);
    return result;
  }

  HWY_INLINE Number speed_of(Number penalty, Number density) const {
    return tuning.viscous.stability_margin * std::max(4.0 / 3 * viscosity, conduction) * penalty /
           density;
  }

  HWY_INLINE FaceTerms at_interior(const Trace& inner, const Trace& outer,
                                   const FacePoint<dim>& face) const {
    const Gradient jump =
        (0.5 * face.area) * (inner.state - outer.state) * face.normal.transposed();
    const Gradient inner_lift = flux(inner.state, jump);
    const Gradient outer_lift = flux(outer.state, jump);
    const Number penalty = penalty_factor / 4 * (inner.inverse_height + outer.inverse_height);
    const Gradient sum = flux(inner.state, inner.gradient) + flux(outer.state, outer.gradient);
    return {(penalty * (inner_lift + outer_lift) - (0.5 * face.area) * sum) * face.normal,
            inner_lift, outer_lift, speed_of(penalty, min(inner.state[0], outer.state[0]))};
  }

  /// Returns the components of a vector that the boundary constrains: at a slip wall only the
  /// normal.
  static HWY_INLINE Block<dim> constrained(const Block<dim>& vector, const FacePoint<dim>& face,
                                           FaceKind kind) {
    return kind == FaceKind::slip_wall ? dot(vector, face.normal) * face.normal : vector;
  }

  /// Returns the force of the solution's own viscous stress at a point of the boundary.
  HWY_INLINE Block<dim> force(const Trace& inner, const FacePoint<dim>& face, FaceKind kind) const {
    return constrained(
        -face.area * (flux(inner.state, inner.gradient).template slice<dim>(1) * face.normal), face,
        kind);
  }

  HWY_INLINE FaceTerms at_wall(const Trace& inner, const Block<dim>& velocity,
                               const FacePoint<dim>& face, FaceKind kind) const {
    // The wall is adiabatic, so the gas on it keeps its own density and temperature.
    const Number density = inner.state[0];
    const Block<dim> gas = Euler<dim>::velocity(inner.state);
    const Block<dim> slip = constrained(gas - velocity, face, kind);
    const State excess = density * stacked(0, slip, dot(slip, gas - 0.5 * slip));
    const Gradient lift = flux(inner.state - excess, face.area * excess * face.normal.transposed(),
                               /*conducts=*/false);
    const Number penalty = penalty_factor * inner.inverse_height;
    const Block<dim> traction =
        constrained(penalty * (lift.template slice<dim>(1) * face.normal), face, kind) +
        force(inner, face, kind);
    return {stacked(0, traction, dot(traction, velocity)), lift, lift,
            speed_of(0.5 * penalty, density)};
  }

  HWY_INLINE FaceTerms at_open(const Trace& inner, const State& exterior,
                               const FacePoint<dim>& face, FaceKind kind) const {
    if (kind == FaceKind::outflow) {
      // The flow leaves fully developed: its velocity and temperature do not change along the
      // normal.
      const Gradient along =
          inner.gradient - inner.gradient * face.normal * face.normal.transposed();
      return {-face.area * (flux(inner.state, along) * face.normal), Gradient::zero(),
              Gradient::zero(), 0};
    }
    const Gradient lift =
        flux(exterior, face.area * (inner.state - exterior) * face.normal.transposed());
    const Number penalty = penalty_factor * inner.inverse_height;
    return {(penalty * lift - face.area * flux(inner.state, inner.gradient)) * face.normal, lift,
            lift, speed_of(0.5 * penalty, min(inner.state[0], exterior[0]))};
  }
};

}  // namespace curvale::flow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
