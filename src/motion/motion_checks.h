#pragma once

#include <map>
#include <set>

#include "motion/body.h"

namespace curvale {

/// In place of a body's number or `still_frame`: a node that nothing holds.
constexpr int unowned = -2;

/// The checks that `bind_bodies` makes as it goes. Each throws InputError.
template <int dim>
class MotionChecks {
 public:
  /// All of these must outlive this. `owners` gives the body that holds each node.
  MotionChecks(const Mesh<dim>& mesh, std::span<const MotionSpec> specs, Bodies<dim>& bodies,
               const IdVector<NodeId, int>& owners, std::span<const double> times);

  /// Must come first.
  void require_finite();
  void require_sound_displacements() const;

  /// The node's owner must put it where `rival` does: another body, or a feature that stays still.
  void require_agreement(NodeId node, int rival, const Feature* feature) const;

  /// Whatever touches a sliding boundary must move along it.
  void require_on_manifolds();

  /// The two sides of a periodic link must keep matching.
  void require_periodic() const;

  /// Neither side of a link may slide alone. Gives the facets that are to slide on both sides:
  /// those are kept as they are, with a warning.
  std::set<Face> require_periodic_sliding(const std::map<Face, int>& sliding);

 private:
  Point<dim> position(int body, const Point<dim>& start, std::size_t sample) const {
    return body < 0 ? start : placements_[body][sample](start);
  }
  void require_on_manifold(const Feature& feature, std::size_t sample) const;
  std::string name_of(const Feature& feature) const;

  const Mesh<dim>& mesh_;
  std::span<const MotionSpec> specs_;
  Bodies<dim>& bodies_;
  const IdVector<NodeId, int>& owners_;
  double extent_;
  std::vector<double> times_;
  std::vector<double> samples_;  ///< Some of the times, for checks on nodes.
  std::vector<std::vector<Placement<dim>>> placements_;  ///< Of each body at each sample.
};

}  // namespace curvale
