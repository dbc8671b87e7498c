#include "motion/body.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "geometry/classify.h"
#include "mesh/queries.h"
#include "motion/motion_checks.h"
#include "motion/selection.h"

namespace curvale {
namespace {

template <int dim>
class Binder {
 public:
  Binder(Mesh<dim>& mesh, std::span<const MotionSpec> specs, std::span<const double> times)
      : mesh_(mesh),
        specs_(specs),
        owners_(mesh.node_capacity(), unowned),
        checks_(mesh, specs, bodies_, owners_, times) {
    const double size = extent(mesh);
    for (const MotionSpec& spec : specs) {
      selections_.push_back(select_body(mesh, spec));
      bodies_.list.push_back(
          {.law = MotionLaw<dim>(spec, size, times.back()), .moves = spec.moves()});
    }
  }

  Bodies<dim> bind() && {
    checks_.require_finite();
    for (int b = 0; b < count(); ++b) hold_selection(b);
    const std::vector<SlidingRule<dim>> rules = sliding_rules();
    checks_.require_periodic();  // Its reason says more than a disagreement at the same nodes.
    hold_unlisted();
    for (const Selection& selection : selections_) {
      mesh_.freeze(selection.cells);
      for (const NodeId vertex : selection.vertices) {
        if (!mesh_.pinned(vertex) || slides(vertex)) mesh_.add_feature({{vertex}});
      }
    }
    std::vector<Manifold<dim>> manifolds = classify<dim>(mesh_, rules);
    // Moving ones first: a corner that only sliding boundaries share follows the one that moves.
    for (const bool moving : {true, false}) {
      for (int b = 0; b < count(); ++b) {
        if (specs_[b].slide.value && specs_[b].moves() == moving) hold_fixed_faces(b);
      }
    }
    mark_dragged(manifolds);
    bodies_.geometry = Geometry<dim>(mesh_.element(), std::move(manifolds));
    for (int b = 0; b < count(); ++b) add_markers(b);
    checks_.require_sound_displacements();
    checks_.require_periodic();
    checks_.require_on_manifolds();
    return std::move(bodies_);
  }

 private:
  int count() const { return static_cast<int>(specs_.size()); }

  bool slides(NodeId vertex) const {
    return std::ranges::any_of(
        mesh_.features_on(Face(std::array{vertex})),
        [&](const Feature& feature) { return sliding_.contains(Face(feature.vertices)); });
  }

  void hold(NodeId node, int body) {
    if (owners_[node] != unowned) return checks_.require_agreement(node, body, nullptr);
    owners_[node] = body;
    bodies_.list[body].nodes.push_back(node);
    bodies_.list[body].starts.push_back(mesh_.point(node));
  }

  void hold_selection(int body) {
    const Selection& selection = selections_[body];
    const auto cover = [&](const Face& face) { covered_.insert(face); };
    for (const Face& facet : selection.facets) {
      for_each_face(facet.vertices(), 1, dim, cover);
      if (specs_[body].slide.value) continue;
      for (const NodeId node : mesh_.nodes_on(facet.vertices())) hold(node, body);
      held_.insert(facet);
    }
    for (const CellId cell : selection.cells) {
      for_each_face(mesh_.corners(cell), 1, dim, [&](const Face& face) {
        if (!mesh_.constrained(face)) return;
        held_.insert(face);
        // A region takes its own walls along, but a layer must not take another boundary.
        if (specs_[body].region || !on_boundary(mesh_, face)) cover(face);
      });
      for (const NodeId node : mesh_.nodes(cell)) hold(node, body);
    }
    for (const NodeId vertex : selection.vertices) hold(vertex, body);
  }

  /// A feature that nothing lists stays still.
  void hold_unlisted() {
    for (const Feature& feature : mesh_.features()) {
      if (covered_.contains(Face(feature.vertices))) continue;
      for (const NodeId node : mesh_.nodes_on(feature.vertices)) {
        if (owners_[node] >= 0) checks_.require_agreement(node, still_frame, &feature);
        if (owners_[node] == unowned) owners_[node] = still_frame;
      }
    }
  }

  std::vector<SlidingRule<dim>> sliding_rules() {
    std::vector<SlidingRule<dim>> rules;
    for (int b = 0; b < count(); ++b) {
      if (!specs_[b].slide.value) continue;
      SlidingRule<dim>& rule = rules.emplace_back();
      if (specs_[b].shape) rule.shape.emplace(*specs_[b].shape);
      rule.frame = specs_[b].moves() ? b : still_frame;
      rule.deforms = !bodies_.list[b].law.rigid();
      for (const Face& facet : selections_[b].facets) {
        if (!held_.contains(facet) && sliding_.emplace(facet, b).second)
          rule.facets.push_back(facet);
      }
    }
    const std::set<Face> periodic = checks_.require_periodic_sliding(sliding_);
    for (SlidingRule<dim>& rule : rules)
      std::erase_if(rule.facets, [&](const Face& f) { return periodic.contains(f); });
    return rules;
  }

  /// The corners of a sliding boundary, and its edges beside fixed facets, have places of their
  /// own.
  void hold_fixed_faces(int body) {
    for (const Face& facet : selections_[body].facets) {
      for_each_face(facet.vertices(), 1, dim, [&](const Face& face) {
        if (mesh_.manifold_of(face) != fixed_manifold) return;
        for (const NodeId node : mesh_.nodes_on(face.vertices())) {
          if (owners_[node] == unowned) hold(node, body);
        }
      });
    }
  }

  void mark_dragged(std::vector<Manifold<dim>>& manifolds) const {
    for (const Feature& feature : mesh_.features()) {
      if (feature.manifold < 0) continue;
      Manifold<dim>& manifold = manifolds[feature.manifold];
      for (const NodeId vertex : feature.vertices) {
        const int own = mesh_.manifold_of(Face(std::array{vertex}));
        int frame = own >= 0 ? manifolds[own].frame : owners_[vertex];
        if (frame < 0 || !specs_[frame].moves()) frame = still_frame;
        manifold.dragged |= frame != manifold.frame;
      }
    }
    // A ridge is dragged if all the surfaces beside it are, or it would hold them back.
    for (const Feature& ridge : mesh_.features()) {
      if (ridge.manifold < 0 || ridge.vertices.size() == dim) continue;
      const std::vector<Feature> sides = mesh_.features_on(Face(ridge.vertices));
      manifolds[ridge.manifold].dragged |= std::ranges::all_of(sides, [&](const Feature& side) {
        return side.vertices.size() < dim ||
               (side.manifold >= 0 && manifolds[side.manifold].dragged);
      });
    }
  }

  void add_markers(int number) {
    Body<dim>& body = bodies_.list[number];
    std::vector<NodeId> vertices = body.nodes;
    for (const Face& facet : selections_[number].facets)
      vertices.insert(vertices.end(), facet.begin(), facet.end());
    sort_unique(vertices);
    for (const NodeId vertex : vertices) {
      if (!mesh_.constrained(Face(std::array{vertex}))) continue;
      double longest = 0;
      for (const CellId cell : mesh_.cells_at(vertex)) {
        for (const NodeId other : mesh_.corners(cell))
          longest = std::max(longest, norm(mesh_.point(other) - mesh_.point(vertex)));
      }
      body.markers.push_back({vertex, mesh_.point(vertex), longest});
    }
  }

  Mesh<dim>& mesh_;
  std::span<const MotionSpec> specs_;
  std::vector<Selection> selections_;
  Bodies<dim> bodies_;
  IdVector<NodeId, int> owners_;
  MotionChecks<dim> checks_;
  std::set<Face> covered_;       ///< The faces of listed facets, and the features of frozen cells.
  std::set<Face> held_;          ///< Facets that cannot slide.
  std::map<Face, int> sliding_;  ///< Facets that are to slide, and their bodies.
};

}  // namespace

template <int dim>
void SharedNode<dim>::require_agreement(double t, const Point<dim>& one,
                                        const Point<dim>& other) const {
  if (norm(one - other) <= tolerance) return;
  name.reject(fmt::format(
      "this motion disagrees at t = {:.6g} on the node at ({:.6g}), which it shares with {}", t,
      fmt::join(start.x, ", "), name.value));
}

template <int dim>
void Bodies<dim>::require_sound(double t) const {
  std::vector<Placement<dim>> placements;
  for (const Body<dim>& body : list) {
    body.law.require_finite(t);
    for (const Point<dim>& start : body.starts) body.law.require_sound(t, start);
    placements.push_back(body.law.at(t));
  }
  for (const SharedNode<dim>& node : shared)
    node.require_agreement(t, placements[node.owner](node.start),
                           node.rival < 0 ? node.start : placements[node.rival](node.start));
}

template <int dim>
std::vector<std::vector<NodeId>> Bodies<dim>::moving_vertices() const {
  std::vector<std::vector<NodeId>> vertices;
  for (const Body<dim>& body : list) {
    std::vector<NodeId>& own = vertices.emplace_back();
    for (const auto& marker : body.markers) {
      if (body.moves) own.push_back(marker.vertex);
    }
  }
  return vertices;
}

template <int dim>
std::vector<PullBack<dim>> Bodies<dim>::pull_backs(double t) const {
  std::vector<PullBack<dim>> all;
  for (const Body<dim>& body : list) {
    const Placement<dim> placement = body.law.at(t);
    Point<dim> mean;
    for (const auto& marker : body.markers) {
      mean += (1.0 / static_cast<double>(body.markers.size())) *
              (placement.displaced(marker.start) - marker.start);
    }
    all.emplace_back([pose = placement.pose, mean](const Point<dim>& point) {
      return pose.inverse(point) - mean;
    });
  }
  return all;
}

template <int dim>
void Bodies<dim>::place_geometry(double t) {
  if (geometry.empty()) return;
  std::vector<MovedFrame<dim>> frames;
  for (const Body<dim>& body : list) {
    const Placement<dim> placement = body.law.at(t);
    const double scale = body.markers.empty() ? 1 : body.markers[0].spacing;
    frames.push_back(
        {placement, [=](const Point<dim>& point) { return placement.inverse(point, scale); }});
  }
  geometry.place(std::move(frames));
}

template <int dim>
Bodies<dim> bind_bodies(Mesh<dim>& mesh, std::span<const MotionSpec> specs,
                        std::span<const double> times) {
  return Binder<dim>(mesh, specs, times).bind();
}

template struct SharedNode<2>;
template struct SharedNode<3>;
template struct Bodies<2>;
template struct Bodies<3>;
template Bodies<2> bind_bodies(Mesh<2>&, std::span<const MotionSpec>, std::span<const double>);
template Bodies<3> bind_bodies(Mesh<3>&, std::span<const MotionSpec>, std::span<const double>);

}  // namespace curvale
