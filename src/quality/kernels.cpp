// Highway compiles this file once for each instruction set.
#include "quality/kernels.h"

#include <array>
#include <cmath>
#include <cstddef>
#include <limits>

#include "algebra/matrix.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "quality/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// This one must follow highway.h.
#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace curvale::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, max_lanes>;
using Vector = hn::Vec<Tag>;
constexpr int lanes = hn::MaxLanes(Tag());
constexpr double infinity = std::numeric_limits<double>::infinity();

HWY_INLINE Vector all(double value) { return hn::Set(Tag(), value); }
HWY_INLINE Vector load(const double* values) { return hn::Load(Tag(), values); }
HWY_INLINE double sum_of(Vector v) { return hn::GetLane(hn::SumOfLanes(Tag(), v)); }

/// F and its invariants at one vector of points.
template <int dim>
struct Invariants {
  HWY_INLINE Invariants(const Samples& samples, int q) {
#pragma GCC unroll 9
    for (std::ptrdiff_t e = 0; e < size; ++e)
      f[e] = load(samples.jacobians + e * samples.count + q);
    if constexpr (dim == 2) {
      cofactor[0] = f[3];
      cofactor[1] = hn::Neg(f[2]);
      cofactor[2] = hn::Neg(f[1]);
      cofactor[3] = f[0];
    } else {
#pragma GCC unroll 9
      for (int e = 0; e < size; ++e) {
        const int i = 3 * ((e / 3 + 1) % 3);
        const int j = 3 * ((e / 3 + 2) % 3);
        const int k = (e + 1) % 3;
        const int l = (e + 2) % 3;
        cofactor[e] = hn::MulSub(f[i + k], f[j + l], f[i + l] * f[j + k]);
      }
    }
    sigma = contract<dim>(f, cofactor);
    stretch = all(1.0 / dim) * contract<size>(f, f);
  }

  template <int count>
  static HWY_INLINE Vector contract(const Vector* a, const Vector* b) {
    Vector sum = a[0] * b[0];
#pragma GCC unroll 9
    for (int e = 1; e < count; ++e) sum = hn::MulAdd(a[e], b[e], sum);
    return sum;
  }

  /// stretch^(dim - 1)
  HWY_INLINE Vector lower_power() const { return dim == 2 ? stretch : stretch * stretch; }

  static constexpr int size = dim * dim;
  Vector f[size];         // NOLINT(*-c-arrays): std::array drops the vector's attributes
  Vector cofactor[size];  // NOLINT(*-c-arrays)
  Vector sigma;           ///< det F
  Vector stretch;         ///< ‖F‖² / dim
};

struct Regularised {
  Vector sigma;
  Vector slope;  ///< Its derivative with respect to det F.
};

HWY_INLINE Regularised regularise(Vector sigma, double delta) {
  if (delta == 0) return {sigma, all(1)};
  const Vector root = hn::Sqrt(hn::MulAdd(sigma, sigma, all(4 * delta * delta)));
  // For negative σ the sum σ + root cancels, and the equal form 4δ² / (root - σ) does not.
  const Vector large = all(0.5) * (root + hn::Abs(sigma));
  const Vector value = hn::IfThenElse(sigma < all(0), all(delta * delta) / large, large);
  return {value, value / root};
}

template <int dim>
DistortionSums distortion(const Samples& samples) {
  Vector squares = all(0);
  Vector measure = all(0);
  Vector signed_measure = all(0);
  for (int q = 0; q < samples.count; q += lanes) {
    const Invariants<dim> at(samples, q);
    const Vector weight = load(samples.weights + q);
    const Vector size = hn::Max(hn::Abs(at.sigma), all(1e-150));
    // η² σ = stretch² σ^(1 - 4/dim)
    const Vector factor =
        dim == 2 ? all(1) / size : hn::Exp(Tag(), all(-1.0 / 3) * hn::Log(Tag(), size));
    squares = hn::MulAdd(weight * factor, at.stretch * at.stretch, squares);
    measure = hn::MulAdd(weight, size, measure);
    signed_measure = hn::MulAdd(weight, at.sigma, signed_measure);
  }
  return {std::sqrt(sum_of(squares) / sum_of(measure)), sum_of(signed_measure)};
}

/// What the derivative at one point needs to know of the whole cell.
struct Totals {
  EnergySums sums;
  double per_mean = 0;           ///< ∂energy/∂(mean σ), with σ at the points held.
  std::array<double, 9> rest{};  ///< The bending term pulls F towards this.
};

template <int dim>
HWY_INLINE void add_bending(const Samples& samples, double factor, Totals& total) {
  Vector squares = all(0);
  double mean_squared = 0;
  for (std::ptrdiff_t e = 0; e < dim * dim; ++e) {
    Vector sum = all(0);
    Vector own_squares = all(0);
    for (int q = 0; q < samples.count; q += lanes) {
      const Vector entry = load(samples.jacobians + e * samples.count + q);
      const Vector weighted = load(samples.weights + q) * entry;
      sum += weighted;
      own_squares = hn::MulAdd(weighted, entry, own_squares);
    }
    squares += own_squares;
    total.rest[e] = sum_of(sum);
    mean_squared += total.rest[e] * total.rest[e];
  }
  const double ratio = sum_of(squares) / mean_squared;
  for (double& entry : total.rest) entry *= ratio;
  total.sums.energy += factor * (ratio - 1);
  total.sums.bending_stiffness = 2 * factor / mean_squared;
}

template <int dim>
HWY_INLINE Totals totals(const Samples& samples, const EnergyTerms& terms) {
  Vector least = all(infinity);
  Vector mean_sum = all(0);
  for (int q = 0; q < samples.count; q += lanes) {
    const Vector sigma = Invariants<dim>(samples, q).sigma;
    least = hn::Min(least, sigma);
    mean_sum =
        hn::MulAdd(load(samples.weights + q), regularise(sigma, terms.delta).sigma, mean_sum);
  }
  const double smallest = hn::GetLane(hn::MinOfLanes(Tag(), least));
  const double mean = sum_of(mean_sum);
  if (!(mean > 0) || (terms.delta == 0 && !(smallest > 0))) return {{infinity, smallest, mean}};

  const Vector inverse_mean = all(1 / mean);
  Vector shape = all(0);
  Vector penalty = all(0);
  Vector pull = all(0);
  for (int q = 0; q < samples.count; q += lanes) {
    const Invariants<dim> at(samples, q);
    const Vector sigma = regularise(at.sigma, terms.delta).sigma;
    const Vector inverse = all(1) / sigma;
    shape = hn::MulAdd(load(samples.weights + q) * inverse, at.lower_power() * at.stretch, shape);
    const Vector r = sigma * inverse_mean;
    const Vector inverse_r = all(mean) * inverse;
    const Vector u = r + inverse_r - all(2);
    const Vector weight = load(terms.weights + q);
    penalty =
        hn::MulAdd(weight * u, hn::MulAdd(all(terms.quadratic), u, all(terms.linear)), penalty);
    pull = hn::MulAdd(weight * (r - inverse_r),
                      hn::MulAdd(all(2 * terms.quadratic), u, all(terms.linear)), pull);
  }
  const double mean_shape = sum_of(shape) / mean;
  Totals total{{mean_shape + sum_of(penalty), smallest, mean}, -(mean_shape + sum_of(pull)) / mean};
  if (terms.bending > 0) add_bending<dim>(samples, terms.bending, total);
  return total;
}

template <int dim>
EnergySums gradient(const Samples& samples, const EnergyTerms& terms, double* stiffness) {
  const Totals total = totals<dim>(samples, terms);
  if (!(total.sums.energy < infinity)) return total.sums;
  const Vector mean = all(total.sums.mean_determinant);
  const Vector inverse_mean = all(1 / total.sums.mean_determinant);
  for (int q = 0; q < samples.count; q += lanes) {
    const Invariants<dim> at(samples, q);
    const Regularised regular = regularise(at.sigma, terms.delta);
    const Vector inverse = all(1) / regular.sigma;
    const Vector weight = load(samples.weights + q);
    const Vector half_per_f = weight * inverse_mean * inverse * at.lower_power();
    const Vector shape_slope = half_per_f * at.stretch * inverse;

    const Vector inverse_r = mean * inverse;
    const Vector u = hn::MulAdd(regular.sigma, inverse_mean, inverse_r) - all(2);
    const Vector u_slope = hn::NegMulAdd(inverse_r, inverse, inverse_mean);
    const Vector penalty_weight = load(terms.weights + q);
    const Vector per_u =
        penalty_weight * hn::MulAdd(all(2 * terms.quadratic), u, all(terms.linear));

    const Vector bending = weight * all(total.sums.bending_stiffness);
    const Vector per_f = half_per_f + half_per_f + bending;
    const Vector per_sigma =
        regular.slope * (hn::MulAdd(weight, all(total.per_mean), per_u * u_slope) - shape_slope);
#pragma GCC unroll 9
    for (std::ptrdiff_t e = 0; e < at.size; ++e) {
      const Vector others = hn::NegMulAdd(bending, all(total.rest[e]), per_sigma * at.cofactor[e]);
      hn::Store(hn::MulAdd(per_f, at.f[e], others), Tag(),
                samples.jacobians + e * samples.count + q);
    }
    const Vector half_curvature = hn::MulAdd(per_u * inverse_r, inverse, shape_slope) * inverse +
                                  penalty_weight * all(terms.quadratic) * u_slope * u_slope;
    const Vector reach = all(2.0 / at.size) * regular.slope * regular.slope *
                         at.template contract<at.size>(at.cofactor, at.cofactor);
    hn::Store(hn::MulAdd(half_curvature, reach, per_f), Tag(), stiffness + q);
  }
  return total.sums;
}

DistortionSums any_distortion(const Samples& samples) {
  return samples.dim == 2 ? distortion<2>(samples) : distortion<3>(samples);
}

EnergySums any_energy(const Samples& samples, const EnergyTerms& terms) {
  return (samples.dim == 2 ? totals<2>(samples, terms) : totals<3>(samples, terms)).sums;
}

EnergySums any_gradient(const Samples& samples, const EnergyTerms& terms, double* stiffness) {
  return samples.dim == 2 ? gradient<2>(samples, terms, stiffness)
                          : gradient<3>(samples, terms, stiffness);
}

}  // namespace
}  // namespace curvale::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace curvale {

HWY_EXPORT(any_distortion);
HWY_EXPORT(any_energy);
HWY_EXPORT(any_gradient);

DistortionSums distortion_kernel(const Samples& samples) {
  return HWY_DYNAMIC_DISPATCH(any_distortion)(samples);
}

EnergySums energy_kernel(const Samples& samples, const EnergyTerms& terms) {
  return HWY_DYNAMIC_DISPATCH(any_energy)(samples, terms);
}

EnergySums gradient_kernel(const Samples& samples, const EnergyTerms& terms, double* stiffness) {
  return HWY_DYNAMIC_DISPATCH(any_gradient)(samples, terms, stiffness);
}

}  // namespace curvale
#endif
