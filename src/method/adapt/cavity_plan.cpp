#include "method/adapt/cavity_plan.h"

#include <numeric>

#include "mesh/topology/queries.h"

namespace curvale {

template <int dim>
typename CavityPlan<dim>::Cells CavityPlan<dim>::around(const Face& face) const {
  Cells cells;
  const Mesh<dim>& mesh = proxy_->mesh();
  const NodeId last = face[face.size() - 1];
  // This tests all but the first vertex, which the loops below account for.
  const auto holds = [&](const Corners<dim>& corners) {
    return face.size() <= 2 ? contains(corners, last) : face.lies_in(corners);
  };
  if (!is_new(last)) {
    const std::span<const CellId> star = mesh.cells_at(face[0]);
    SmallVector<CellId, 64> holders(star.size(), boost::container::default_init);
    std::size_t count = 0;
    for (const CellId cell : star) {
      holders[count] = cell;
      count += static_cast<std::size_t>(holds(mesh.corners(cell)));
    }
    for (const CellId cell : std::span(holders.data(), count)) {
      if (!is_removed(cell)) cells.push_back({mesh.corners(cell), mesh.entity(cell), cell});
    }
  }
  for (const Cell& cell : added_) {
    if (holds(cell.corners) && contains(cell.corners, face[0])) cells.push_back(cell);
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
  if (face.size() == 2 && proxy_vertex(face[0]).manifold == fixed_manifold &&
      proxy_->is_fixed_edge(face[0], face[1]))
    return fixed_manifold;
  Binding binding;
  for_each_feature_on(face, [&](const Feature& feature) { binding.add(feature); });
  return !may_change_images && proxy_->mesh().keeps_faces(binding.manifold) ? fixed_manifold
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
  if (!changes_.empty() && changes_[change_for(vertex)].vertex == vertex)
    return changes_[change_for(vertex)];
  if (!is_new(vertex)) old_vertex_ = vertex;
  std::uint8_t& slot = change_table_[slot_of(vertex)];
  const bool is_taken =
      !changes_.empty() && (slot != 0 || slot_of(changes_[0].vertex) == slot_of(vertex));
  slot = is_taken ? shared_slot : std::min<std::size_t>(changes_.size(), shared_slot);
  return changes_.emplace_back(
      Change{vertex, is_new(vertex) ? ProxyVertex<dim>() : proxy_->proxy_vertex(vertex), {}});
}

template <int dim>
std::size_t CavityPlan<dim>::search_changes(NodeId vertex) const {
  const auto found = std::ranges::find(changes_, vertex, &Change::vertex);
  return found != changes_.end() ? found - changes_.begin() : 0;
}

template <int dim>
NodeId CavityPlan<dim>::add_vertex(const Face& face) {
  const Mesh<dim>& mesh = proxy_->mesh();
  Change middle{NodeId{first_new_ + new_vertices_++}, {}, {}};
  const double fraction = 1.0 / face.size();
  for (const NodeId vertex : face) {
    middle.proxy_vertex.position += fraction * proxy_vertex(vertex).position;
    middle.proxy_vertex.size += fraction * proxy_vertex(vertex).size;
    middle.offset +=
        fraction * (is_new(vertex) ? changes_[change_for(vertex)].offset
                                   : mesh.point(vertex) - proxy_->proxy_vertex(vertex).position);
    if (mesh.has_metric())
      middle.proxy_vertex.metric += fraction * logarithm(proxy_vertex(vertex).metric);
  }
  if (mesh.has_metric()) middle.proxy_vertex.metric = exponential(middle.proxy_vertex.metric);
  middle.proxy_vertex.manifold = manifold_of(face);
  if (middle.proxy_vertex.manifold != no_manifold) {
    proxy_->snap_to_manifold(middle.proxy_vertex);
  } else if (face.size() == 2 && mesh.find_cell(face) != CellId::none) {
    middle.offset += edge_midpoint(mesh, face) - 0.5 * (mesh.point(face[0]) + mesh.point(face[1]));
  }
  if (!is_new(face[0])) old_vertex_ = face[0];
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
    if (is_new(std::ranges::max(made.corners))) {
      added_.push_back(made);
      continue;
    }
    // A cell that an earlier operation removed is simply kept.
    const auto same = std::ranges::find_if(removed_, [&](CellId cell) {
      const Corners<dim>& old = proxy_->mesh().corners(cell);
      int shared = 0;
      for (const NodeId vertex : made.corners) shared += static_cast<int>(contains(old, vertex));
      return shared == dim + 1;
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
  const Mesh<dim>& mesh = proxy_->mesh();
  const auto old_cells = is_new(vertex) ? std::span<const CellId>() : mesh.cells_at(vertex);
  SmallVector<ProxyCell, 128> star(old_cells.size() + added_.size(),
                                   boost::container::default_init);
  // A cell that does not belong is overwritten by the next, which avoids a branch.
  std::size_t count = 0;
  for (const CellId cell : old_cells) {
    star[count].corners = mesh.corners(cell);
    count += static_cast<std::size_t>(!is_removed(cell));
  }
  for (const Cell& cell : added_) {
    star[count].corners = cell.corners;
    count += static_cast<std::size_t>(contains(cell.corners, vertex));
  }
  for (auto& [corners, vertices] : std::span(star.data(), count)) {
    corners = starting_at(corners, vertex);
    vertices[0] = &own;
    for (int k = 1; k <= dim; ++k) vertices[k] = &proxy_vertex(corners[k]);
  }
  proxy_->relax_vertex(own, {star.data(), count});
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
  // New vertices go first, since they are the furthest from their best positions.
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
double CavityPlan<dim>::old_cost() const {
  double sum = 0;
  for (const CellId cell : removed_) sum += proxy_->cost(cell) + tuning<dim>.typical_cost;
  return sum;
}

template <int dim>
double CavityPlan<dim>::longest_edge_of(const Corners<dim>& corners) const {
  const auto ends = proxy_corners(corners);
  double longest = 0;
  for (int b = 1; b <= dim; ++b) {
    for (int a = 0; a < b; ++a) {
      const double square = has_metric() ? squared_length(*ends[a], *ends[b])
                                         : squared_norm(ends[a]->position - ends[b]->position) /
                                               power<2>((ends[a]->size + ends[b]->size) / 2);
      longest = std::max(longest, square);
    }
  }
  return std::sqrt(longest);
}

template <int dim>
double CavityPlan<dim>::longest_new_edge() const {
  double longest = 0;
  for (const Cell& cell : added_) longest = std::max(longest, longest_edge_of(cell.corners));
  return longest;
}

template <int dim>
bool CavityPlan<dim>::makes_long_edge() const {
  // The smoothing may lengthen an edge a little more.
  double limit = std::sqrt(free_band);
  for (const CellId cell : removed_)
    limit = std::max(limit, longest_edge_of(proxy_->mesh().corners(cell)));
  return longest_new_edge() > limit;
}

template <int dim>
double CavityPlan<dim>::total_cost(std::span<const ProxyCell> cells) const {
  SmallVector<double, 256> costs(cells.size(), boost::container::default_init);
  proxy_->find_costs(cells, {costs.data(), costs.size()});
  return std::accumulate(costs.begin(), costs.end(), 0.0);
}

template <int dim>
double CavityPlan<dim>::total_cost(const Cells& cells) const {
  double sum = 0;
  SmallVector<ProxyCell, 32> changed;
  for (const Cell& cell : cells) {
    if (changes_.empty() && cell.id != CellId::none) {
      sum += proxy_->cost(cell.id);
    } else {
      changed.push_back({cell.corners, proxy_corners(cell.corners)});
    }
  }
  return changed.empty() ? sum : sum + total_cost({changed.data(), changed.size()});
}

template <int dim>
double CavityPlan<dim>::gain() const {
  const Mesh<dim>& mesh = proxy_->mesh();
  std::size_t max_count = added_.size();
  for (const Change& change : changes_)
    max_count += is_new(change.vertex) ? 0 : mesh.cells_at(change.vertex).size();
  SmallVector<ProxyCell, 512> cells(max_count, boost::container::default_init);
  std::size_t count = 0;
  double before = 0;
  for (const CellId cell : removed_) before += proxy_->cost(cell);
  for (const Cell& cell : added_) cells[count++].corners = cell.corners;
  for (const Change& change : changes_) {
    if (is_new(change.vertex)) continue;
    for (const CellId cell : mesh.cells_at(change.vertex)) {
      // A cell is counted once, at the changed vertex with the lowest id.
      int skips = static_cast<int>(is_removed(cell));
      for (const NodeId vertex : mesh.corners(cell))
        skips += static_cast<int>(vertex < change.vertex) &
                 static_cast<int>(changes_[change_for(vertex)].vertex == vertex);
      cells[count].corners = mesh.corners(cell);
      count += static_cast<std::size_t>(skips == 0);
      before += static_cast<int>(skips == 0) * proxy_->cost(cell);
    }
  }
  for (auto& [corners, vertices] : std::span(cells.data(), count))
    vertices = proxy_corners(corners);
  return before - total_cost({cells.data(), count});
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
    result.new_vertices.push_back(change.proxy_vertex.position + change.offset);
    if (proxy_->mesh().has_metric()) result.new_metrics.push_back(change.proxy_vertex.metric);
  }
  if (edge_images.empty()) return result;

  // Each image's new vertex was relaxed alone, so none of those positions would suit the others.
  const Mesh<dim>& mesh = proxy_->mesh();
  for (int k = 0; k < new_vertices_; ++k)
    result.new_vertices[k] = edge_midpoint(mesh, Face(edge_images[k].vertices));
  result.copies = facet_copies<dim>(mesh, edge_images, added_features_, [&](NodeId vertex) {
    return is_new(vertex) ? result.new_vertices[index(vertex) - first_new_] : mesh.point(vertex);
  });
  return result;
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
  for (const FaceImage<dim>& edge : edge_images) {
    std::ranges::copy_if(edge.vertices, std::back_inserter(gone),
                         [&](NodeId end) { return around(Face(std::array{end})).empty(); });
  }
  Replacement done = commit_cavity(mesh, proposal(), patch);
  std::vector<std::pair<NodeId, ProxyVertex<dim>>> vertices;
  std::vector<NodeId> made;
  for (const Change& change : changes_) {
    NodeId vertex = change.vertex;
    // A vertex of the new cells takes its id from them. Any other is old, or no longer exists.
    bool found = false;
    for (std::size_t c = 0; c < added_.size() && !found; ++c) {
      const auto k =
          std::ranges::find(added_[c].corners, change.vertex) - added_[c].corners.begin();
      found = k <= dim;
      if (found) vertex = mesh.corners(done.cells[c])[k];
    }
    if (is_new(change.vertex)) made.push_back(vertex);
    if (found || !is_new(vertex)) vertices.emplace_back(vertex, change.proxy_vertex);
  }
  if (!edge_images.empty()) proxy.images->replace(edge_images, made, gone);
  proxy.set_vertices(vertices);
  // The costs around the new and the moved vertices are already up to date.
  std::vector<CellId> others = done.cells;
  std::erase_if(others, [&](CellId cell) {
    return std::ranges::any_of(
        vertices, [&](const auto& changed) { return contains(mesh.corners(cell), changed.first); });
  });
  proxy.update_costs(others);
  return done;
}

template class CavityPlan<2>;
template class CavityPlan<3>;

}  // namespace curvale
