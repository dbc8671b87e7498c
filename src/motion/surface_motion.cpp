#include "motion/surface_motion.h"

#include <algorithm>
#include <map>
#include <mutex>

#include "core/small_matrix.h"
#include "element/shape_basis.h"
#include "mesh/box_tree.h"
#include "mesh/point_tree.h"
#include "mesh/sides.h"
#include "motion/spline.h"

namespace curvale {
namespace {

using Axes = std::array<Point<3>, 3>;

struct Facet {
  CellShape shape;
  std::vector<int> nodes;
};

/// A place on a facet.
struct Foot {
  int facet = 0;
  Point<3> reference;
  double distance = std::numeric_limits<double>::infinity();
};

/// The nearest place of the reference cell, or near enough for Newton's method to go on from.
Point<3> confined(CellShape shape, Point<3> place) {
  if (shape == CellShape::triangle && place[0] + place[1] > 1) {
    const double excess = (place[0] + place[1] - 1) / 2;
    place = {{place[0] - excess, place[1] - excess, 0}};
  }
  for (double& coordinate : place.x) coordinate = std::clamp(coordinate, 0.0, 1.0);
  return place;
}

class SurfaceMotion {
 public:
  SurfaceMotion(const MeshData& mesh, std::vector<double> times,
                std::vector<std::vector<Point<3>>> shifts)
      : degree_(mesh.degree),
        points_(mesh.points),
        times_(std::move(times)),
        shifts_(std::move(shifts)) {
    list_facets(mesh);
    std::vector<Box<3>> boxes;
    std::vector<Point<3>> corners;
    for (const Facet& facet : facets_) {
      Box<3>& box = boxes.emplace_back();
      for (const int node : facet.nodes) box.add(points_[node]);
      corners.push_back(points_[facet.nodes[0]]);
      sizes_.push_back(box.longest_side());
      middles_.push_back(box.middle());
      whole_.add(box.low);
      whole_.add(box.high);
    }
    boxes_.emplace(boxes);
    corners_.emplace(corners);
  }

  Point<3> shift_at(double t, const Point<3>& place) const {
    if (!std::isfinite(squared_norm(place))) return place;
    const Foot foot = nearest(place);
    const Facet& facet = facets_[foot.facet];
    std::vector<Point<3>> shifts(facet.nodes.size());
    for (std::size_t i = 0; i < shifts.size(); ++i) {
      for (int k = 0; k < 3; ++k)
        shifts[i][k] = spline_at(
            times_, [&](int row) { return shifts_[row][facet.nodes[i]][k]; }, t);
    }
    const Axes still = jet(facet, foot.reference, places_of(facet));
    const Axes change = jet(facet, foot.reference, shifts);
    const Axes before = axes_of(facet, still[1], still[2]);
    const Axes after = axes_of(facet, still[1] + change[1], still[2] + change[2]);
    const Point<3> arm = solve<3>(before, place - still[0]);
    Point<3> shift = change[0];
    for (int k = 0; k < 3; ++k) shift += arm[k] * (after[k] - before[k]);
    return shift;
  }

  /// A wall may lie off the surface by the error of a chord, or by half the thickness of a shell.
  double excessive_gap(const Point<3>& place) const {
    const Foot foot = nearest(place);
    return foot.distance > std::max(sizes_[foot.facet] / 2, 0.1 * whole_.longest_side())
               ? foot.distance
               : 0;
  }

 private:
  void list_facets(const MeshData& mesh) {
    const ElementList& cells = mesh.cells();
    if (mesh.dim == 3) {
      const SideFinder sides(mesh);
      for (const Side& side : sides.boundary()) {
        const std::vector<int> corners = sides.corners(side);
        facets_.push_back({face_shape(corners.size()), sides.nodes_on(corners)});
      }
    }
    for (int c = facets_.empty() ? 0 : cells.size(); c < cells.size(); ++c)
      facets_.push_back({cells.shapes[c], {cells[c].begin(), cells[c].end()}});
  }

  std::vector<Point<3>> places_of(const Facet& facet) const {
    std::vector<Point<3>> places(facet.nodes.size());
    std::ranges::transform(facet.nodes, places.begin(), [&](int node) { return points_[node]; });
    return places;
  }

  /// The value of a function on a facet, and its derivatives along the two axes.
  Axes jet(const Facet& facet, const Point<3>& reference, std::span<const Point<3>> values) const {
    const ShapeBasis& basis = basis_of(facet.shape, degree_);
    // A triangle's derivatives are not to be asked for at its last corner.
    const std::array inner{reference + 1e-9 * (lattice_of(facet.shape, 0).point(0) - reference)};
    Axes result{};
    for (int row = 0; row <= topology_of(facet.shape).dim; ++row) {
      const Matrix weights =
          row == 0 ? basis.values(std::array{reference}) : basis.derivatives(row - 1, inner);
      for (int i = 1; i < weights.columns(); ++i)
        result[row] += weights(0, i) * (values[i] - values[0]);
    }
    result[0] += values[0];
    return result;
  }

  /// The tangents, which stretch with the facet, and unit normals.
  static Axes axes_of(const Facet& facet, const Point<3>& first, Point<3> second) {
    if (facet.shape == CellShape::line) second = unit(cross({{0, 0, 1}}, first));
    return {first, second, unit(cross(first, second))};
  }

  /// By Gauss and Newton.
  Foot foot_on(int number, const Point<3>& place) const {
    const Facet& facet = facets_[number];
    const std::vector<Point<3>> places = places_of(facet);
    Foot foot{number, lattice_of(facet.shape, 0).point(0)};
    for (int round = 0; round < 6; ++round) {
      const Axes own = jet(facet, foot.reference, places);
      foot.distance = norm(place - own[0]);
      Point<3> step = solve<3>(axes_of(facet, own[1], own[2]), place - own[0]);
      if (!std::isfinite(squared_norm(step))) return {};
      for (int k = topology_of(facet.shape).dim; k < 3; ++k) step[k] = 0;
      const Point<3> next = confined(facet.shape, foot.reference + step);
      if (norm(next - foot.reference) < 1e-8) break;
      foot.reference = next;
    }
    return foot;
  }

  /// The same nodes are asked for at every time, and a sliding wall asks for ever new places.
  Foot nearest(const Point<3>& place) const {
    std::unique_lock lock(mutex_);
    if (const auto known = feet_.find(place.x); known != feet_.end()) return known->second;
    lock.unlock();
    const Foot foot = search(place);
    lock.lock();
    if (feet_.size() > 1'000'000) feet_.clear();
    return feet_[place.x] = foot;
  }

  Foot search(const Point<3>& place) const {
    Foot best = foot_on(corners_->nearest(place, 1)[0], place);
    const double reach =
        std::min(best.distance, norm(whole_.high - whole_.low) + norm(place - whole_.low));
    Box<3> box;
    for (const double sign : {-1.0, 1.0}) box.add(place + sign * reach * Point<3>{{1, 1, 1}});
    for (const int facet : boxes_->meeting(box)) {
      if (norm(place - middles_[facet]) > best.distance + sizes_[facet]) continue;
      if (const Foot foot = foot_on(facet, place); foot.distance < best.distance) best = foot;
    }
    return best;
  }

  int degree_;
  std::vector<Point<3>> points_;
  std::vector<double> times_;
  std::vector<std::vector<Point<3>>> shifts_;
  std::vector<Facet> facets_;
  std::vector<double> sizes_;
  std::vector<Point<3>> middles_;
  Box<3> whole_;
  std::optional<BoxTree<3>> boxes_;
  std::optional<PointTree<3>> corners_;  ///< The first of each facet.
  mutable std::mutex mutex_;
  mutable std::map<std::array<double, 3>, Foot> feet_;
};

}  // namespace

MeasuredDisplacement measure_displacement(const MeshData& mesh, std::vector<double> times,
                                          std::vector<std::vector<Point<3>>> shifts) {
  const auto motion = std::make_shared<const SurfaceMotion>(mesh, times, std::move(shifts));
  return {
      .times = std::move(times),
      .at = [motion](double t, const Vector3& start) { return motion->shift_at(t, {start}).x; },
      .excessive_gap = [motion](const Vector3& start) { return motion->excessive_gap({start}); },
      .checksum = ""};
}

}  // namespace curvale
