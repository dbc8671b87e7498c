#include "quality/validity.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "core/point.h"

namespace curvale {
namespace {

/// A coefficient counts as positive above this share of ‖F‖^dim, which is well over its round-off.
constexpr double round_off = 1e-12;
constexpr int proof_budget = 128;
constexpr int range_budget = 2000;
constexpr double range_tolerance = 2e-3;

template <int dim>
using Rows = std::array<Point<dim>, dim>;

template <int dim>
Rows<dim> coefficient(const Matrix& jacobian, int m) {
  Rows<dim> rows;
  for (int e = 0; e < dim * dim; ++e) rows[e / dim][e % dim] = jacobian(e, m);
  return rows;
}

Rows<2> cofactors(const Rows<2>& f) { return {{{{f[1][1], -f[1][0]}}, {{-f[0][1], f[0][0]}}}}; }
Rows<3> cofactors(const Rows<3>& f) {
  return {cross(f[1], f[2]), cross(f[2], f[0]), cross(f[0], f[1])};
}

/// A short proof for mildly curved cells. With A the mean of F's coefficients, F A⁻¹ is everywhere
/// a convex combination of the matrices F_m A⁻¹. If each is nearer than 1 to the identity, so is
/// the combination, which therefore cannot be singular.
template <int dim>
bool stays_near_mean(const Matrix& jacobian, double margin) {
  const int count = jacobian.columns();
  Rows<dim> mean{};
  for (int m = 0; m < count; ++m) {
    const Rows<dim> rows = coefficient<dim>(jacobian, m);
    for (int i = 0; i < dim; ++i) mean[i] += (1.0 / count) * rows[i];
  }
  const Rows<dim> adjugate = cofactors(mean);
  const double sigma = dot(mean[0], adjugate[0]);
  if (!(sigma > 1e4 * margin)) return false;
  for (int m = 0; m < count; ++m) {
    const Rows<dim> rows = coefficient<dim>(jacobian, m);
    double distance = 0;
    for (int i = 0; i < dim; ++i) {
      for (int j = 0; j < dim; ++j) distance += power<2>(dot(rows[i] - mean[i], adjugate[j]));
    }
    if (!(distance < 0.8 * sigma * sigma)) return false;
  }
  return true;
}

double least_coefficient(const Piece& piece) { return std::ranges::min(piece.coefficients); }

/// The least value seen so far at the corners of pieces, and where.
struct Lowest {
  double value = std::numeric_limits<double>::infinity();
  Barycentric place{};

  void update(const DeterminantForm& form, const Piece& piece) {
    for (int k = 0; k < form.corner_count(); ++k) {
      if (form.at_corner(piece, k) >= value) continue;
      value = form.at_corner(piece, k);
      place = piece.corners[k];
    }
  }
};

/// Branch and bound on the minimum: splits the piece with the lowest bound until
/// `settled(bound, least value seen)` holds or the budget is spent. Returns the bound.
template <class Settled>
double bound_minimum(const DeterminantForm& form, Piece whole, int budget, Lowest& lowest,
                     Settled&& settled) {
  std::multimap<double, Piece> pieces;
  const auto add = [&](Piece piece) {
    lowest.update(form, piece);
    const double bound = least_coefficient(piece);
    pieces.emplace(bound, std::move(piece));
  };
  add(std::move(whole));
  while (budget-- > 0 && !settled(pieces.begin()->first, lowest.value)) {
    Piece piece = std::move(pieces.extract(pieces.begin()).mapped());
    add(form.bisect(piece));
    add(std::move(piece));
  }
  return pieces.begin()->first;
}

double minimum(const DeterminantForm& form, Piece whole, double floor) {
  Lowest lowest;
  bound_minimum(form, std::move(whole), range_budget, lowest, [&](double bound, double seen) {
    return seen - bound <= range_tolerance * std::max(std::abs(seen), floor);
  });
  return lowest.value;
}

}  // namespace

std::optional<Barycentric> find_inversion(const DeterminantForm& form, const Matrix& jacobian) {
  const int dim = form.corner_count() - 1;
  double squares = 0;
  for (int e = 0; e < jacobian.rows(); ++e) {
    for (int m = 0; m < jacobian.columns(); ++m) squares += power<2>(jacobian(e, m));
  }
  squares /= jacobian.columns();
  const double margin = round_off * squares * (dim == 2 ? 1 : std::sqrt(squares));
  if (!std::isfinite(margin)) return Barycentric{1, 0, 0, 0};
  if (dim == 2 ? stays_near_mean<2>(jacobian, margin) : stays_near_mean<3>(jacobian, margin)) {
    return std::nullopt;
  }

  Lowest lowest;
  const double proved = bound_minimum(
      form, form.expand(jacobian), proof_budget, lowest, [&](double bound, double seen) {
        // Once the cell is known to be inverted, go on only to find about where it is worst.
        return bound > margin || (seen <= margin && bound >= 2 * seen - margin);
      });
  if (proved > margin) return std::nullopt;
  return lowest.place;
}

double jacobian_ratio(const DeterminantForm& form, const Matrix& jacobian, double enough) {
  Piece whole = form.expand(jacobian);
  const auto [low, high] = std::ranges::minmax(whole.coefficients);
  if (low > 0 && low / high > enough) return low / high;
  const double floor = 1e-6 * std::max(high, -low);
  if (!(floor > 0)) return 0;
  const double least = minimum(form, whole, floor);
  for (double& value : whole.coefficients) value = -value;
  const double largest = -minimum(form, std::move(whole), floor);
  return least == 0 ? 0 : least / std::max(largest, -least);
}

}  // namespace curvale
