#pragma once

namespace curvale {

/// One cell's Jacobian at `count` points, as `CellJacobian::sample` lays it out.
/// `count` is a multiple of `max_lanes`, and every array is aligned.
struct Samples {
  int dim;
  int count;
  double* jacobians;
  const double* weights;  ///< Of a quadrature rule. They sum to one, and some may be zero.
};

struct DistortionSums {
  double distortion;        ///< η̂, the root mean square of η over the physical cell.
  double mean_determinant;  ///< Signed.
};

/// The reported measure. Where σ is negative, its size is taken.
DistortionSums distortion_kernel(const Samples& samples);

/// The energy of a cell has three parts, of which a straight-sided cell has only the first.
/// - The mean of η^dim over the physical cell. That power is rational in F, and makes a point where
///   the cell is flat cost without bound in 3D too.
/// - The sum over the points of `weights` times linear·u + quadratic·u², with u = r + 1/r - 2 and
///   r = σ / mean σ.
/// - `bending` times the variance of F over ‖mean F‖².
struct EnergyTerms {
  const double* weights;
  double linear;
  double quadratic;
  double bending;
  double delta;  ///< If positive, σ is replaced by (σ + sqrt(σ² + 4δ²)) / 2.
};

struct EnergySums {
  double energy;  ///< Infinite if δ = 0 and σ ≤ 0 at some point.
  double least_determinant;
  double mean_determinant;
  double bending_stiffness = 0;  ///< The bending term's share of the sum of `stiffness`.
};

EnergySums energy_kernel(const Samples& samples, const EnergyTerms& terms);

/// Also writes ∂energy/∂F over the Jacobians, unless the energy is infinite. `stiffness` gets, for
/// each point, an estimate of the second derivative along a typical entry of F.
EnergySums gradient_kernel(const Samples& samples, const EnergyTerms& terms, double* stiffness);

}  // namespace curvale
