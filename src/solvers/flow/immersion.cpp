#include "solvers/flow/immersion.h"

#include <algorithm>

namespace curvale::flow {
namespace {

struct WallPoint {
  Eigen::Vector3d position;
  Eigen::Vector3d outward;  ///< The normal out of the body, times the point's area weight.
  double density;
};

std::vector<WallPoint> wall_points(const AleOperator& ale, std::span<const int> tags) {
  const Reference& reference = ale.grid().reference();
  std::vector<double> own;
  for (const Face& face : ale.grid().faces()) {
    const auto groups = std::ranges::count_if(
        face.groups, [&](int tag) { return std::ranges::count(tags, tag) > 0; });
    if (groups == 0) continue;
    if (groups > 1)
      throw InputError("the groups of a free body overlap, so a load would count twice");
    if (!is_wall(face.kind)) throw InputError("a free body cannot have an open boundary");
    for (int q = 0; q < reference.face_points; ++q) {
      const int row = reference.inner_point(face, q);
      const Eigen::Vector3d position = ale.path().position(face.cell, row);
      const Eigen::Vector3d outward =
          -ale.path().size(face.cell, row) * ale.path().normal(face.cell, row);
      own.insert(own.end(), {position[0], position[1], position[2], outward[0], outward[1],
                             outward[2], ale.state(face.cell, row)[0]});
    }
  }
  const std::vector<double> all = ale.shared().part().gather(own);
  std::vector<WallPoint> points;
  for (std::size_t i = 0; i < all.size(); i += 7)
    points.push_back({Eigen::Vector3d(&all[i]), Eigen::Vector3d(&all[i + 3]), all[i + 6]});
  if (points.empty() || !ale.medium().is_fluid())
    throw InputError("a free body needs a wall that a gas touches");
  return points;
}

}  // namespace

FluidLoads::Immersion immersion_of(const AleOperator& ale, std::span<const int> tags) {
  const std::vector<WallPoint> points = wall_points(ale, tags);
  double area = 0;
  double density = 0;
  Eigen::Vector3d center = Eigen::Vector3d::Zero();
  Eigen::Vector3d opening = Eigen::Vector3d::Zero();
  for (const WallPoint& point : points) {
    area += point.outward.norm();
    density += point.outward.norm() * point.density;
    center += point.outward.norm() * point.position;
    opening += point.outward;
  }
  center /= area;

  // The volume follows from the divergence theorem. Closed walls have normals that sum to zero, and
  // yield the same volume along each axis, both up to the quadrature error.
  const int dim = ale.grid().reference().dim;
  Eigen::Matrix3d volumes = Eigen::Matrix3d::Zero();
  Eigen::Vector3d moment = Eigen::Vector3d::Zero();
  for (const WallPoint& point : points) {
    const Eigen::Vector3d arm = point.position - center;
    volumes += arm * point.outward.transpose();
    moment += arm.dot(point.outward) / (dim + 1) * arm;
  }
  const double volume = volumes.trace() / dim;
  volumes.diagonal().head(dim).array() -= volume;
  constexpr double area_tolerance = 1e-6;
  constexpr double volume_tolerance = 1e-4;
  const bool encloses = opening.norm() < area_tolerance * area &&
                        volumes.norm() < volume_tolerance * std::abs(volume);
  if (encloses) center += moment / volume;
  double radius = 0;
  for (const WallPoint& point : points) radius = std::max(radius, (point.position - center).norm());
  return {.density = density / area,
          .volume = encloses ? volume : 0,
          .center = to_vector3(center),
          .radius = radius};
}

}  // namespace curvale::flow
