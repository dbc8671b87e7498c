#pragma once

#include <curvale/free_bodies.h>
#include <string>
#include <vector>

#include "solvers/flow/unknowns.h"

namespace curvale::flow {

/// The loads of a gas on each boundary group, and their integrals in time.
class Loads {
 public:
  /// The mesh must outlive this. Its global values hold the integrals.
  explicit Loads(MovingMesh& mesh);

  /// Resets the impulse and the work to zero.
  void start();

  /// Adds the `Unknowns::loads` of a stretch, and the `gauge_work` that they leave out.
  void add(const Stretch& stretch, const Eigen::MatrixXd& loads, const Eigen::VectorXd& work);

  /// Returns the impulses on some groups in the stretch that was last added.
  std::vector<FluidLoads::Impulse> impulses(std::span<const int> tags) const;

  /// Viscous loads are stored, since they depend on the wall velocity, which only a stretch knows.
  void store_wrenches(const Wrenches& now);
  Eigen::MatrixXd stored_wrenches() const;

  struct Columns {
    std::vector<std::string> names;
    std::vector<double> values;
  };

  /// Returns each group's force, moment, impulse and work, given the wrenches `now`. Without them,
  /// the forces and moments are zero.
  Columns columns(Eigen::MatrixXd now = {}) const;

 private:
  Eigen::Map<Eigen::MatrixXd> stored(const char* name, int rows) const;

  MovingMesh& mesh_;
  int dim_;
  std::vector<int> tags_;
  std::vector<std::string> labels_;
  /// The time and weighted loads of each instant.
  std::vector<std::pair<double, Wrenches>> last_stretch_;
};

}  // namespace curvale::flow
