#include "adapt/cavity_plan.h"

#include <algorithm>

#include "mesh/queries.h"

namespace curvale {

template <int dim>
typename CavityPlan<dim>::Cells CavityPlan<dim>::around(const Face& face) const {
  Cells cells;
  const Mesh<dim>& mesh = proxy_->mesh();
  if (!is_new(face[face.size() - 1])) {
    const std::span<const CellId> star = mesh.cells_at(face[0]);
    SmallVector<CellId, 64> holders(star.size(), boost::container::default_init);
    std::size_t count = 0;
    for (const CellId cell : star) {
      holders[count] = cell;
      count += static_cast<std::size_t>(face.lies_in(mesh.corners(cell)));
    }
    for (const CellId cell : std::span(holders.data(), count)) {
      if (!is_removed(cell)) cells.push_back({mesh.corners(cell), mesh.entity(cell), cell});
    }
  }
  for (const Cell& cell : added_) {
    if (face.lies_in(cell.corners)) cells.push_back(cell);
  }
  return cells;
}

template <int dim>
template <class Visit>
void CavityPlan<dim>::for_each_feature_on(const Face& face, Visit&& visit) const {
  if (std::ranges::any_of(
          face, [&](NodeId vertex) { return proxy_vertex(vertex).manifold == no_manifold; }))
    return;
  proxy_->mesh().for_each_feature_on(face, [&](const Feature& feature) {
    if (removed_features_.empty() || !contains(removed_features_, Face(feature.vertices)))
      visit(feature);
  });
  for (const Feature& feature : added_features_) {
    if (face.lies_in(feature.vertices)) visit(feature);
  }
}

template <int dim>
std::vector<Feature> CavityPlan<dim>::features_on(const Face& face) const {
  std::vector<Feature> result;
  for_each_feature_on(face, [&](const Feature& feature) { result.push_back(feature); });
  return result;
}

template <int dim>
int CavityPlan<dim>::manifold_of(const Face& face) const {
  if (std::ranges::all_of(face, [&](NodeId vertex) { return proxy_vertex(vertex).border; }))
    return fixed_manifold;
  Binding binding;
  for_each_feature_on(face, [&](const Feature& feature) { binding.add(feature); });
  return !may_change_periodic_sides && proxy_->mesh().keeps_faces(binding.manifold)
             ? fixed_manifold
             : binding.manifold;
}

template <int dim>
void CavityPlan<dim>::replace(const std::vector<Feature>& old_features,
                              const std::vector<Feature>& new_features) {
  for (const Feature& feature : old_features) {
    const auto same = [&](const Feature& other) { return other.vertices == feature.vertices; };
    if (std::erase_if(added_features_, same) == 0) removed_features_.emplace_back(feature.vertices);
  }
  for (const Feature& feature : new_features) {
    if (std::erase(removed_features_, Face(feature.vertices)) == 0)
      added_features_.push_back(feature);
  }
}

template <int dim>
typename CavityPlan<dim>::Change& CavityPlan<dim>::change(NodeId vertex) {
  const auto found = std::ranges::find(changes_, vertex, &Change::vertex);
  if (found != changes_.end()) return *found;
  changed_filter_.set(index(vertex) % changed_filter_.size());
  return changes_.emplace_back(
      Change{vertex, is_new(vertex) ? ProxyVertex<dim>() : proxy_->proxy_vertex(vertex), {}});
}

template <int dim>
Point<dim> CavityPlan<dim>::offset(NodeId vertex) const {
  if (is_new(vertex)) return std::ranges::find(changes_, vertex, &Change::vertex)->offset;
  return proxy_->mesh().point(vertex) - proxy_->proxy_vertex(vertex).place;
}

template <int dim>
NodeId CavityPlan<dim>::add_vertex(const Face& face) {
  const Mesh<dim>& mesh = proxy_->mesh();
  Change middle{NodeId{first_new_ + new_vertices_++}, {}, {}};
  const double share = 1.0 / face.size();
  for (const NodeId vertex : face) {
    middle.proxy_vertex.place += share * proxy_vertex(vertex).place;
    middle.proxy_vertex.size += share * proxy_vertex(vertex).size;
    middle.offset += share * offset(vertex);
    if (mesh.has_metric())
      middle.proxy_vertex.metric += share * logarithm(proxy_vertex(vertex).metric);
  }
  if (mesh.has_metric()) middle.proxy_vertex.metric = exponential(middle.proxy_vertex.metric);
  middle.proxy_vertex.manifold = manifold_of(face);
  if (middle.proxy_vertex.manifold != no_manifold) {
    proxy_->snap_to_manifold(middle.proxy_vertex);
  } else if (face.size() == 2 && mesh.find_cell(face) != CellId::none) {
    middle.offset += edge_midpoint(mesh, face) - 0.5 * (mesh.point(face[0]) + mesh.point(face[1]));
  }
  change(middle.vertex) = middle;
  return middle.vertex;
}

template <int dim>
void CavityPlan<dim>::replace(const Cells& old_cells, const Cells& new_cells) {
  for (const Cell& cell : old_cells) {
    if (cell.id != CellId::none) {
      removed_.push_back(cell.id);
      removed_filter_.set(index(cell.id) % removed_filter_.size());
    } else {
      added_.erase(std::ranges::find(added_, cell.corners, &Cell::corners));
    }
  }
  for (const Cell& made : new_cells) {
    // A cell that an earlier operation removed is simply kept.
    const auto same = std::ranges::find_if(removed_, [&](CellId cell) {
      const Corners<dim>& old = proxy_->mesh().corners(cell);
      return std::ranges::all_of(made.corners,
                                 [&](NodeId vertex) { return contains(old, vertex); });
    });
    if (same != removed_.end()) {
      removed_.erase(same);
    } else {
      added_.push_back(made);
    }
  }
}

template <int dim>
void CavityPlan<dim>::relax_vertex(NodeId vertex) {
  ProxyVertex<dim>& own = change(vertex).proxy_vertex;
  SmallVector<typename LinearProxy<dim>::StarCell, 40> star;
  for (const Cell& cell : around(Face(std::array{vertex}))) {
    const Corners<dim> corners = starting_at(cell.corners, vertex);
    star.push_back({corners, proxy_corners(corners)});
  }
  proxy_->relax_vertex(own, {star.data(), star.size()});
}

template <int dim>
void CavityPlan<dim>::relax(int sweeps) {
  SmallVector<NodeId, 32> vertices;
  for (const Cell& cell : added_) {
    for (const NodeId vertex : cell.corners) {
      if (!contains(vertices, vertex) && proxy_vertex(vertex).manifold != fixed_manifold)
        vertices.push_back(vertex);
    }
  }
  // New vertices first: they are the furthest from their place.
  std::ranges::sort(vertices, std::greater());
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    for (const NodeId vertex : vertices) relax_vertex(vertex);
  }
}

template <int dim>
void CavityPlan<dim>::relax_new_vertices() {
  for (int k = 0; k < new_vertices_; ++k) relax_vertex(NodeId{first_new_ + k});
}

template <int dim>
double CavityPlan<dim>::worst_old_energy() const {
  double worst = 0;
  for (const CellId cell : removed_) worst = std::max(worst, energy(proxy_->mesh().corners(cell)));
  return worst;
}

template <int dim>
double CavityPlan<dim>::longest_new_edge() const {
  double longest = 0;
  for (const Cell& cell : added_) {
    const auto ends = proxy_corners(cell.corners);
    for (int b = 1; b <= dim; ++b) {
      for (int a = 0; a < b; ++a) longest = std::max(longest, squared_length(*ends[a], *ends[b]));
    }
  }
  return std::sqrt(longest);
}

template <int dim>
double CavityPlan<dim>::gain() const {
  double sum = 0;
  for (const CellId cell : removed_) sum += proxy_->cost(cell);
  for (const Cell& cell : added_) sum -= cost(cell.corners);
  for (const Change& change : changes_) {
    if (is_new(change.vertex)) continue;
    for (const CellId cell : proxy_->mesh().cells_at(change.vertex)) {
      // A cell is counted at the first of its changed vertices.
      const Corners<dim>& corners = proxy_->mesh().corners(cell);
      const auto proxy_vertices = proxy_corners(corners);
      const auto is_earlier = [&](const ProxyVertex<dim>* proxy_vertex) {
        return std::less_equal<>()(&changes_.front().proxy_vertex, proxy_vertex) &&
               std::less<>()(proxy_vertex, &change.proxy_vertex);
      };
      if (!is_removed(cell) && std::ranges::none_of(proxy_vertices, is_earlier))
        sum += proxy_->cost(cell) - proxy_->cost(corners, proxy_vertices);
    }
  }
  return sum;
}

template <int dim>
Proposal<dim> CavityPlan<dim>::proposal() const {
  Proposal<dim> result{.old_cells = {removed_.begin(), removed_.end()},
                       .old_features = removed_features_,
                       .new_features = added_features_};
  for (const Cell& cell : added_) {
    result.new_cells.push_back(cell.corners);
    result.entities.push_back(cell.entity);
  }
  for (const Change& change : changes_) {
    if (!is_new(change.vertex)) continue;
    result.new_vertices.push_back(change.proxy_vertex.place + change.offset);
    if (proxy_->mesh().has_metric()) result.new_metrics.push_back(change.proxy_vertex.metric);
  }
  if (!periodic_edges.empty()) match_periodic_sides(result);
  return result;
}

template <int dim>
void CavityPlan<dim>::match_periodic_sides(Proposal<dim>& proposal) const {
  const Mesh<dim>& mesh = proxy_->mesh();
  // Each has been relaxed alone, so none of those places would suit the others.
  for (int k = 0; k < new_vertices_; ++k)
    proposal.new_vertices[k] = edge_midpoint(mesh, Face(periodic_edges[k].vertices));
  const auto place = [&](NodeId vertex) {
    return is_new(vertex) ? proposal.new_vertices[index(vertex) - first_new_] : mesh.point(vertex);
  };
  proposal.copies = facet_copies<dim>(mesh, periodic_edges, added_features_, place);
}

template <int dim>
std::vector<NodeId> CavityPlan<dim>::footprint() const {
  std::vector<NodeId> vertices;
  for (const CellId cell : removed_) {
    for (const NodeId vertex : proxy_->mesh().corners(cell)) vertices.push_back(vertex);
  }
  for (const Change& change : changes_) {
    if (!is_new(change.vertex)) vertices.push_back(change.vertex);
  }
  sort_unique(vertices);
  return vertices;
}

template <int dim>
Replacement CavityPlan<dim>::commit(Mesh<dim>& mesh, LinearProxy<dim>& proxy,
                                    const Patch<dim>& patch) const {
  std::vector<NodeId> gone;
  for (const PeriodicImage<dim>& edge : periodic_edges) {
    std::ranges::copy_if(edge.vertices, std::back_inserter(gone),
                         [&](NodeId end) { return around(Face(std::array{end})).empty(); });
  }
  Replacement done = commit_cavity(mesh, proposal(), patch);
  std::vector<std::pair<NodeId, ProxyVertex<dim>>> proxy_vertices;
  std::vector<NodeId> made;
  for (const Change& change : changes_) {
    NodeId vertex = change.vertex;
    // A vertex of the new cells goes by its name there. Any other is old, unless it is gone.
    bool found = false;
    for (std::size_t c = 0; c < added_.size() && !found; ++c) {
      const auto k =
          std::ranges::find(added_[c].corners, change.vertex) - added_[c].corners.begin();
      found = k <= dim;
      if (found) vertex = mesh.corners(done.cells[c])[k];
    }
    if (is_new(change.vertex)) made.push_back(vertex);
    if (found || !is_new(vertex)) proxy_vertices.emplace_back(vertex, change.proxy_vertex);
  }
  if (!periodic_edges.empty()) proxy.periodic->replace(periodic_edges, made, gone);
  proxy.set_vertices(proxy_vertices);
  // Those round the new and the moved vertices are up to date.
  std::vector<CellId> others = done.cells;
  std::erase_if(others, [&](CellId cell) {
    return std::ranges::any_of(proxy_vertices, [&](const auto& changed) {
      return contains(mesh.corners(cell), changed.first);
    });
  });
  proxy.update_costs(others);
  return done;
}

template class CavityPlan<2>;
template class CavityPlan<3>;

}  // namespace curvale
