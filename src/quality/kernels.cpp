// Highway compiles this file once for each instruction set.
#include "quality/kernels.h"

#include <algorithm>
#include <cstddef>
#include <limits>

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
HWY_INLINE void store(Vector value, double* target) { hn::Store(value, Tag(), target); }

/// A dim × dim matrix in each lane.
template <int dim>
struct Tensor {
  static constexpr int size = dim * dim;
  static constexpr std::ptrdiff_t stride = size * max_lanes;
  Vector at[size];  // NOLINT(*-c-arrays): std::array drops the vector's attributes

  static HWY_INLINE Tensor zero() {
    Tensor result;
#pragma GCC unroll 9
    for (int e = 0; e < size; ++e) result.at[e] = all(0);
    return result;
  }

  static HWY_INLINE Tensor read(const double* entries) {
    Tensor result;
#pragma GCC unroll 9
    for (std::ptrdiff_t e = 0; e < size; ++e) result.at[e] = load(entries + e * max_lanes);
    return result;
  }

  HWY_INLINE void add(Vector factor, const Tensor& other) {
#pragma GCC unroll 9
    for (int e = 0; e < size; ++e) at[e] = hn::MulAdd(factor, other.at[e], at[e]);
  }

  HWY_INLINE Tensor cofactors() const {
    if constexpr (dim == 2) {
      return {{at[3], hn::Neg(at[2]), hn::Neg(at[1]), at[0]}};
    } else {
      Tensor result;
#pragma GCC unroll 9
      for (int e = 0; e < size; ++e) {
        const int i = 3 * ((e / 3 + 1) % 3);
        const int j = 3 * ((e / 3 + 2) % 3);
        const int k = (e + 1) % 3;
        const int l = (e + 2) % 3;
        result.at[e] = hn::MulSub(at[i + k], at[j + l], at[i + l] * at[j + k]);
      }
      return result;
    }
  }

  /// Row `i` of this times row `j` of the other.
  HWY_INLINE Vector dot(int i, const Tensor& other, int j) const {
    const Vector sum =
        hn::MulAdd(at[dim * i], other.at[dim * j], at[dim * i + 1] * other.at[dim * j + 1]);
    if constexpr (dim == 3) return hn::MulAdd(at[dim * i + 2], other.at[dim * j + 2], sum);
    return sum;
  }

  HWY_INLINE Vector determinant() const { return dot(0, cofactors(), 0); }

  HWY_INLINE Vector squared_norm() const {
    const Vector sum = dot(0, *this, 0) + dot(1, *this, 1);
    if constexpr (dim == 3) return sum + dot(2, *this, 2);
    return sum;
  }
};

template <int dim>
void distortion(const Samples& samples, int lane, DistortionSums& sums) {
  Vector squares = all(0);
  Vector measure = all(0);
  Vector signed_measure = all(0);
  for (int q = 0; q < samples.count; ++q) {
    const auto f = Tensor<dim>::read(samples.jacobians + q * Tensor<dim>::stride + lane);
    const Vector sigma = f.determinant();
    const Vector stretch = all(1.0 / dim) * f.squared_norm();
    const Vector weight = all(samples.weights[q]);
    const Vector size = hn::Max(hn::Abs(sigma), all(1e-150));
    // η² σ = stretch² σ^(1 - 4/dim)
    const Vector factor =
        dim == 2 ? all(1) / size : hn::Exp(Tag(), all(-1.0 / 3) * hn::Log(Tag(), size));
    squares = hn::MulAdd(weight * factor, stretch * stretch, squares);
    measure = hn::MulAdd(weight, size, measure);
    signed_measure = hn::MulAdd(weight, sigma, signed_measure);
  }
  store(hn::Sqrt(squares / measure), &sums.distortion[lane]);
  store(signed_measure, &sums.mean_determinant[lane]);
}

template <int dim>
void map(const Samples& samples, const std::array<double, 4>* places, const double* maps,
         int lane) {
  for (int q = 0; q < samples.count; ++q) {
    auto here = Tensor<dim>::zero();
    for (int k = 0; k <= dim; ++k)
      here.add(all(places[q][k]), Tensor<dim>::read(maps + k * Tensor<dim>::stride + lane));
    double* entries = samples.jacobians + q * Tensor<dim>::stride + lane;
    const auto f = Tensor<dim>::read(entries);
    for (int e = 0; e < f.size; ++e)
      store(f.dot(e / dim, here, e % dim), entries + std::ptrdiff_t{e} * max_lanes);
  }
}

template <int dim>
void spread(int count, const double* coefficients, int lane, Spread& result) {
  auto mean = Tensor<dim>::zero();
  Vector squares = all(0);
  for (int m = 0; m < count; ++m) {
    const auto f = Tensor<dim>::read(coefficients + m * Tensor<dim>::stride + lane);
    mean.add(all(1.0 / count), f);
    squares = hn::MulAdd(all(1.0 / count), f.squared_norm(), squares);
  }
  auto inverse = Tensor<dim>::zero();
  inverse.add(all(1) / mean.determinant(), mean.cofactors());
  Vector furthest = all(0);
  for (int m = 0; m < count; ++m) {
    auto f = Tensor<dim>::read(coefficients + m * Tensor<dim>::stride + lane);
    f.add(all(-1), mean);
    Tensor<dim> e;
#pragma GCC unroll 9
    for (int k = 0; k < e.size; ++k) e.at[k] = f.dot(k / dim, inverse, k % dim);
    furthest = hn::Max(furthest, e.squared_norm());
  }
  store(mean.determinant(), &result.determinant[lane]);
  store(squares, &result.squares[lane]);
  store(hn::Sqrt(furthest), &result.deviation[lane]);
}

HWY_INLINE void add_to(double* target, Vector value) { store(load(target) + value, target); }

/// Adds to `minors` the last row of F's cofactors as monomials, or in 2D the determinant.
template <int dim>
void multiply_rows(const Monomials& entry, const double* terms, double* minors) {
  constexpr int parts = dim == 2 ? 1 : 3;
  const int count = static_cast<int>(entry.multinomials.size());
  const int* product = entry.products.data();
  for (int m = 0; m < count; ++m) {
    auto f = Tensor<dim>::read(terms + m * Tensor<dim>::stride);
    for (int n = 0; n < count; ++n) {
#pragma GCC unroll 3
      for (int i = dim; i < 2 * dim; ++i) f.at[i] = load(terms + n * f.stride + i * max_lanes);
      double* target = minors + *product++ * parts * max_lanes;
#pragma GCC unroll 3
      for (int i = 0; i < parts; ++i)
        add_to(target + i * max_lanes,
               dim == 2 ? f.determinant() : f.cofactors().at[f.size - dim + i]);
    }
  }
}

/// Adds to `result` the products of those cofactors with the last row of F.
void multiply_last_row(const Monomials& minor, int count, const double* terms, const double* minors,
                       double* result) {
  const int* product = minor.products.data();
  for (int m = 0; m < std::ssize(minor.multinomials); ++m) {
    auto cofactors = Tensor<3>::zero();
    for (int i = 0; i < 3; ++i) cofactors.at[i] = load(minors + (3 * m + i) * max_lanes);
    for (int n = 0; n < count; ++n)
      add_to(result + *product++ * max_lanes,
             cofactors.dot(0, Tensor<3>::read(terms + n * Tensor<3>::stride), 2));
  }
}

void any_determinant(std::span<const Monomials> degrees, const double* coefficients,
                     double* result) {
  const int dim = static_cast<int>(degrees.size());
  const int count = static_cast<int>(degrees[0].multinomials.size());
  const int width = dim * dim * max_lanes;
  Scratch<double> terms(count * width);
  for (int m = 0; m < count; ++m) {
    for (int i = m * width; i < (m + 1) * width; i += lanes)
      store(all(degrees[0].multinomials[m]) * load(coefficients + i), &terms[i]);
  }
  const std::vector<double>& multinomials = degrees.back().multinomials;
  std::fill_n(result, multinomials.size() * max_lanes, 0);
  AlignedVector minors(dim == 2 ? 0 : 3 * degrees[1].multinomials.size() * max_lanes);
  for (int lane = 0; lane < max_lanes; lane += lanes) {
    if (dim == 2) {
      multiply_rows<2>(degrees[0], &terms[lane], result + lane);
    } else {
      multiply_rows<3>(degrees[0], &terms[lane], &minors[lane]);
      multiply_last_row(degrees[1], count, &terms[lane], &minors[lane], result + lane);
    }
    for (int i = 0; i < std::ssize(multinomials); ++i) {
      double* entry = result + i * max_lanes + lane;
      store(load(entry) / all(multinomials[i]), entry);
    }
  }
}

/// The energy of the cells in one vector of lanes, and then its derivative.
template <int dim, bool regularised>
class Energy {
 public:
  /// If `inverses` is given, it gets 1/σ for each point, and is needed by `differentiate`.
  HWY_INLINE Energy(const Samples& samples, const EnergyTerms& terms, int lane, double* inverses,
                    EnergySums& sums)
      : samples_(samples), terms_(terms), lane_(lane) {
    if (regularised) delta_ = load(&(*terms.deltas)[lane]);
    // The penalty is a polynomial in r and 1/r, so one pass can sum it before the mean is known.
    Vector least = all(infinity);
    Vector shape = all(0);
    Vector squares = all(0);
    Vector r = all(0);
    Vector r_squared = all(0);
    Vector s = all(0);
    Vector s_squared = all(0);
    for (int q = 0; q < samples.count; ++q) {
      const auto f = Tensor<dim>::read(entries(q));
      const Vector weight = all(samples.weights[q]);
      const Vector determinant = f.determinant();
      const Vector sigma = regularise(determinant).sigma;
      const Vector inverse = all(1) / sigma;
      const Vector norm = f.squared_norm();
      if (inverses != nullptr) store(inverse, inverses + q * max_lanes + lane);
      least = hn::Min(least, determinant);
      mean_ = hn::MulAdd(weight, sigma, mean_);
      shape = hn::MulAdd(weight * norm, lower_power(norm) * inverse, shape);
      squares = hn::MulAdd(weight, norm, squares);
      mean_f_.add(weight, f);
      r += sigma;
      r_squared = hn::MulAdd(sigma, sigma, r_squared);
      s += inverse;
      s_squared = hn::MulAdd(inverse, inverse, s_squared);
    }
    const Vector share = all(1.0 / samples.count);
    inverse_mean_ = all(1) / mean_;
    shape *= inverse_mean_ * all(shape_factor);
    r *= share * inverse_mean_;
    r_squared *= share * inverse_mean_ * inverse_mean_;
    s *= share * mean_;
    s_squared *= share * mean_ * mean_;
    const Vector u = r + s - all(2);
    const Vector u_squared = r_squared + s_squared - all(2) - all(4) * u;
    const Vector pull = all(terms.linear - 4 * terms.quadratic) * (r - s) +
                        all(2 * terms.quadratic) * (r_squared - s_squared);
    per_mean_ = hn::Neg(shape + pull) * inverse_mean_;

    const Vector flatness = all(1) / hn::Max(mean_f_.squared_norm(), all(1e-300));
    bending_ratio_ = squares * flatness;
    bending_stiffness_ = all(2 * terms.bending) * flatness;
    const Vector energy = shape + all(terms.linear) * u + all(terms.quadratic) * u_squared +
                          all(terms.bending) * (bending_ratio_ - all(1));
    const auto sound = hn::And(energy<all(infinity), (regularised ? mean_ : least)> all(0));
    store(hn::IfThenElse(sound, energy, all(infinity)), &sums.energy[lane]);
    store(least, &sums.least_determinant[lane]);
    store(mean_, &sums.mean_determinant[lane]);
  }

  /// Replaces the inverses by the stiffness.
  HWY_INLINE void differentiate(double* inverses, EnergySums& sums) const {
    // The bending term pulls F towards a multiple of its mean.
    auto rest = Tensor<dim>::zero();
    rest.add(bending_ratio_ * bending_stiffness_, mean_f_);
    const Vector shape_scale = all(dim * shape_factor) * inverse_mean_;
    const Vector linear = all(terms_.linear / samples_.count);
    const Vector quadratic = all(terms_.quadratic / samples_.count);
    Vector total = all(0);
    for (int q = 0; q < samples_.count; ++q) {
      const auto f = Tensor<dim>::read(entries(q));
      const auto cofactors = f.cofactors();
      const auto [sigma, slope] = regularise(f.dot(0, cofactors, 0));
      const Vector inverse = load(inverses + q * max_lanes + lane_);
      const Vector weight = all(samples_.weights[q]);
      const Vector norm = f.squared_norm();
      const Vector half_per_f = (weight * shape_scale) * (inverse * lower_power(norm));
      const Vector shape_slope = half_per_f * (norm * all(1.0 / dim) * inverse);

      const Vector inverse_r = mean_ * inverse;
      const Vector u = hn::MulAdd(sigma, inverse_mean_, inverse_r - all(2));
      const Vector u_slope = hn::NegMulAdd(inverse_r, inverse, inverse_mean_);
      const Vector per_u = hn::MulAdd(quadratic + quadratic, u, linear);

      const Vector per_f = hn::MulAdd(weight, bending_stiffness_, half_per_f + half_per_f);
      const Vector per_sigma =
          slope * hn::MulAdd(weight, per_mean_, hn::MulSub(per_u, u_slope, shape_slope));
#pragma GCC unroll 9
      for (std::ptrdiff_t e = 0; e < f.size; ++e) {
        const Vector others = hn::NegMulAdd(weight, rest.at[e], per_sigma * cofactors.at[e]);
        store(hn::MulAdd(per_f, f.at[e], others), entries(q) + e * max_lanes);
      }
      const Vector half_curvature = hn::MulAdd(hn::MulAdd(per_u * inverse_r, inverse, shape_slope),
                                               inverse, quadratic * u_slope * u_slope);
      const Vector sensitivity =
          all(2.0 / f.size) * slope * slope * (dim == 2 ? norm : cofactors.squared_norm());
      const Vector stiffness = hn::MulAdd(half_curvature, sensitivity, per_f);
      store(stiffness, inverses + q * max_lanes + lane_);
      total += stiffness;
    }
    store(total - bending_stiffness_, &sums.stiffness[lane_]);
  }

 private:
  struct Regularised {
    Vector sigma;
    Vector slope;  ///< Its derivative with respect to det F.
  };

  /// η^dim σ = shape_factor ‖F‖^(2 dim) / σ
  static constexpr double shape_factor = dim == 2 ? 1.0 / 4 : 1.0 / 27;

  static HWY_INLINE Vector lower_power(Vector norm) { return dim == 2 ? norm : norm * norm; }
  HWY_INLINE double* entries(int q) const {
    return samples_.jacobians + q * Tensor<dim>::stride + lane_;
  }

  HWY_INLINE Regularised regularise(Vector sigma) const {
    if (!regularised) return {sigma, all(1)};
    const Vector root = hn::Sqrt(hn::MulAdd(sigma, sigma, all(4) * delta_ * delta_));
    // For negative σ the sum σ + root cancels, and the equal form 4δ² / (root - σ) does not.
    const Vector large = all(0.5) * (root + hn::Abs(sigma));
    const Vector value = hn::IfThenElse(sigma < all(0), delta_ * delta_ / large, large);
    return {value, value / root};
  }

  Samples samples_;
  EnergyTerms terms_;
  int lane_;
  Vector delta_ = all(0);
  Vector mean_ = all(0);  ///< Of σ.
  Tensor<dim> mean_f_ = Tensor<dim>::zero();
  Vector inverse_mean_;
  Vector per_mean_;  ///< ∂energy/∂(mean σ), with σ at the points held.
  Vector bending_ratio_;
  Vector bending_stiffness_;
};

template <int dim, bool regularised>
EnergySums energy(const Samples& samples, const EnergyTerms& terms, double* stiffness) {
  EnergySums sums{};
  for (int lane = 0; lane < max_lanes; lane += lanes) {
    const Energy<dim, regularised> cells(samples, terms, lane, stiffness, sums);
    if (stiffness != nullptr) cells.differentiate(stiffness, sums);
  }
  return sums;
}

DistortionSums any_distortion(const Samples& samples) {
  DistortionSums sums{};
  for (int lane = 0; lane < max_lanes; lane += lanes)
    (samples.dim == 2 ? distortion<2> : distortion<3>)(samples, lane, sums);
  return sums;
}

void any_map(const Samples& samples, const std::array<double, 4>* places, const double* maps) {
  for (int lane = 0; lane < max_lanes; lane += lanes)
    (samples.dim == 2 ? map<2> : map<3>)(samples, places, maps, lane);
}

Spread any_spread(int dim, int count, const double* coefficients) {
  Spread result{};
  for (int lane = 0; lane < max_lanes; lane += lanes)
    (dim == 2 ? spread<2> : spread<3>)(count, coefficients, lane, result);
  return result;
}

EnergySums any_energy(const Samples& samples, const EnergyTerms& terms, double* stiffness) {
  if (terms.deltas != nullptr)
    return (samples.dim == 2 ? energy<2, true> : energy<3, true>)(samples, terms, stiffness);
  return (samples.dim == 2 ? energy<2, false> : energy<3, false>)(samples, terms, stiffness);
}

}  // namespace
}  // namespace curvale::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace curvale {

HWY_EXPORT(any_distortion);
HWY_EXPORT(any_map);
HWY_EXPORT(any_spread);
HWY_EXPORT(any_determinant);
HWY_EXPORT(any_energy);

DistortionSums distortion_kernel(const Samples& samples) {
  return HWY_DYNAMIC_DISPATCH(any_distortion)(samples);
}

void map_kernel(const Samples& samples, const std::array<double, 4>* places, const double* maps) {
  HWY_DYNAMIC_DISPATCH(any_map)(samples, places, maps);
}

Spread spread_kernel(int dim, int count, const double* coefficients) {
  return HWY_DYNAMIC_DISPATCH(any_spread)(dim, count, coefficients);
}

void determinant_kernel(std::span<const Monomials> degrees, const double* coefficients,
                        double* result) {
  HWY_DYNAMIC_DISPATCH(any_determinant)(degrees, coefficients, result);
}

EnergySums energy_kernel(const Samples& samples, const EnergyTerms& terms) {
  return HWY_DYNAMIC_DISPATCH(any_energy)(samples, terms, nullptr);
}

EnergySums gradient_kernel(const Samples& samples, const EnergyTerms& terms, double* stiffness) {
  return HWY_DYNAMIC_DISPATCH(any_energy)(samples, terms, stiffness);
}

}  // namespace curvale
#endif
