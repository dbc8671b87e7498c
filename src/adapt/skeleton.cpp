#include "adapt/skeleton.h"

#include <algorithm>

#include "adapt/tuning.h"
#include "mesh/queries.h"

namespace curvale {

template <int dim>
Skeleton<dim>::Skeleton(const Mesh<dim>& mesh, const Geometry<dim>& geometry,
                        const IdVector<NodeId, double>& sizes)
    : mesh_(&mesh), geometry_(&geometry), sized_(sizes.size() > 0), sites_(mesh.node_capacity()) {
  for (const NodeId vertex : mesh.vertices()) {
    Site<dim>& site = sites_[vertex] = {mesh.point(vertex), sized_ ? sizes[vertex] : 0,
                                        mesh.manifold_of(Face(std::array{vertex}))};
    if (site.manifold == no_manifold && mesh.pinned(vertex)) site.manifold = fixed_manifold;
    settle(site);
  }
  find_bulges();
  relax();
  update_costs(mesh.cells());
}

template <int dim>
void Skeleton<dim>::settle(Site<dim>& site) const {
  if (site.manifold < 0) return;
  const Foot<dim> foot = geometry_->project(site.manifold, site.place);
  site.place = foot.point;
  site.freedom = {(*geometry_)[site.manifold].curve ? Freedom<dim>::along : Freedom<dim>::across,
                  foot.direction};
}

template <int dim>
void Skeleton<dim>::find_bulges() {
  for (const Feature& feature : mesh_->features()) {
    // A sliding edge is left straight, as the edges that might replace it are.
    if (feature.manifold != fixed_manifold) continue;
    for_each_face(feature.vertices, 2, 2, [&](const Face& edge) {
      Site<dim>& a = sites_[edge[0]];
      Site<dim>& b = sites_[edge[1]];
      const Point<dim> bulge = edge_midpoint(*mesh_, edge) - 0.5 * (a.place + b.place);
      if (squared_norm(bulge) < 1e-5 * squared_norm(a.place - b.place)) return;
      // This shift of both ends gives the mean Jacobian of the cell with a parabolic edge.
      bulges_[edge] = 4.0 / (dim + 1) * bulge;
      a.bent = b.bent = true;
    });
  }
}

template <int dim>
void Skeleton<dim>::relax() {
  std::vector<NodeId> vertices = mesh_->vertices();
  std::erase_if(vertices, [&](NodeId vertex) { return sites_[vertex].manifold == fixed_manifold; });
  std::vector<Simplex<dim>> star;
  for (int sweep = 0; sweep < 4; ++sweep) {
    for (const NodeId vertex : vertices) {
      star.clear();
      for (const CellId cell : mesh_->cells_at(vertex)) {
        const Corners<dim> corners = starting_at(mesh_->corners(cell), vertex);
        star.push_back(shape(corners, sites_of(corners)));
      }
      sites_[vertex].place += newton_shift<dim>(star, sites_[vertex].freedom);
      if (sweep % 2 == 1) settle(sites_[vertex]);
    }
  }
}

template <int dim>
typename Skeleton<dim>::Sites Skeleton<dim>::sites_of(const Corners<dim>& corners) const {
  Sites sites;
  for (int k = 0; k <= dim; ++k) sites[k] = &sites_[corners[k]];
  return sites;
}

template <int dim>
void Skeleton<dim>::add_bulges(const Corners<dim>& corners, const Sites& sites,
                               Simplex<dim>& simplex) const {
  for (int b = 1; b <= dim; ++b) {
    for (int a = 0; a < b; ++a) {
      if (!sites[a]->bent || !sites[b]->bent) continue;
      const auto bulge = bulges_.find({corners[a], corners[b]});
      if (bulge == bulges_.end()) continue;
      simplex[a] += bulge->second;
      simplex[b] += bulge->second;
    }
  }
}

template <int dim>
double Skeleton<dim>::cost(const Corners<dim>& corners, const Sites& sites) const {
  const double energy = straight_energy<dim>(shape(corners, sites));
  const double shape_cost = power<cost_power>(energy) - tuning<dim>.typical_cost;
  return sized_ && energy < flat_energy ? shape_cost + size_penalty(corners, sites) : shape_cost;
}

template <int dim>
double Skeleton<dim>::size_penalty(const Corners<dim>& corners, const Sites& sites) const {
  // Steep for single edges, from a little inside the tolerance; gentle for the cell as a whole.
  constexpr double band = (size_tolerance - 0.1) * (size_tolerance - 0.1);
  constexpr double edge_weight = 20;
  double penalty = 0;
  double mean = 0;
  for (int b = 1; b <= dim; ++b) {
    for (int a = 0; a < b; ++a) {
      const double square = 4 * squared_norm(sites[a]->place - sites[b]->place) /
                            power<2>(sites[a]->size + sites[b]->size);
      mean += square * (2.0 / (dim * (dim + 1)));
      if (square < band && square * band > 1) continue;
      const bool held =
          sites[a]->manifold == fixed_manifold && sites[b]->manifold == fixed_manifold;
      if (held && mesh_->manifold_of({corners[a], corners[b]}) == fixed_manifold) continue;
      penalty += edge_weight * power<2>(std::log(std::max(square, 1 / square) / band));
    }
  }
  return penalty + tuning<dim>.size_weight * (mean + 1 / mean - 2);
}

template <int dim>
void Skeleton<dim>::set_sites(std::span<const std::pair<NodeId, Site<dim>>> sites) {
  sites_.grow(mesh_->node_capacity());
  for (const auto& [vertex, site] : sites) sites_[vertex] = site;
  for (const auto& [vertex, site] : sites) update_costs(mesh_->cells_at(vertex));
}

template <int dim>
void Skeleton<dim>::update_costs(std::span<const CellId> cells) {
  costs_.grow(mesh_->cell_capacity());
  for (const CellId cell : cells)
    costs_[cell] = cost(mesh_->corners(cell), sites_of(mesh_->corners(cell)));
}

template class Skeleton<2>;
template class Skeleton<3>;

}  // namespace curvale
