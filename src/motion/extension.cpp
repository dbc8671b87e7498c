#include "motion/extension.h"

#include <algorithm>

#include "motion/harmonic.h"

namespace curvale {
namespace {

template <int dim>
void interpolate_from_vertices(const Mesh<dim>& mesh, IdVector<NodeId, double>& values) {
  const Lattice& lattice = mesh.element().lattice();
  const double step = 1.0 / mesh.degree();
  for (const CellId cell : mesh.cells()) {
    std::array<double, dim + 1> at_corners{};
    for (int k = 0; k <= dim; ++k) at_corners[k] = step * values[mesh.corners(cell)[k]];
    for (int i = 0; i < lattice.size(); ++i) {
      double sum = 0;
      for (int k = 0; k <= dim; ++k) sum += lattice[i][k] * at_corners[k];
      values[mesh.nodes(cell)[i]] = sum;
    }
  }
}

/// Extends the shifts of the other vertices to the loose ones, and then moves the mesh.
template <int dim>
void spread(Mesh<dim>& mesh, const Geometry<dim>& geometry, Deformation<dim> deformation,
            const std::function<bool(NodeId)>& loose) {
  const std::vector<NodeId> vertices = mesh.vertices();
  std::array<IdVector<NodeId, double>, dim> components;
  std::array<IdVector<NodeId, double>*, dim> fields{};
  for (int k = 0; k < dim; ++k) {
    components[k].grow(mesh.node_capacity());
    for (const NodeId vertex : vertices) components[k][vertex] = deformation[vertex][k];
    fields[k] = &components[k];
  }
  extend_harmonically(mesh, loose, fields);
  for (const NodeId vertex : vertices) {
    Point<dim> shift;
    for (int k = 0; k < dim; ++k) shift[k] = components[k][vertex];
    if (loose(vertex)) deformation.set(vertex, shift);
  }
  std::move(deformation).apply(mesh, geometry, false);
}

}  // namespace

template <int dim>
const Manifold<dim>* Extension<dim>::manifold_at(const Mesh<dim>& mesh, NodeId vertex) const {
  const int manifold = mesh.manifold_of(Face(std::array{vertex}));
  return manifold >= 0 ? &bodies_->geometry[manifold] : nullptr;
}

template <int dim>
bool Extension<dim>::is_loose(const Mesh<dim>& mesh, NodeId vertex) const {
  if (!mesh.pinned(vertex)) return true;
  const Manifold<dim>* manifold = manifold_at(mesh, vertex);
  return manifold != nullptr && manifold->dragged;
}

template <int dim>
Extension<dim>::Extension(const Mesh<dim>& mesh, Bodies<dim>& bodies)
    : bodies_(&bodies), weights_(bodies.list.size()), held_(mesh.node_capacity()) {
  for (const Feature& feature : mesh.features()) {
    if (feature.manifold != fixed_manifold) continue;
    for (const NodeId node : mesh.nodes_on(feature.vertices)) held_[node] = true;
  }
  std::vector<IdVector<NodeId, double>*> fields;
  for (std::size_t b = 0; b < weights_.size(); ++b) {
    if (bodies.list[b].moves) fields.emplace_back(&weights_[b])->grow(mesh.node_capacity());
    for (const NodeId node : bodies.list[b].nodes) {
      held_[node] = true;
      if (bodies.list[b].moves) weights_[b][node] = 1;
    }
  }
  for (const NodeId vertex : mesh.vertices()) {
    const Manifold<dim>* manifold = manifold_at(mesh, vertex);
    if (manifold != nullptr && manifold->frame != still_frame)
      weights_[manifold->frame][vertex] = 1;
  }
  extend_harmonically(
      mesh, [&](NodeId vertex) { return is_loose(mesh, vertex); }, fields);
  for (IdVector<NodeId, double>* field : fields) interpolate_from_vertices(mesh, *field);
}

template <int dim>
void Extension<dim>::move(Mesh<dim>& mesh, double from, double to) const {
  move_rigidly(mesh, from, to);
  displace(mesh, from, to);
  // From the input position, so that no error adds up over the steps.
  for (const Body<dim>& body : bodies_->list) {
    const Placement<dim> after = body.law.at(to);
    for (std::size_t i = 0; i < body.nodes.size(); ++i)
      mesh.point(body.nodes[i]) = after(body.starts[i]);
  }
  bodies_->place_geometry(to);
  return_to_manifolds(mesh);
}

template <int dim>
void Extension<dim>::move_rigidly(Mesh<dim>& mesh, double from, double to) const {
  const auto starts = mesh.points();
  for (std::size_t b = 0; b < weights_.size(); ++b) {
    const Body<dim>& body = bodies_->list[b];
    const Pose<dim> before = body.law.at(from).pose;
    const Pose<dim> after = body.law.at(to).pose;
    for (int i = 0; i < weights_[b].size(); ++i) {
      const NodeId node{i};
      if (held_[node] || weights_[b][node] == 0) continue;
      mesh.point(node) += weights_[b][node] * (after(before.inverse(starts[node])) - starts[node]);
    }
    for (const NodeId node : body.nodes) mesh.point(node) = after(before.inverse(starts[node]));
  }
}

template <int dim>
void Extension<dim>::displace(Mesh<dim>& mesh, double from, double to) const {
  const std::vector<Body<dim>>& list = bodies_->list;
  if (std::ranges::all_of(list, [](const Body<dim>& body) { return body.law.rigid(); })) return;
  Deformation<dim> deformation(mesh);
  for (int i = 0; i < mesh.node_capacity(); ++i) {
    if (held_[NodeId{i}]) deformation.set(NodeId{i}, {});
  }
  for (int b = 0; b < std::ssize(list); ++b) {
    if (list[b].law.rigid()) continue;
    const Placement<dim> after = list[b].law.at(to);
    for (std::size_t i = 0; i < list[b].nodes.size(); ++i) {
      deformation.set(list[b].nodes[i], after(list[b].starts[i]) - mesh.point(list[b].nodes[i]));
    }
    // A sliding vertex has had the new pose, but still has the old displacement.
    Placement<dim> halfway = list[b].law.at(from);
    halfway.pose = after.pose;
    for (const NodeId vertex : mesh.vertices()) {
      const Manifold<dim>* manifold = manifold_at(mesh, vertex);
      if (manifold == nullptr || manifold->frame != b) continue;
      deformation.set(
          vertex, after(halfway.inverse(mesh.point(vertex), manifold->scale)) - mesh.point(vertex));
    }
  }
  bodies_->place_geometry(to);
  spread<dim>(mesh, bodies_->geometry, std::move(deformation),
              [&](NodeId vertex) { return is_loose(mesh, vertex); });
}

template <int dim>
void Extension<dim>::return_to_manifolds(Mesh<dim>& mesh) const {
  Deformation<dim> deformation(mesh);
  bool any = false;
  for (const Feature& feature : mesh.features()) {
    if (feature.manifold < 0 || !bodies_->geometry[feature.manifold].dragged) continue;
    any = true;
    for (const NodeId vertex : feature.vertices) {
      const int own = mesh.manifold_of(Face(std::array{vertex}));
      const Point<dim>& point = mesh.point(vertex);
      deformation.set(vertex,
                      own < 0 ? Point<dim>() : bodies_->geometry.project(own, point).point - point);
    }
  }
  if (any)
    spread<dim>(mesh, bodies_->geometry, std::move(deformation),
                [&](NodeId vertex) { return !mesh.pinned(vertex); });
}

template class Extension<2>;
template class Extension<3>;

}  // namespace curvale
