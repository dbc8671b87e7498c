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
/// `is_decided(bound, least value seen)` holds or the budget is spent. Returns the bound.
template <class IsDecided>
double bound_minimum(const DeterminantForm& form, Piece whole, int budget, Lowest& lowest,
                     IsDecided&& is_decided) {
  std::multimap<double, Piece> pieces;
  const auto add = [&](Piece piece) {
    lowest.update(form, piece);
    const double bound = least_coefficient(piece);
    pieces.emplace(bound, std::move(piece));
  };
  add(std::move(whole));
  while (budget-- > 0 && !is_decided(pieces.begin()->first, lowest.value)) {
    Piece piece = std::move(pieces.extract(pieces.begin()).mapped());
    add(form.bisect(piece));
    add(std::move(piece));
  }
  return pieces.begin()->first;
}

bool is_tight(double bound, double seen, double floor) {
  return seen - bound <= range_tolerance * std::max(std::abs(seen), floor);
}

}  // namespace

std::optional<Barycentric> find_nonpositive(const DeterminantForm& form, const Piece& whole,
                                            double zero) {
  if (least_coefficient(whole) > zero) return std::nullopt;
  Lowest lowest;
  const double proved =
      bound_minimum(form, whole, proof_budget, lowest, [&](double bound, double seen) {
        // Once the cell is known to be inverted, go on only to find about where it is worst.
        return bound > zero || (seen <= zero && bound >= 2 * seen - zero);
      });
  if (proved > zero) return std::nullopt;
  return lowest.place;
}

DeterminantBounds::DeterminantBounds(const DeterminantForm& form, const CellBatch& batch)
    : form_(&form),
      batch_(&batch),
      spread_(
          spread_kernel(batch.tables().dim, batch.tables().coefficients, batch.coefficients())) {}

double DeterminantBounds::margin(int lane) const {
  const double squares = spread_.squares[lane];
  return round_off * squares * (batch_->tables().dim == 2 ? 1 : std::sqrt(squares));
}

Piece DeterminantBounds::whole_cell(int lane) const {
  if (expanded_.empty()) expanded_ = form_->expand(*batch_);
  return form_->piece(expanded_, lane);
}

bool DeterminantBounds::stays_near_mean(int lane, double limit) const {
  return spread_.determinant[lane] > 1e4 * margin(lane) && spread_.deviation[lane] < limit;
}

std::optional<Barycentric> DeterminantBounds::find_inversion(int lane) const {
  const double zero = margin(lane);
  if (!std::isfinite(zero)) return Barycentric{1, 0, 0, 0};
  // I + E cannot be singular while ‖E‖ < 1.
  if (stays_near_mean(lane, 0.9)) return std::nullopt;
  return find_nonpositive(*form_, whole_cell(lane), zero);
}

double DeterminantBounds::ratio_bound(int lane) const {
  const Piece whole = whole_cell(lane);
  const double low = least_coefficient(whole);
  return low > 0 && std::isfinite(margin(lane)) ? low / std::ranges::max(whole.coefficients) : -1;
}

double DeterminantBounds::jacobian_ratio(int lane, double enough) const {
  Piece whole = whole_cell(lane);
  const double high = std::ranges::max(whole.coefficients);
  const double floor = 1e-6 * std::max(high, -least_coefficient(whole));
  if (!(floor > 0)) return 0;
  const auto suffices = [&](double bound) { return bound > 0 && bound / high > enough; };
  Lowest least;
  const double bound = bound_minimum(
      *form_, whole, range_budget, least,
      [&](double low, double seen) { return suffices(low) || is_tight(low, seen, floor); });
  if (suffices(bound)) return bound / high;
  for (double& value : whole.coefficients) value = -value;
  Lowest most;
  bound_minimum(*form_, std::move(whole), range_budget, most,
                [&](double low, double seen) { return is_tight(low, seen, floor); });
  return least.value == 0 ? 0 : least.value / std::max(-most.value, -least.value);
}

}  // namespace curvale
