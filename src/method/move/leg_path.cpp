#include "method/move/leg_path.h"

#include "mesh/element/time_basis.h"
#include "mesh/topology/plain_arrays.h"
#include "mesh/topology/sharing.h"

namespace curvale {

template <int dim>
LegPath<dim>::LegPath(Mesh<dim>& mesh, Domain<dim>& domain, const SlidingNodes<dim>& sliding,
                      const Leg<dim>& leg, int degree)
    : mesh_(mesh),
      domain_(domain),
      sliding_(sliding),
      starts_(leg.starts),
      from_(leg.from),
      to_(leg.to),
      degree_(degree) {
  if (degree == 1) return;
  NodePoints<dim> ends = mesh.points();
  const std::vector<double> fractions = lobatto_points(degree);
  // The start is sampled too, since even with no motion the extension refits the sliding faces.
  for (int i = 0; i < degree; ++i) {
    leg.place(mesh, time_at(fractions[i]));
    carried_.push_back(mesh.points());
  }
  mesh.set_points(carried_.emplace_back(std::move(ends)));
  domain.place_geometry(to_);
}

template <int dim>
std::vector<NodePoints<dim>> LegPath<dim>::inner_positions() const {
  const NodePoints<dim>& ends = mesh_.points();
  const SlidingNodes<dim> sliding = sliding_.differing(starts_, ends);
  const std::vector<Point<dim>> last_offsets = sliding.offsets(ends);
  domain_.place_geometry(from_);
  const std::vector<Point<dim>> first_offsets = sliding.offsets(starts_);

  const std::vector<double> fractions = lobatto_points(degree_);
  std::vector<NodePoints<dim>> all;
  for (int i = 1; i < degree_; ++i) {
    const double fraction = fractions[i];
    NodePoints<dim>& positions = all.emplace_back(carried_[i]);
    for (int number = 0; number < positions.size(); ++number) {
      const NodeId node{number};
      positions[node] += (1 - fraction) * (starts_[node] - carried_.front()[node]) +
                         fraction * (ends[node] - carried_.back()[node]);
    }
    std::vector<Point<dim>> offsets = first_offsets;
    for (std::size_t k = 0; k < offsets.size(); ++k)
      offsets[k] += fraction * (last_offsets[k] - offsets[k]);
    domain_.place_geometry(time_at(fraction));
    // The feet are about to leave their columns behind.
    const ColumnScales scales = domain_.constraints.layers.scales(positions);
    sliding.project_with_offsets(offsets, positions);
    update_ghost_nodes(mesh_, positions);
    domain_.constraints.layers.place(domain_.constraints.geometry, scales, positions);
  }
  domain_.place_geometry(to_);
  return all;
}

template <int dim>
Path<dim> LegPath<dim>::end_at_mesh() {
  controls_ = {&starts_};
  if (degree_ > 1) {
    const std::vector<NodePoints<dim>> positions = inner_positions();
    const Matrix to_bernstein = lobatto_to_bernstein(degree_);
    inner_controls_.assign(degree_ - 1, starts_);
    for (int j = 1; j < degree_; ++j) {
      NodePoints<dim>& control = inner_controls_[j - 1];
      // The control points are shifts from the start, so that a stationary node stays exactly.
      for (int number = 0; number < control.size(); ++number) {
        const NodeId node{number};
        Point<dim> shift = to_bernstein(j, degree_) * (mesh_.point(node) - starts_[node]);
        for (int i = 1; i < degree_; ++i)
          shift += to_bernstein(j, i) * (positions[i - 1][node] - starts_[node]);
        control[node] += shift;
      }
      controls_.push_back(&control);
    }
  }
  controls_.push_back(&mesh_.points());
  return controls_;
}

template <int dim>
void LegPath<dim>::hand_over(MeshObserver& observer, std::vector<double>& velocities) const {
  const std::span<const double> starts = coordinates_of(starts_);
  const std::span<const double> ends = coordinates_of<dim>(mesh_.points());
  velocities.resize(ends.size());
  for (std::size_t i = 0; i < ends.size(); ++i)
    velocities[i] = (ends[i] - starts[i]) / (to_ - from_);
  std::vector<std::span<const double>> inner;
  inner.reserve(inner_controls_.size());
  for (const NodePoints<dim>& control : inner_controls_) inner.push_back(coordinates_of(control));
  observer.on_stretch({.start_time = from_,
                       .end_time = to_,
                       .start_points = starts,
                       .end_points = ends,
                       .velocities = velocities,
                       .inner_control_points = inner});
}

template class LegPath<2>;
template class LegPath<3>;

}  // namespace curvale
