#pragma once

#include <curvale/mesh_observer.h>

#include <functional>

#include "mesh/patch.h"
#include "quality/inspector.h"

namespace curvale {

/// The motion of one substep, which a solver follows in a straight line from where the nodes began.
template <int dim>
class OpenStretch {
 public:
  using Points = NodePoints<dim>;

  /// All of these must outlive this. The way to where the mesh is now must be proved.
  OpenStretch(Mesh<dim>& mesh, const Inspector<dim>& inspector, const Points& starts)
      : mesh_(mesh), inspector_(inspector), starts_(starts) {}

  /// Lets `move` change the end. If the way there cannot be proved, the change is halved up to
  /// `halvings` times, and then undone.
  void amend(const std::function<void()>& move, int halvings);

  void hand_over(MeshObserver& observer, double start_time, double end_time) const;

 private:
  Mesh<dim>& mesh_;
  const Inspector<dim>& inspector_;
  const Points& starts_;
};

void hand_over(MeshObserver& observer, const Replacement& done, double time);

/// The coordinates of all node ids, one after the other.
template <int dim>
std::span<const double> coordinates_of(const NodePoints<dim>& points) {
  static_assert(sizeof(Point<dim>) == dim * sizeof(double));
  return {points[NodeId{0}].x.data(), static_cast<std::size_t>(dim) * points.size()};
}

template <class Ids>
std::vector<int> numbers_of(const Ids& ids) {
  std::vector<int> numbers;
  numbers.reserve(ids.size());
  for (const auto id : ids) numbers.push_back(index(id));
  return numbers;
}

}  // namespace curvale
