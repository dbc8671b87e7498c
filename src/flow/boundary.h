#pragma once

#include <curvale/flow_settings.h>

#include "flow/grid_path.h"

namespace curvale::flow {

enum class FaceKind { interior, slip_wall, no_slip_wall, far_field, inflow, outflow };

FaceKind kind_of(const Face& face, const FlowSettings& settings);

inline bool is_closed(const FlowSettings& settings) {
  return settings.far_field.empty() && settings.inflow.empty() && settings.outflow.empty();
}

inline bool is_wall(FaceKind kind) {
  return kind == FaceKind::slip_wall || kind == FaceKind::no_slip_wall;
}
inline bool is_open(FaceKind kind) { return kind != FaceKind::interior && !is_wall(kind); }

/// The velocity of the walls' material over one stretch.
template <int dim>
class WallMotion {
 public:
  /// The walls move as their nodes do.
  WallMotion() = default;

  /// Asks the mesh about those that slide. It leaves their cells at some time within the stretch.
  WallMotion(const MovingMesh& mesh, const Grid<dim>& grid, const FlowSettings& settings,
             const Stretch& stretch, GridPath<dim>& path);

  void set_time(double t);

  /// At point `q` of a face. Along the normal it is the mesh's, so that no gas crosses.
  Vector<dim> velocity(int face, int q, const MeshPoint<dim>& at, const Vector<dim>& normal) const {
    if (samples_.empty() || samples_[face].size() == 0) return at.mesh_velocity;
    const Vector<dim> own = samples_[face].template middleRows<dim>(dim * q) * shares_;
    return own + (at.mesh_velocity - own).dot(normal) * normal;
  }

 private:
  static constexpr int sample_count = 6;

  Vector<sample_count> times_ = Vector<sample_count>::Zero();
  Vector<sample_count> shares_ =
      Vector<sample_count>::Zero();  ///< Of each sample, at the present time.

  /// For each face: by point and axis, with a column for each time. Empty unless it slides.
  std::vector<Eigen::Matrix<double, Eigen::Dynamic, sample_count>> samples_;
};

}  // namespace curvale::flow
