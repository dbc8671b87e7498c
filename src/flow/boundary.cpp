#include "flow/boundary.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace curvale::flow {

FaceKind kind_of(const Face& face, const FlowSettings& settings) {
  const auto is_in = [&](const std::vector<int>& tags) {
    return std::ranges::find_first_of(face.groups, tags) != face.groups.end();
  };
  if (face.neighbour >= 0) return FaceKind::interior;
  if (is_in(settings.inflow)) return FaceKind::inflow;
  if (is_in(settings.outflow)) return FaceKind::outflow;
  if (is_in(settings.far_field)) return FaceKind::far_field;
  return settings.equations != Equations::navier_stokes || is_in(settings.slip_walls)
             ? FaceKind::slip_wall
             : FaceKind::no_slip_wall;
}

template <int dim>
WallMotion<dim>::WallMotion(const MovingMesh& mesh, const Grid<dim>& grid,
                            const FlowSettings& settings, const Stretch& stretch,
                            GridPath<dim>& path) {
  if (settings.equations != Equations::navier_stokes) return;
  // Chebyshev's points lie inside the stretch, so the differences ask for no time beyond it.
  const double duration = stretch.end_time - stretch.start_time;
  for (int j = 0; j < sample_count; ++j)
    times_[j] = stretch.start_time +
                duration * (1 - std::cos(std::numbers::pi * (j + 0.5) / sample_count)) / 2;
  const double step = 2e-4 * duration;
  const Reference<dim>& reference = grid.reference();
  samples_.resize(grid.faces().size());
  for (std::size_t f = 0; f < samples_.size(); ++f) {
    const Face& face = grid.faces()[f];
    const auto carry = [&](int q, double from, double to) {
      return mesh.carry_with_wall(
          grid.cell_ids()[face.cell], face.side,
          to_vector3<dim>(path.at(face.cell, reference.inner_point(face, q)).point), from, to);
    };
    if (kind_of(face, settings) != FaceKind::no_slip_wall || !carry(0, times_[0], times_[0]))
      continue;
    samples_[f].resize(dim * reference.face_points, sample_count);
    for (int j = 0; j < sample_count; ++j) {
      path.place(face.cell, times_[j]);
      for (int q = 0; q < reference.face_points; ++q) {
        const Vector3 ahead = *carry(q, times_[j], times_[j] + step);
        const Vector3 behind = *carry(q, times_[j], times_[j] - step);
        for (int k = 0; k < dim; ++k)
          samples_[f](dim * q + k, j) = (ahead[k] - behind[k]) / (2 * step);
      }
    }
  }
}

template <int dim>
void WallMotion<dim>::set_time(double t) {
  for (int j = 0; j < sample_count && !samples_.empty(); ++j) {
    shares_[j] = 1;
    for (int other = 0; other < sample_count; ++other) {
      if (other != j) shares_[j] *= (t - times_[other]) / (times_[j] - times_[other]);
    }
  }
}

template class WallMotion<2>;
template class WallMotion<3>;

}  // namespace curvale::flow
