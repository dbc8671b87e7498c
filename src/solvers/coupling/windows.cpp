#include "solvers/coupling/windows.h"

#include <fmt/format.h>
#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <utility>

#include "solvers/coupling/broyden.h"
#include "solvers/coupling/tuning.h"
#include "solvers/coupling/work.h"

namespace curvale {
namespace {

/// Forwards all events to the solver, and collects the fluid's impulses on each body.
class ImpulseCollector : public MeshObserver {
 public:
  explicit ImpulseCollector(const Coupled& coupled)
      : coupled_(coupled), impulses_(coupled.bodies.size()) {}

  PathOptions path_options() const override { return coupled_.solver.path_options(); }
  void on_cavity(const CavityChange& change) override { coupled_.solver.on_cavity(change); }
  void on_migration() override { coupled_.solver.on_migration(); }
  void on_stretch(const Stretch& stretch) override {
    coupled_.solver.on_stretch(stretch);
    for (std::size_t body = 0; body < impulses_.size(); ++body)
      std::ranges::copy(coupled_.loads.impulses(coupled_.walls[body]),
                        std::back_inserter(impulses_[body]));
  }

  std::span<const FluidLoads::Impulse> impulses(std::size_t body) const { return impulses_[body]; }

 private:
  const Coupled& coupled_;
  std::vector<std::vector<FluidLoads::Impulse>> impulses_;
};

class Windows {
 public:
  Windows(const Coupled& coupled, double end)
      : coupled_(coupled),
        mesh_(coupled.mesh),
        end_(end),
        duration_(end - mesh_.time()),
        state_(CouplingState::read(mesh_)) {
    for (std::size_t body = 0; body < coupled.bodies.size(); ++body) {
      for (const int component : coupled.bodies[body].freedoms())
        freedoms_.push_back({body, component});
      min_radius_ = std::min(min_radius_, coupled.bodies[body].radius());
      max_radius_ = std::max(max_radius_, coupled.bodies[body].radius());
      frequency_ = std::max(frequency_, coupled.bodies[body].estimated_frequency());
    }
    if (state_.window == 0) state_.window = duration_ / tuning.first_windows;
  }

  StepReport run() {
    for (const double stop : stops()) advance_to(stop);
    state_.write(mesh_);
    return report_;
  }

 private:
  struct Freedom {
    std::size_t body;
    int component;
  };

  /// Returns the times that no window may cross lest it miss an event of a force, and the end.
  std::vector<double> stops() const {
    std::vector<double> all;
    for (const RigidBody& body : coupled_.bodies) {
      for (const TimeInterval& piece : body.force_pieces({mesh_.time(), end_}, coupled_.tolerance))
        all.push_back(piece.end);
    }
    std::ranges::sort(all);
    const double shortest = tuning.min_stop_distance * duration_;
    std::vector<double> spaced;
    for (const double stop : all) {
      const double last = spaced.empty() ? mesh_.time() : spaced.back();
      if (stop > last + shortest && stop < end_ - shortest) spaced.push_back(stop);
    }
    spaced.push_back(end_);
    return spaced;
  }

  void advance_to(double stop) {
    while (mesh_.time() < stop) {
      const double from = mesh_.time();
      const double count = std::ceil((stop - from) / longest_window() * (1 - tuning.round_off));
      const double to = count <= 1 ? stop : from + (stop - from) / count;
      const Snapshot before = mesh_.snapshot();
      const double error = try_window(to, before);
      const double proposed =
          (to - from) * std::clamp(tuning.safety * std::pow(error, -1.0 / 3),
                                   tuning.min_window_ratio, tuning.max_window_ratio);
      state_.window =
          error < tuning.negligible_error ? std::max(proposed, state_.window) : proposed;
      if (error > 1) mesh_.roll_back(before);
      if (proposed < tuning.min_window * duration_)
        throw SolutionError(fmt::format(
            "the free bodies and the flow cannot be brought to agree beyond t = {:.6g}", from));
    }
  }

  Eigen::Index count() const { return std::ssize(freedoms_); }
  double lever_arm(const Freedom& freedom) const {
    return coupled_.bodies[freedom.body].lever_arm(freedom.component);
  }

  /// Returns the largest wall speed along any single degree of freedom.
  double speed_at(const std::vector<BodyPath>& paths, double t) const {
    double largest = 0;
    for (const Freedom& freedom : freedoms_)
      largest =
          std::max(largest, lever_arm(freedom) *
                                std::abs(paths[freedom.body].at(t).velocity[freedom.component]));
    return largest;
  }

  /// The error estimate holds only for a small fraction of an oscillation or a revolution.
  double longest_window() const {
    return 1 / std::max({1 / state_.window, frequency_,
                         tuning.windows_per_radius * speed_at(state_.paths, mesh_.time()) /
                             min_radius_});
  }

  /// Returns the speed at which sound that the solver averages out can shake a body.
  double ringing_speed(const Eigen::VectorXd& accelerations) const {
    const std::optional<double> sound = coupled_.loads.averaged_sound_speed();
    return sound ? accelerations.lpNorm<Eigen::Infinity>() * 2 * max_radius_ / *sound : 0;
  }

  /// Extrapolates the linear acceleration of the last window.
  Eigen::VectorXd first_guess(double duration) const {
    const double last = state_.paths[0].duration;
    const double ratio = last > 0 ? std::min(duration / last, tuning.max_window_ratio) : 0;
    const auto changes = state_.accelerations.tail(count());
    Eigen::VectorXd guess(2 * count());
    guess << state_.accelerations.head(count()) + (1 + ratio) * changes, ratio * changes;
    return guess;
  }

  std::vector<BodyPath> paths_for(const Eigen::VectorXd& accelerations, double from,
                                  double to) const {
    std::vector<BodyPath> paths;
    paths.reserve(state_.paths.size());
    for (const BodyPath& last : state_.paths)
      paths.push_back({.start = from, .duration = to - from, .first = last.at(from)});
    for (Eigen::Index f = 0; f < count(); ++f) {
      paths[freedoms_[f].body].accelerations.row(freedoms_[f].component) =
          accelerations.reshaped(count(), 2).row(f) / lever_arm(freedoms_[f]);
    }
    return paths;
  }

  /// Advances the mesh and the fluid along the paths. Returns the residual as the Legendre
  /// coefficients of the acceleration that would roughly cancel it.
  Eigen::MatrixXd follow(const std::vector<BodyPath>& paths, double to) {
    CouplingState tried = state_;
    tried.paths = paths;
    tried.write(mesh_);
    ImpulseCollector collector(coupled_);
    last_try_ = mesh_.advance_to(to, collector);
    // The wall time counts even if this iteration is rolled back.
    report_.seconds += std::exchange(last_try_.seconds, 0);
    report_.phases += std::exchange(last_try_.phases, {});
    Eigen::MatrixXd residual(count(), 3);
    for (Eigen::Index f = 0; f < count(); ++f) {
      const auto [body, component] = freedoms_[f];
      const RigidBody& own = coupled_.bodies[body];
      residual.row(f) =
          own.momentum_residual(paths[body], collector.impulses(body)).row(component) *
          own.lever_arm(component) / own.estimated_inertia(component);
    }
    residual.col(0) += state_.momentum_defect;
    return residual * Eigen::Vector3d(1, 3, 5).asDiagonal() / paths[0].duration;
  }

  /// Returns the error over the tolerance. The window is accepted unless that is above one.
  double try_window(double to, const Snapshot& before) {
    try {
      return iterate(to, before);
    } catch (const ValidityError&) {
      if (++failures_ > tuning.max_failures) throw;
    } catch (const SolutionError&) {
      if (++failures_ > tuning.max_failures) throw;
    }
    return std::numeric_limits<double>::infinity();
  }

  double iterate(double to, const Snapshot& before) {
    const double from = mesh_.time();
    const double duration = to - from;
    Eigen::VectorXd accelerations = first_guess(duration);
    Eigen::MatrixXd jacobian = state_.jacobian;
    Broyden broyden(jacobian);
    for (int iteration = 0; iteration < 2 * count() + tuning.extra_iterations; ++iteration) {
      if (iteration > 0) mesh_.roll_back(before);
      const std::vector<BodyPath> paths = paths_for(accelerations, from, to);
      const Eigen::MatrixXd residual = follow(paths, to);
      const Eigen::VectorXd correction =
          broyden.correction(accelerations, residual.leftCols(2).reshaped());
      const double velocity_error = duration * correction.lpNorm<Eigen::Infinity>();
      if (!correction.allFinite()) break;
      accelerations +=
          std::min(1.0, tuning.max_correction * min_radius_ / (duration * velocity_error)) *
          correction;
      const double max_speed =
          std::max({state_.max_speed, speed_at(paths, from), speed_at(paths, to)});
      const double allowed =
          coupled_.tolerance * std::max(max_speed, tuning.min_speed * min_radius_ / duration_);
      if (velocity_error > allowed) continue;

      // The quadratic term, which the paths lack, would change the velocity by up to a tenth of
      // this times the duration.
      const Eigen::VectorXd truncation =
          jacobian.topLeftCorner(count(), count()).partialPivLu().solve(residual.col(2));
      const double missed = 0.1 * duration * truncation.lpNorm<Eigen::Infinity>();
      // A shorter window would only follow sound that the solver averages out.
      const double ringing = ringing_speed(accelerations);
      const double error = ringing > std::max(allowed, missed) ? 0 : missed / allowed;
      if (!std::isfinite(error)) break;
      state_.jacobian = jacobian;
      if (error > 1) return error;
      state_.paths = paths;
      state_.accelerations = accelerations;
      state_.momentum_defect = duration * residual.col(0);
      state_.max_speed = max_speed;
      report_ = with_summed_work(last_try_, last_try_, report_);
      return error;
    }
    state_.jacobian.setIdentity();
    return std::numeric_limits<double>::infinity();
  }

  static constexpr const CouplingTuning& tuning = coupling_tuning;

  const Coupled& coupled_;
  MovingMesh& mesh_;
  double end_;
  double duration_;
  CouplingState state_;
  std::vector<Freedom> freedoms_;
  double min_radius_ = std::numeric_limits<double>::infinity();
  double max_radius_ = 0;
  double frequency_ = 0;
  int failures_ = 0;
  StepReport last_try_;
  StepReport report_;
};

}  // namespace

StepReport advance_in_windows(const Coupled& coupled, double time) {
  return Windows(coupled, time).run();
}

}  // namespace curvale
