#include "driver/stretch.h"

#include "mesh/queries.h"

namespace curvale {

template <int dim>
void OpenStretch<dim>::amend(const std::function<void()>& move, int halvings) {
  const Points safe = mesh_.points();
  move();
  while (!inspector_.invalid_on_the_way(mesh_, starts_, moved_cells(mesh_, safe)).empty()) {
    if (halvings-- == 0) return mesh_.set_points(safe);
    for (int i = 0; i < safe.size(); ++i)
      mesh_.point(NodeId{i}) -= 0.5 * (mesh_.point(NodeId{i}) - safe[NodeId{i}]);
  }
}

template <int dim>
void OpenStretch<dim>::hand_over(MeshObserver& observer, double start_time, double end_time) const {
  const std::span<const double> starts = coordinates_of(starts_);
  const std::span<const double> ends = coordinates_of(mesh_.points());
  std::vector<double> velocities(ends.size());
  for (std::size_t i = 0; i < ends.size(); ++i)
    velocities[i] = (ends[i] - starts[i]) / (end_time - start_time);
  observer.on_stretch({start_time, end_time, starts, ends, velocities});
}

void hand_over(MeshObserver& observer, const Replacement& done, double time) {
  observer.on_cavity({time, numbers_of(done.old_cells), numbers_of(done.old_nodes),
                      done.old_coordinates, numbers_of(done.cells)});
}

template class OpenStretch<2>;
template class OpenStretch<3>;

}  // namespace curvale
