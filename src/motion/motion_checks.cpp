#include "motion/motion_checks.h"

#include <fmt/format.h>

#include "mesh/periodic.h"
#include "mesh/queries.h"

namespace curvale {
namespace {

constexpr std::size_t max_samples = 200;

template <int dim>
std::string text_of(const Point<dim>& point) {
  return fmt::format("({:.6g})", fmt::join(point.x, ", "));
}

/// What a link makes of a shift of its master. Without a map it is taken for a translation.
template <int dim>
Point<dim> image_of(const PeriodicLink& link, const Point<dim>& shift) {
  if (link.affine.empty()) return shift;
  Point<dim> image;
  for (int k = 0; k < dim; ++k) {
    for (int j = 0; j < dim; ++j) image[k] += link.affine[4 * k + j] * shift[j];
  }
  return image;
}

}  // namespace

template <int dim>
MotionChecks<dim>::MotionChecks(const Mesh<dim>& mesh, std::span<const MotionSpec> specs,
                                Bodies<dim>& bodies, const IdVector<NodeId, int>& owners,
                                std::span<const double> times)
    : mesh_(mesh), specs_(specs), bodies_(bodies), owners_(owners), extent_(extent(mesh)) {
  for (std::size_t i = 0; i < times.size(); ++i) {
    if (i > 0) times_.push_back((times[i - 1] + times[i]) / 2);
    times_.push_back(times[i]);
  }
  const std::size_t count = std::min(times_.size(), max_samples);
  for (std::size_t i = 0; i < count; ++i)
    samples_.push_back(times_[i * (times_.size() - 1) / (count - 1)]);
}

template <int dim>
void MotionChecks<dim>::require_finite() {
  for (const Body<dim>& body : bodies_.list) {
    for (const double t : times_) body.law.require_finite(t);
    std::vector<Placement<dim>>& own = placements_.emplace_back();
    for (const double t : samples_) own.push_back(body.law.at(t));
  }
}

template <int dim>
void MotionChecks<dim>::require_sound_displacements() const {
  for (const Body<dim>& body : bodies_.list) {
    for (std::size_t i = 0; i < samples_.size() && !body.law.rigid(); ++i) {
      for (const Point<dim>& start : body.starts) body.law.require_sound(samples_[i], start);
      for (const auto& marker : body.markers) body.law.require_sound(samples_[i], marker.start);
    }
  }
}

template <int dim>
void MotionChecks<dim>::require_agreement(NodeId node, int rival, const Feature* feature) const {
  const int owner = owners_[node];
  if (owner == rival) return;
  const Point<dim>& start = mesh_.point(node);
  const std::string name = feature == nullptr
                               ? "the motion at " + specs_[rival].groups.place
                               : name_of(*feature) +
                                     ", which is not listed and so stays still; list it with the "
                                     "same motion, or with slide = true";
  const SharedNode<dim>& shared = bodies_.shared.emplace_back(
      SharedNode<dim>{start, owner, rival, 1e-9 * extent_, {name, specs_[owner].groups.place}});
  for (std::size_t i = 0; i < samples_.size(); ++i) {
    for (const int body : {owner, rival}) {
      if (body >= 0) bodies_.list[body].law.require_sound(samples_[i], start);
    }
    shared.require_agreement(samples_[i], position(owner, start, i), position(rival, start, i));
  }
}

template <int dim>
void MotionChecks<dim>::require_on_manifold(const Feature& feature, std::size_t sample) const {
  const Geometry<dim>& geometry = bodies_.geometry;
  const double length = norm(mesh_.point(feature.vertices[0]) - mesh_.point(feature.vertices[1]));
  for (const NodeId vertex : feature.vertices) {
    const int own = mesh_.manifold_of(Face(std::array{vertex}));
    const int frame = own >= 0 ? geometry[own].frame : owners_[vertex];
    if (frame == geometry[feature.manifold].frame) continue;
    const Point<dim> point = position(frame, mesh_.point(vertex), sample);
    const double gap = norm(geometry.project(feature.manifold, point).point - point);
    if (gap <= 0.2 * length) continue;
    const int moving =
        frame >= 0 && specs_[frame].moves() ? frame : geometry[feature.manifold].frame;
    specs_[std::max(moving, 0)].groups.reject(
        fmt::format("by t = {:.6g} this motion takes the node that starts at {} {:.3g} away "
                    "from {}, on which it must slide",
                    samples_[sample], text_of(mesh_.point(vertex)), gap, name_of(feature)));
  }
}

template <int dim>
void MotionChecks<dim>::require_on_manifolds() {
  const Geometry<dim>& geometry = bodies_.geometry;
  for (std::size_t i = 0; i < samples_.size() && !geometry.empty(); ++i) {
    bodies_.place_geometry(samples_[i]);
    for (const Feature& feature : mesh_.features()) {
      if (feature.manifold < 0 || !geometry[feature.manifold].dragged) continue;
      require_on_manifold(feature, i);
    }
  }
  bodies_.place_geometry(0);
}

template <int dim>
void MotionChecks<dim>::require_periodic() const {
  for (const PeriodicLink& link : mesh_.periodic()) {
    for (const auto& [first, second] : link.pairs) {
      const NodeId node{first};
      const NodeId master{second};
      for (std::size_t i = 0; i < samples_.size() && std::max(owners_[node], owners_[master]) >= 0;
           ++i) {
        const Point<dim> shift = position(owners_[node], mesh_.point(node), i) - mesh_.point(node);
        const Point<dim> model =
            position(owners_[master], mesh_.point(master), i) - mesh_.point(master);
        if (norm(shift - image_of(link, model)) <= 1e-9 * extent_) continue;
        specs_[owners_[master] < 0 || (owners_[node] >= 0 && norm(shift) > norm(model))
                   ? owners_[node]
                   : owners_[master]]
            .groups.reject(fmt::format(
                "the mesh is periodic, and at t = {:.6g} this motion would no longer let the node "
                "at {} match its partner at {}; both sides must move alike",
                samples_[i], text_of(mesh_.point(node)), text_of(mesh_.point(master))));
      }
    }
  }
}

template <int dim>
std::set<Face> MotionChecks<dim>::require_periodic_sliding(const std::map<Face, int>& sliding) {
  std::set<Face> kept;
  for (const PeriodicLink& link : mesh_.periodic()) {
    for (const auto& [face, vertices] : periodic_faces(mesh_, link)) {
      const auto own = sliding.find(face);
      const auto master = sliding.find(Face(vertices));
      if (own == master) continue;
      const Located<bool>& slide = specs_[(own != sliding.end() ? own : master)->second].slide;
      if (own == sliding.end() || master == sliding.end()) {
        slide.reject(
            "this boundary is one side of a periodic pair; if it slid alone, its nodes would no "
            "longer match the other side's");
      }
      if (kept.empty())
        bodies_.warnings.push_back(
            slide.place + ": periodic boundaries do not slide, so that they keep matching");
      kept.insert({face, Face(vertices)});
    }
  }
  return kept;
}

template <int dim>
std::string MotionChecks<dim>::name_of(const Feature& feature) const {
  for (const Feature& holder : mesh_.features_on(Face(feature.vertices))) {
    for (const Group& group : mesh_.labels().groups) {
      if (mesh_.labels().in_group(holder.entity, group)) return "group " + group.label();
    }
  }
  return "a boundary or interface in no group";
}

template class MotionChecks<2>;
template class MotionChecks<3>;

}  // namespace curvale
