#include "smooth/minimise.h"

#include <algorithm>
#include <cmath>
#include <deque>

#include "algebra/kernels.h"
#include "smooth/preconditioner.h"

namespace curvale {
namespace {

using Values = std::vector<double>;

/// The last few steps and the changes of gradient over them (Nocedal and Wright, algorithm 7.4).
class History {
 public:
  bool empty() const { return pairs_.empty(); }
  void clear() { pairs_.clear(); }

  void record(const Values& from, const Values& to, const Values& old_gradient,
              const Values& new_gradient) {
    Pair pair;
    if (pairs_.size() == length) {
      pair = std::move(pairs_.front());
      pairs_.pop_front();
    }
    pair.step = to;
    add_scaled(pair.step, -1, from);
    pair.change = new_gradient;
    add_scaled(pair.change, -1, old_gradient);
    pair.curvature = inner_product(pair.step, pair.change);
    if (pair.curvature > 0) pairs_.push_back(std::move(pair));
  }

  /// `uphill` becomes the estimated inverse Hessian times the gradient.
  template <class Precondition>
  void solve(const Values& gradient, Values& uphill, Precondition&& precondition) {
    rest_ = gradient;
    std::array<double, length> shares{};
    for (std::size_t i = pairs_.size(); i-- > 0;) {
      shares[i] = inner_product(pairs_[i].step, rest_) / pairs_[i].curvature;
      add_scaled(rest_, -shares[i], pairs_[i].change);
    }
    precondition(rest_, uphill);
    for (std::size_t i = 0; i < pairs_.size(); ++i) {
      const double back = inner_product(pairs_[i].change, uphill) / pairs_[i].curvature;
      add_scaled(uphill, shares[i] - back, pairs_[i].step);
    }
  }

 private:
  struct Pair {
    Values step;
    Values change;
    double curvature = 0;
  };
  static constexpr std::size_t length = 5;
  std::deque<Pair> pairs_;
  Values rest_;
};

template <int dim>
class Descent {
 public:
  Descent(const SmoothingModel& model, Patch<dim>& patch, PatchEnergy<dim>& energy)
      : x_(patch.coordinates),
        energy_(energy),
        preconditioner_(model, patch),
        gradient_(x_.size()),
        next_gradient_(x_.size()),
        uphill_(x_.size()),
        value_(energy.gradient(x_, gradient_, stiffness_)) {
    if (std::isfinite(value_)) preconditioner_.update(stiffness_);
  }

  double value() const { return value_; }

  /// Takes one step. False if there is no way down.
  bool advance() {
    if (search()) return true;
    if (history_.empty()) return false;
    history_.clear();
    return search();
  }

 private:
  bool search() {
    history_.solve(gradient_, uphill_, [&](const Values& in, Values& out) {
      preconditioner_.apply(in, out);
      for (double& entry : out) entry *= scale_;
    });
    const double slope = inner_product(gradient_, uphill_);
    if (!(slope > 1e-14 * value_)) return false;

    double length = 1;
    for (int attempt = 0; attempt < 12; ++attempt) {
      next_ = x_;
      add_scaled(next_, -length, uphill_);
      const double next_value = energy_.gradient(next_, next_gradient_, stiffness_);
      const double excess = next_value - value_ + length * slope;
      if (next_value <= value_ - 1e-4 * length * slope) {
        accept(next_value, length, slope);
        return true;
      }
      // The minimum of the parabola through both ends, within safe bounds.
      length *= std::isfinite(excess) ? std::clamp(length * slope / (2 * excess), 0.2, 0.5) : 0.3;
    }
    return false;
  }

  void accept(double next_value, double length, double slope) {
    // The secant along the step says how far it should have gone; the next one is scaled to suit.
    const double bend = slope - inner_product(next_gradient_, uphill_);
    const double best = bend > 0 ? length * slope / bend : 2 * length;
    scale_ *=
        history_.empty() ? std::clamp(best, 0.1, 2.0) : std::pow(std::clamp(best, 0.3, 2.0), 0.3);
    scale_ = std::clamp(scale_, 0.02, 2.0);
    history_.record(x_, next_, gradient_, next_gradient_);
    x_.swap(next_);
    gradient_.swap(next_gradient_);
    value_ = next_value;
    // The coarse level is factored afresh only once the cells have changed much.
    if (++age_ < 15 && length > 0.15 && value_ > 0.7 * refreshed_at_) {
      preconditioner_.follow(stiffness_);
      return;
    }
    preconditioner_.update(stiffness_);
    refreshed_at_ = value_;
    age_ = 0;
  }

  Values& x_;
  PatchEnergy<dim>& energy_;
  Preconditioner<dim> preconditioner_;
  Stiffness stiffness_;
  History history_;
  Values gradient_;
  Values next_;
  Values next_gradient_;
  Values uphill_;
  double value_;
  double refreshed_at_ = value_;
  int age_ = 0;
  double scale_ = 0.6;
};

}  // namespace

template <int dim>
double minimise(const SmoothingModel& model, Patch<dim>& patch, PatchEnergy<dim>& energy,
                const Effort& effort) {
  Descent<dim> descent(model, patch, energy);
  double last_gain = descent.value();
  for (int iteration = 0; iteration < effort.iterations && std::isfinite(last_gain); ++iteration) {
    const double before = descent.value();
    if (!descent.advance()) break;
    const double recent = std::max(last_gain, before - descent.value());
    last_gain = before - descent.value();
    if (recent < effort.tolerance * descent.value()) break;
    if (descent.value() - 4 * recent > effort.goal) break;
  }
  return descent.value();
}

template double minimise(const SmoothingModel&, Patch<2>&, PatchEnergy<2>&, const Effort&);
template double minimise(const SmoothingModel&, Patch<3>&, PatchEnergy<3>&, const Effort&);

}  // namespace curvale
