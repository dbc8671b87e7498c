#include "solvers/flow/faces.h"

#include <fmt/format.h>
#include <map>
#include <set>

#include "solvers/flow/cell_map.h"

namespace curvale::flow {
namespace {

constexpr double identity_tolerance = 1e-12;  ///< A map this close to a translation is one.
constexpr double fit_tolerance = 1e-5;  ///< An edge may differ from its image by this fraction.

/// All pairs of nodes under one periodic map, whichever entities they lie on.
struct Periodicity {
  Eigen::Matrix3d rotation = Eigen::Matrix3d::Identity();
  std::map<int, int> masters;
};

std::map<std::vector<double>, Periodicity> periodicities(const MovingMesh& mesh) {
  std::map<std::vector<double>, Periodicity> all;
  for (PeriodicNodes link : mesh.periodic_nodes()) {
    // A link without a map is a translation of its own.
    Periodicity& own =
        all[link.affine.empty() ? std::vector{static_cast<double>(all.size())} : link.affine];
    if (!link.affine.empty())
      own.rotation =
          Eigen::Map<Eigen::Matrix4d>(link.affine.data()).topLeftCorner<3, 3>().transpose();
    own.masters.insert(link.pairs.begin(), link.pairs.end());
  }
  return all;
}

FaceKind kind_of(const Face& face, const FlowSettings& settings) {
  if (face.neighbour >= 0) return FaceKind::interior;
  if (face.is_in(settings.inflow)) return FaceKind::inflow;
  if (face.is_in(settings.outflow)) return FaceKind::outflow;
  if (face.is_in(settings.far_field)) return FaceKind::far_field;
  return settings.equations != Equations::navier_stokes || face.is_in(settings.slip_walls)
             ? FaceKind::slip_wall
             : FaceKind::no_slip_wall;
}

bool is_named(const Face& face, const FlowSettings& settings) {
  return is_open(kind_of(face, settings)) || face.is_named_wall(settings);
}

std::vector<int> sorted(std::vector<int> nodes) {
  std::ranges::sort(nodes);
  return nodes;
}

class PeriodicJoiner {
 public:
  PeriodicJoiner(const MovingMesh& mesh, const std::vector<int>& cell_ids, std::vector<Face>& faces)
      : mesh_(mesh), faces_(faces) {
    const CellShape shape = mesh.shape(cell_ids.front());
    const auto lattice = shape_lattice(shape, mesh.degree());
    std::vector<std::ptrdiff_t> corner_nodes;
    for (std::array<int, 3> corner : shape_corners(shape)) {
      for (int& coordinate : corner) coordinate *= mesh.degree();
      corner_nodes.push_back(std::ranges::find(lattice, corner) - lattice.begin());
    }
    for (int f = 0; f < std::ssize(faces); ++f) {
      if (faces[f].neighbour >= 0) continue;
      const std::vector<int> nodes = mesh.nodes(cell_ids[faces[f].cell]);
      for (int k = 0; k < mesh.dim(); ++k)
        corners_[f].push_back(nodes[corner_nodes[face_corner(faces[f].side, k)]]);
      by_corners_[sorted(corners_[f])] = f;
    }
  }

  void join(const Periodicity& map, const FlowSettings& settings) {
    const auto rotation = map.rotation.isIdentity(identity_tolerance)
                              ? nullptr
                              : std::make_shared<const Eigen::Matrix3d>(map.rotation);
    for (const auto& [f, corners] : corners_) {
      std::vector<int> images;
      for (const int corner : corners) {
        if (map.masters.contains(corner)) images.push_back(map.masters.at(corner));
      }
      const auto other = by_corners_.find(sorted(images));
      if (other == by_corners_.end()) {
        if (images.size() == corners.size() && !is_named(faces_[f], settings)) unmatched_.insert(f);
        continue;
      }
      if (other->second == f || is_taken(f) || is_taken(other->second)) continue;
      if (is_named(faces_[f], settings) && is_named(faces_[other->second], settings)) continue;
      if (is_named(faces_[f], settings) || is_named(faces_[other->second], settings))
        refuse(corners[0], "only one of them is named in [flow]");
      require_fit(corners, images, map.rotation);
      make_neighbours(f, other->second, images);
      faces_[f].rotation = rotation;
    }
  }

  /// An unmatched face would silently act as a wall.
  void refuse_unmatched_faces(int own_count) const {
    for (const int f : unmatched_) {
      if (!is_taken(f) && faces_[f].cell < own_count)
        refuse(corners_.at(f)[0], "a face of the one has no partner on the other");
    }
  }

  void drop_joined_faces() {
    for (const int f : joined_) faces_[f].cell = -1;
    std::erase_if(faces_, [](const Face& face) { return face.cell < 0; });
  }

 private:
  bool is_taken(int f) const { return faces_[f].neighbour >= 0 || joined_.contains(f); }

  Eigen::Vector3d point(int node) const {
    Eigen::Vector3d position = Eigen::Vector3d::Zero();
    std::ranges::copy(mesh_.points().subspan(mesh_.dim() * node, mesh_.dim()), position.begin());
    return position;
  }

  [[noreturn]] void refuse(int node, const char* cause) const {
    throw InputError(fmt::format("the flow cannot cross the periodic sides at {}: {}",
                                 describe_position(point(node), mesh_.dim()), cause));
  }

  void require_fit(const std::vector<int>& corners, const std::vector<int>& images,
                   const Eigen::Matrix3d& rotation) const {
    for (std::size_t k = 1; k < corners.size(); ++k) {
      const Eigen::Vector3d edge = point(corners[k]) - point(corners[0]);
      if ((edge - rotation * (point(images[k]) - point(images[0]))).norm() >
          fit_tolerance * edge.norm())
        refuse(corners[0], "they do not fit each other");
    }
  }

  void make_neighbours(int f, int other, const std::vector<int>& images) {
    const std::vector<int>& corners = corners_.at(other);
    std::vector<int> order(images.size());
    std::ranges::transform(images, order.begin(), [&](int image) {
      return static_cast<int>(std::ranges::find(corners, image) - corners.begin());
    });
    const auto orders = corner_orders(mesh_.dim());
    faces_[f].neighbour = faces_[other].cell;
    faces_[f].neighbour_side = faces_[other].side;
    faces_[f].match = static_cast<int>(std::ranges::find(orders, order) - orders.begin());
    faces_[f].groups.clear();
    faces_[f].is_periodic = true;
    joined_.insert(other);
  }

  const MovingMesh& mesh_;
  std::vector<Face>& faces_;
  std::map<int, std::vector<int>> corners_;  ///< The corner nodes of each boundary face.
  std::map<std::vector<int>, int> by_corners_;
  std::set<int> unmatched_;  ///< Faces whose corners have images that form no face.
  std::set<int> joined_;     ///< Faces that have become the far side of another.
};

}  // namespace

std::string describe_group(const MovingMesh& mesh, int tag) {
  for (const MeshGroup& group : mesh.groups()) {
    if (group.dim == mesh.dim() - 1 && group.tag == tag && !group.name.empty())
      return '"' + group.name + '"';
  }
  return std::to_string(tag);
}

bool split_inner_walls(const MovingMesh& mesh, const FlowSettings& settings,
                       const std::vector<int>& cell_ids, std::vector<Face>& faces) {
  const std::size_t count = faces.size();
  for (std::size_t f = 0; f < count; ++f) {
    const Face inner = faces[f];
    if (inner.neighbour < 0) continue;
    const Face side{.cell = inner.cell,
                    .side = inner.side,
                    .groups = mesh.facet_groups(cell_ids[inner.cell], inner.side)};
    if (is_open(kind_of(side, settings)))
      throw InputError(fmt::format(
          "[flow] names group {} as an open boundary, but it has faces inside the fluid",
          describe_group(mesh, side.groups.front())));
    if (!side.is_named_wall(settings)) continue;
    faces[f] = side;
    faces.push_back({.cell = inner.neighbour, .side = inner.neighbour_side});
  }
  return faces.size() > count;
}

void apply_boundary_conditions(const MovingMesh& mesh, const FlowSettings& settings,
                               const std::vector<int>& cell_ids, int own_count,
                               std::vector<Face>& faces) {
  for (Face& face : faces) {
    if (face.neighbour < 0) face.groups = mesh.facet_groups(cell_ids[face.cell], face.side);
  }
  if (const auto maps = periodicities(mesh); own_count > 0 && !maps.empty()) {
    PeriodicJoiner joiner(mesh, cell_ids, faces);
    for (const auto& [affine, map] : maps) joiner.join(map, settings);
    joiner.refuse_unmatched_faces(own_count);
    joiner.drop_joined_faces();
  }
  for (Face& face : faces) face.kind = kind_of(face, settings);
}

}  // namespace curvale::flow
