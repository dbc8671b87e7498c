#include "model/geometry/classify.h"

#include <map>
#include <numeric>
#include <set>

#include "mesh/topology/disjoint_sets.h"
#include "mesh/topology/queries.h"
#include "mesh/topology/whole_cells.h"
#include "model/geometry/input_surface.h"
#include "model/geometry/joints.h"

namespace curvale {
namespace {

template <int dim>
double angle_between(const Point<dim>& a, const Point<dim>& b) {
  return std::acos(std::clamp(dot(a, b), -1.0, 1.0));
}

/// Maps each subface of one dimension less, a joint, to the indices of the faces that hold it.
std::map<Face, std::vector<int>> joints_of(const std::vector<Face>& faces) {
  std::map<Face, std::vector<int>> joints;
  for (int i = 0; i < std::ssize(faces); ++i) {
    const int size = faces[i].size() - 1;
    for_each_face(faces[i].vertices(), size, size,
                  [&](const Face& joint) { joints[joint].push_back(i); });
  }
  return joints;
}

/// A set of faces that continue each other. Manifolds are numbered in the order of their `root`,
/// the face that union by rank selects, and checkpoints hold those numbers.
struct SmoothComponent {
  int root = 0;
  int rank = 0;

  SmoothComponent joined(const SmoothComponent& other) const {
    if (root == other.root) return *this;
    return {rank > other.rank ? root : other.root,
            rank == other.rank ? rank + 1 : std::max(rank, other.rank)};
  }
};

/// The faces of one manifold, and what is known of the true wall at each.
template <int dim>
struct SmoothWall {
  std::vector<Face> faces;
  std::vector<EdgeBulges<dim>> bulges;  ///< It is empty unless the faces are rounded.
  std::vector<double> kink_errors;
  double roughness = 0;
};

template <int dim>
class Classifier {
 public:
  Classifier(Mesh<dim>& mesh, std::span<const SlidingRule<dim>> rules, WallReading reading,
             const std::function<bool(const Face&)>& is_swept)
      : mesh_(mesh), rules_(rules), infers_(reading == WallReading::inferred), is_swept_(is_swept) {
    for (int r = 0; r < std::ssize(rules); ++r) {
      for (const Face& facet : rules[r].facets) rule_of_.try_emplace(facet, r);
    }
  }

  std::vector<Manifold<dim>> classify() && {
    std::vector<Face> faces;
    faces.reserve(rule_of_.size());
    for (const auto& entry : rule_of_) faces.push_back(entry.first);
    for (int size = dim; size >= 2; --size) faces = join(faces);
    if (dim == 3) pin_singular_vertices();
    return in_numbering_order();
  }

 private:
  std::vector<Manifold<dim>> in_numbering_order() {
    std::vector<int> order(manifolds_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_partition(order, [&](int old) { return !numbered_last_.contains(old); });
    std::vector<int> numbers(order.size());
    std::vector<Manifold<dim>> sorted;
    for (const int old : order) {
      numbers[old] = static_cast<int>(sorted.size());
      sorted.push_back(std::move(manifolds_[old]));
    }
    for (const Feature& feature : std::vector(mesh_.features())) {
      if (feature.manifold >= 0)
        mesh_.set_manifold(Face(feature.vertices), numbers[feature.manifold]);
    }
    return sorted;
  }

  /// Makes manifolds of facets or of ridge edges. Returns the cuts between them that are not fixed.
  std::vector<Face> join(const std::vector<Face>& faces) {
    const int count = static_cast<int>(faces.size());
    DisjointSets sets(count);
    std::vector<SmoothComponent> components(count);  // Each is stored at its least face.
    for (int i = 0; i < count; ++i) components[i].root = i;
    const auto of = [&](int face) -> SmoothComponent& { return components[sets.lowest(face)]; };
    std::vector<Face> cuts;
    std::vector<Joint> joints;
    for (const auto& [face, holders] : joints_of(faces)) {
      const Joint joint = holders.size() == 2 ? measure(face, faces, {holders[0], holders[1]})
                                              : Joint{face, {}, infinity};
      if (joint.angle < geometry_tuning.ridge_angle) {
        const SmoothComponent both = of(holders[0]).joined(of(holders[1]));
        sets.join(holders[0], holders[1]);
        of(holders[0]) = both;
        joints.push_back(joint);
      } else {
        cuts.push_back(face);
      }
    }
    for (Joint& joint : joints) joint.component = of(joint.sides[0]).root;
    if (infers_) move_creases(faces, joints, cuts);

    std::map<int, SmoothWall<dim>> by_root;
    for (const Joint& joint : joints) {
      double& roughness = by_root[joint.component].roughness;
      roughness = std::max(roughness, joint.angle);
    }
    const std::vector<double> errors = kink_errors(faces, joints);
    const auto bulges = infers_ && mesh_.degree() == 1 ? round_faces<dim>(mesh_, faces, joints)
                                                       : std::vector<EdgeBulges<dim>>();
    for (int i = 0; i < count; ++i) {
      SmoothWall<dim>& wall = by_root[of(i).root];
      wall.faces.push_back(faces[i]);
      wall.kink_errors.push_back(errors[i]);
      if (!bulges.empty()) wall.bulges.push_back(bulges[i]);
    }
    for (const auto& [root, wall] : by_root) add_manifold(wall);

    // A cut beside a facet that does not slide is fixed already.
    std::erase_if(cuts,
                  [&](const Face& cut) { return cut.size() > 1 && touches_fixed_facet(cut); });
    for (const Face& cut : cuts) ensure_feature(cut);
    return cuts;
  }

  /// Moves the creases from the smooth joints to the cuts.
  void move_creases(std::span<const Face> faces, std::vector<Joint>& joints,
                    std::vector<Face>& cuts) const {
    const std::vector<bool> is_crease = find_creases<dim>(mesh_, faces, joints);
    std::vector<Joint> smooth;
    for (std::size_t j = 0; j < joints.size(); ++j) {
      const Face& face = joints[j].face;
      // The diagonal of a warped quadrilateral is no edge of the wall.
      const bool is_ridge =
          is_crease[j] && (face.size() == 1 || contains(edge_ends(mesh_, face[0]), face[1]));
      if (is_ridge && !is_swept_(face)) {
        cuts.push_back(face);
      } else {
        smooth.push_back(joints[j]);
        // A crease that has to slide is still not rounded.
        if (is_ridge) smooth.back().patches[1] = -1;
      }
    }
    joints = std::move(smooth);
    std::ranges::sort(cuts);
  }

  /// An arc that turns by the angle of a joint has this sag over a part of the narrower face beside
  /// it. The part is such that the sag matches the error of triangles on a sphere. For edges on a
  /// circle it is a few times the error, which they need in order to slide.
  std::vector<double> kink_errors(std::span<const Face> faces,
                                  std::span<const Joint> joints) const {
    const int parts = std::max(1, mesh_.degree() - 1);
    std::vector<double> errors(faces.size());
    for (const Joint& joint : joints) {
      const Point<dim>& start = mesh_.point(joint.face[0]);
      const Point<dim> along = unit(mesh_.point(joint.face[joint.face.size() - 1]) - start);
      double width = infinity;
      for (const int side : joint.sides) {
        const Point<dim> arm = mesh_.point(apex_of(faces[side], joint.face)) - start;
        width = std::min(width, norm(arm - dot(arm, along) * along));
      }
      for (const int side : joint.sides)
        errors[side] = std::max(errors[side], joint.angle * width / parts / 8);
    }
    return errors;
  }

  /// Numbers the patches. That of a ridge's edge is the set of the entities beside it.
  int patch_of(const Face& face) {
    std::vector<int> entities;
    for (const Feature& feature : mesh_.features_on(face)) entities.push_back(feature.entity);
    sort_unique(entities);
    return patches_.try_emplace(std::move(entities), patches_.size()).first->second;
  }

  bool touches_fixed_facet(const Face& face) const {
    return std::ranges::any_of(mesh_.features_on(face), [](const Feature& feature) {
      return feature.vertices.size() == dim && feature.manifold == fixed_manifold;
    });
  }

  void ensure_feature(const Face& face) {
    const auto same = [&](const Feature& feature) { return Face(feature.vertices) == face; };
    if (std::ranges::none_of(mesh_.features_on(face), same))
      mesh_.add_feature({{face.begin(), face.end()}});
  }

  /// Returns what two faces must have in common to lie on one manifold.
  std::vector<int> signature(const Face& face) const {
    std::vector<int> result;
    for (const Feature& feature : mesh_.features_on(face)) {
      if (std::ssize(feature.vertices) > face.size()) result.push_back(feature.manifold);
    }
    std::ranges::sort(result);
    if (face.size() == dim) result.push_back(rule_of_.at(face));
    for (const Feature& feature : mesh_.features_on(face)) {
      if (std::ssize(feature.vertices) > face.size()) continue;
      result.push_back(feature.entity == no_entity ? -1 : -2);
      std::ranges::copy(mesh_.labels().groups_of(feature.entity), std::back_inserter(result));
    }
    return result;
  }

  /// The angle is infinite if the two faces must not be joined.
  Joint measure(const Face& face, std::span<const Face> faces, const std::array<int, 2>& sides) {
    const Face& a = faces[sides[0]];
    const Face& b = faces[sides[1]];
    const auto peers = std::ranges::count_if(mesh_.features_on(face), [&](const Feature& feature) {
      return std::ssize(feature.vertices) <= a.size();
    });
    if (peers != 2 || signature(a) != signature(b)) return {face, sides, infinity};
    Joint joint{.face = face, .sides = sides, .angle = 0, .patches = {patch_of(a), patch_of(b)}};
    if (a.size() == dim && rules_[rule_of_.at(a)].shape) return joint;

    // With the joint's vertices first, faces that continue each other have opposite directions.
    const auto direction = [&](const Face& side) {
      std::vector<NodeId> vertices(face.begin(), face.end());
      vertices.push_back(apex_of(side, face));
      const CurvedFace<dim> curved(mesh_, vertices);
      const Point<dim> at_joint = curved.at(Lattice(face.size() - 1, 0).point(0)).direction;
      const Point<dim> at_apex = curved.at(Lattice(face.size(), 1).point(face.size())).direction;
      joint.bend = std::max(joint.bend, angle_between(at_joint, at_apex));
      return at_joint;
    };
    joint.angle = angle_between(direction(a), -1 * direction(b));
    return joint;
  }

  void add_manifold(const SmoothWall<dim>& wall) {
    const std::vector<Face>& faces = wall.faces;
    const Face& first = faces.front();
    Manifold<dim> manifold;
    manifold.curve = first.size() == 2;
    manifold.scale = norm(mesh_.point(first[0]) - mesh_.point(first[1]));
    manifold.roughness = wall.roughness;
    std::vector<AnalyticSurface<dim>> surfaces;
    std::vector<AnalyticSurface<dim>> planes;
    for (const Feature& feature : mesh_.features_on(first)) {
      if (feature.vertices.size() != dim) continue;
      const SlidingRule<dim>& rule = rules_[rule_of_.at(Face(feature.vertices))];
      if (rule.is_numbered_last) numbered_last_.insert(static_cast<int>(manifolds_.size()));
      if (rule.shape) surfaces.push_back(*rule.shape);
      if (planes_.contains(feature.manifold)) planes.push_back(planes_.at(feature.manifold));
      if (manifold.frame != still_frame) continue;
      manifold.frame = rule.frame;
      manifold.deforms = rule.deforms;
    }
    if (surfaces.empty()) {
      const auto input = std::make_shared<InputSurface<dim>>(mesh_, faces, wall.bulges);
      if (const auto plane = input->plane()) planes_.emplace(manifolds_.size(), *plane);
      manifold.surface = input;
    } else if (first.size() == dim) {
      manifold.surface = std::make_shared<AnalyticSurface<dim>>(surfaces.front());
    } else {
      // A ridge that is drawn onto a curved surface must not leave the plane on its other side.
      surfaces.insert(surfaces.end(), planes.begin(), planes.end());
      manifold.surface = std::make_shared<RidgeCurve<dim>>(
          InputSurface<dim>(mesh_, faces, wall.bulges), std::move(surfaces));
    }
    if (manifold.deforms || !manifold.surface->is_flat() || first.size() < dim) {
      RestFaces<dim> rest(mesh_, faces, *manifold.surface, wall.kink_errors, manifold.deforms);
      if (!infers_) rest.waive_fidelity();
      manifold.rest_faces = std::make_shared<const RestFaces<dim>>(std::move(rest));
    }
    for (const Face& face : faces) mesh_.set_manifold(face, static_cast<int>(manifolds_.size()));
    manifolds_.push_back(std::move(manifold));
  }

  /// Pins the tips of cones, and vertices where surfaces touch without a ridge between them.
  void pin_singular_vertices() {
    std::vector<NodeId> vertices;
    for (const auto& [facet, rule] : rule_of_)
      vertices.insert(vertices.end(), facet.begin(), facet.end());
    sort_unique(vertices);
    for (const NodeId vertex : vertices) {
      const Face point(std::array{vertex});
      const int own = mesh_.manifold_of(point);
      if (own == fixed_manifold) continue;
      const bool singular = manifolds_[own].curve ? has_stray_surface(point) : is_tip(vertex, own);
      if (singular) ensure_feature(point);
    }
  }

  bool has_stray_surface(const Face& point) const {
    const std::vector<Feature> all = mesh_.features_on(point);
    const auto ridge =
        std::ranges::find_if(all, [](const Feature& f) { return f.vertices.size() == 2; });
    const std::vector<Feature> sides = mesh_.features_on(Face(ridge->vertices));
    return std::ranges::any_of(all, [&](const Feature& feature) {
      return std::ranges::find(sides, feature.manifold, &Feature::manifold) == sides.end();
    });
  }

  bool is_tip(NodeId vertex, int manifold) const {
    double turn = 0;  // The angles of the faces at the vertex fall short of a full turn at a tip.
    for (Feature feature : mesh_.features_on(Face(std::array{vertex}))) {
      if (feature.manifold != manifold) return true;
      std::erase(feature.vertices, vertex);
      const auto leaving = [&](NodeId other) {
        return CurvedFace<dim>(mesh_, std::array{vertex, other}).at({1, 0, 0, 0}).direction;
      };
      turn += angle_between(leaving(feature.vertices[0]), leaving(feature.vertices[1]));
    }
    return manifolds_[manifold].surface->kind() != SurfaceKind::analytic &&
           turn < 2 * std::numbers::pi * std::cos(geometry_tuning.ridge_angle);
  }

  Mesh<dim>& mesh_;
  std::span<const SlidingRule<dim>> rules_;
  bool infers_;
  const std::function<bool(const Face&)>& is_swept_;
  std::map<Face, int> rule_of_;
  std::map<std::vector<int>, int> patches_;
  std::vector<Manifold<dim>> manifolds_;
  std::map<int, AnalyticSurface<dim>> planes_;  ///< The manifolds whose input faces are flat.
  std::set<int> numbered_last_;
};

}  // namespace

template <int dim>
std::vector<Manifold<dim>> classify(Mesh<dim>& mesh, std::span<const SlidingRule<dim>> rules,
                                    WallReading reading,
                                    const std::function<bool(const Face&)>& is_swept) {
  return Classifier<dim>(mesh, rules, reading, is_swept).classify();
}

CURVALE_INSTANTIATE(classify);

}  // namespace curvale
