#pragma once

#include <curvale/flow_settings.h>
#include <Eigen/Core>
#include <cmath>

namespace curvale::flow {

/// An advected value, or the density, the momentum and the total energy of a fluid.
using State = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, 5>;

inline State evaluate(const std::vector<Formula>& formulas, double t,
                      const Eigen::Vector3d& point) {
  State values(formulas.size());
  for (int k = 0; k < values.size(); ++k)
    values[k] = formulas[k].evaluate(t, {point[0], point[1], point[2]});
  return values;
}

inline bool captures_shocks(const FlowSettings& settings) {
  return settings.capture_shocks && settings.equations != Equations::advection && settings.cfl <= 1;
}

inline bool is_closed(const FlowSettings& settings) {
  return settings.far_field.empty() && settings.inflow.empty() && settings.outflow.empty();
}

/// The equation of state, for a single state. The fluxes are in the kernels.
///
/// A liquid is a stiffened gas: an ideal one whose *thermal pressure* is the true pressure plus a
/// large constant. The energy is measured from that of the fluid at rest at a *gauge* pressure. At
/// Mach 1e-6 the pressure varies by 1e-12 of the thermal one, and would else be lost in round-off.
class Medium {
 public:
  /// The gauge is zero, as it is in the mesh's field.
  Medium(const FlowSettings& settings, int dim, double stiffening = 0)
      : dim_(dim),
        gamma_(settings.gamma),
        is_fluid_(settings.equations != Equations::advection),
        stiffening_(stiffening) {}

  Medium with_gauge(double pressure) const {
    Medium other = *this;
    other.gauge_ = pressure;
    return other;
  }

  bool is_fluid() const { return is_fluid_; }
  int components() const { return is_fluid_ ? dim_ + 2 : 1; }
  double gamma() const { return gamma_; }
  double gauge() const { return gauge_; }
  double stiffening() const { return stiffening_; }

  /// These return the thermal pressure and the enthalpy per volume of fluid at the gauge.
  double base_pressure() const { return gauge_ + stiffening_; }
  double base_enthalpy() const { return gamma_ / (gamma_ - 1) * base_pressure(); }

  /// These convert from the primitive variables (density, velocity and pressure) and back.
  State conserved(State state) const {
    if (!is_fluid_) return state;
    state[dim_ + 1] = (state[dim_ + 1] - gauge_) / (gamma_ - 1) +
                      0.5 * state[0] * state.segment(1, dim_).squaredNorm();
    state.segment(1, dim_) *= state[0];
    return state;
  }
  State primitive(State state) const {
    if (!is_fluid_) return state;
    state[dim_ + 1] = gauge_ + gauge_pressure(state);
    state.segment(1, dim_) /= state[0];
    return state;
  }

  /// Returns the pressure less the gauge.
  double gauge_pressure(const State& state) const {
    return (gamma_ - 1) * (state[dim_ + 1] - 0.5 * state.segment(1, dim_).squaredNorm() / state[0]);
  }
  double thermal_pressure(const State& state) const {
    return base_pressure() + gauge_pressure(state);
  }

  /// Returns the change of a state under a small isentropic compression, per relative loss of
  /// volume.
  State compression_slope(State state) const {
    if (is_fluid_) state[dim_ + 1] += gauge_pressure(state) + base_enthalpy();
    return state;
  }

  bool is_physical(const State& state) const {
    return state.allFinite() && (!is_fluid_ || (state[0] > 0 && thermal_pressure(state) > 0));
  }
  const char* requirement() const {
    if (!is_fluid_) return "the value is not finite";
    return stiffening_ == 0 ? "the density or the pressure is not positive"
                            : "the density is not positive, or the tension tears the liquid";
  }

 private:
  int dim_;
  double gamma_;
  bool is_fluid_;
  double stiffening_;
  double gauge_ = 0;
};

}  // namespace curvale::flow
