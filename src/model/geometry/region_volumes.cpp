#include "model/geometry/region_volumes.h"

#include "mesh/topology/sharing.h"
#include "model/geometry/tuning.h"

namespace curvale {
namespace {

template <int dim>
Point<dim> area_of_nodes(const Lattice& lattice, const std::function<Point<dim>(int)>& node) {
  std::array<Point<dim>, dim> corners;
  for (int k = 0; k < dim; ++k) corners[k] = node(lattice.corner(k));
  return area_vector<dim>(corners);
}

int position_in(std::span<const int> sorted, int value) {
  return static_cast<int>(std::ranges::lower_bound(sorted, value) - sorted.begin());
}

/// Solves by Gauss-Seidel, which copes with the singular matrix of regions that only have each
/// other.
std::vector<double> relaxed_solution(const Matrix& matrix, std::vector<double> residuals,
                                     double tolerance) {
  std::vector<double> solution(residuals.size());
  bool has_changed = true;
  for (int sweep = 0; sweep < geometry_tuning.volume_sweeps && std::exchange(has_changed, false);
       ++sweep) {
    for (int s = 0; s < matrix.rows(); ++s) {
      if (!(matrix(s, s) > 0) || std::abs(residuals[s]) <= tolerance) continue;
      const double change = residuals[s] / matrix(s, s);
      solution[s] += change;
      for (int r = 0; r < matrix.rows(); ++r) residuals[r] -= matrix(r, s) * change;
      has_changed = true;
    }
  }
  return solution;
}

/// Returns the facets of walls that have a node which has moved, less those of curved walls that
/// are wholly lined, whose volume is not kept. A layer that only ends on a wall takes area from the
/// facets beside it, so its own count as well.
template <int dim>
std::vector<const Feature*> moved_facets(const Mesh<dim>& mesh, const Geometry<dim>& geometry,
                                         const std::function<bool(NodeId)>& has_moved) {
  std::vector<const Feature*> moved;
  std::vector<double> counts(geometry.size());
  for (const Feature& feature : mesh.features()) {
    if (feature.manifold < 0 || feature.vertices.size() != dim ||
        std::ranges::none_of(mesh.nodes_on(feature.vertices), has_moved))
      continue;
    moved.push_back(&feature);
    if (geometry.flat(feature.manifold) || !is_under_layer(mesh, Face(feature.vertices)))
      counts[feature.manifold] = 1;
  }
  ranks_of(mesh).max_each(counts);
  std::erase_if(moved, [&](const Feature* facet) { return counts[facet->manifold] == 0; });
  return moved;
}

}  // namespace

template <int dim>
void VolumeKeeper<dim>::add_old(int region, std::span<const Point<dim>> nodes) {
  old_volumes_[region] += geometry_.cone_volume(nodes, apex_);
  const Lattice& lattice = mesh_.element().basis(dim - 1).lattice();
  const double area = norm(area_of_nodes<dim>(lattice, [&](int i) { return nodes[i]; }));
  round_off_ += std::numeric_limits<double>::epsilon() * area *
                (norm(nodes[0]) + norm(nodes[0] - apex_) + norm(nodes.back() - nodes[0]));
}

template <int dim>
void VolumeKeeper<dim>::add_new(NewFacet facet, std::span<const Point<dim>> points,
                                const std::function<bool(int, int)>& may_move) {
  const Lattice& lattice = mesh_.element().basis(dim - 1).lattice();
  const Point<dim> normal =
      unit(area_of_nodes<dim>(lattice, [&](int i) { return points[facet.nodes[i]]; }));
  const Point<dim>& origin = points[facet.nodes[0]];
  const double noise = geometry_tuning.round_off * norm(origin) +
                       geometry_tuning.flat_tolerance * norm(points[facet.nodes.back()] - origin);
  // A flat part of a wall stays flat.
  facet.is_rigid |= std::ranges::all_of(
      facet.nodes, [&](int node) { return std::abs(dot(points[node] - origin, normal)) <= noise; });
  const int support = std::min(dim, lattice.degree());
  for (int i = 0; i < lattice.size() && can_adjust(facet.manifold) && !facet.is_rigid; ++i) {
    if (lattice.support(i) != support) continue;
    // The nodes move as a bubble function, whose peak is one.
    double height = 1;
    std::vector<int> corners;
    for (int k = 0; k < dim; ++k) {
      if (lattice[i][k] == 0) continue;
      height *= support * lattice.point(i)[k];
      corners.push_back(k);
    }
    if (support == dim || may_move(corners[0], corners[1]))
      directions_[facet.nodes[i]][facet.region] += height * normal;
  }
  facets_.push_back(std::move(facet));
}

template <int dim>
std::vector<int> VolumeKeeper<dim>::regions() const {
  std::vector<double> is_touched(mesh_.labels().entities.size());
  for (const auto& [region, volume] : old_volumes_) is_touched[region] = 1;
  ranks_.max_each(is_touched);
  std::vector<int> touched;
  for (int region = 0; region < std::ssize(is_touched); ++region) {
    if (is_touched[region] > 0) touched.push_back(region);
  }
  return touched;
}

template <int dim>
std::vector<double> VolumeKeeper<dim>::deficits(std::span<const int> regions,
                                                std::span<const Point<dim>> points) const {
  std::vector<double> sums(regions.size());
  for (const auto& [region, volume] : old_volumes_) sums[position_in(regions, region)] = volume;
  std::vector<Point<dim>> nodes;
  for (const NewFacet& facet : facets_) {
    if (!facet.is_counted) continue;
    nodes.clear();
    for (const int node : facet.nodes) nodes.push_back(points[node]);
    sums[position_in(regions, facet.region)] -= geometry_.cone_volume(nodes, apex_);
  }
  ranks_.sum_each(sums);
  return sums;
}

/// Returns about how the volume of each region (row) grows as the nodes of each (column) move.
template <int dim>
Matrix VolumeKeeper<dim>::sensitivities(std::span<const int> regions,
                                        std::span<const Point<dim>> points) const {
  const int count = static_cast<int>(regions.size());
  const Lattice& lattice = mesh_.element().basis(dim - 1).lattice();
  Matrix matrix(count, count);
  for (const NewFacet& facet : facets_) {
    const Point<dim> area =
        area_of_nodes<dim>(lattice, [&](int i) { return points[facet.nodes[i]]; });
    for (int i = 0; i < lattice.size() && facet.is_counted; ++i) {
      const auto found = directions_.find(facet.nodes[i]);
      if (found == directions_.end()) continue;
      for (const auto& [region, direction] : found->second)
        matrix(position_in(regions, facet.region), position_in(regions, region)) +=
            geometry_.basis_means()[i] * dot(area, direction);
    }
  }
  ranks_.sum_each({matrix.row(0), static_cast<std::size_t>(count) * matrix.stride()});
  return matrix;
}

template <int dim>
bool VolumeKeeper<dim>::restore(std::span<Point<dim>> points) const {
  const auto is_curved = [&](const NewFacet& facet) {
    return can_adjust(facet.manifold) && !facet.is_rigid;
  };
  if (!ranks_.any(std::ranges::any_of(facets_, is_curved))) return true;
  const std::vector<int> touched = regions();
  const Matrix matrix = sensitivities(touched, points);
  const double round_off = ranks_.sum(round_off_);
  std::map<int, Point<dim>> starts;
  for (const auto& [node, directions] : directions_) starts[node] = points[node];
  for (int iteration = 0;; ++iteration) {
    const std::vector<double> missing = deficits(touched, points);
    const double worst =
        std::abs(std::ranges::max(missing, {}, [](double v) { return std::abs(v); }));
    if (worst <= round_off || iteration == geometry_tuning.max_volume_iterations) {
      if (worst <= geometry_tuning.volume_slack * round_off) return true;
      for (const auto& [node, start] : starts) points[node] = start;
      return false;
    }
    const std::vector<double> amounts = relaxed_solution(matrix, missing, round_off);
    for (const auto& [node, directions] : directions_) {
      for (const auto& [region, direction] : directions)
        points[node] += amounts[position_in(touched, region)] * direction;
    }
  }
}

template <int dim>
bool keep_region_volumes(Mesh<dim>& mesh, const Geometry<dim>& geometry,
                         const NodePoints<dim>& starts) {
  if (mesh.degree() == 1 || geometry.empty()) return true;
  const auto has_moved = [&](NodeId node) { return starts[node] != mesh.point(node); };
  const std::vector<const Feature*> moved = moved_facets(mesh, geometry, has_moved);
  const Ranks& ranks = ranks_of(mesh);
  const std::optional<Point<dim>> apex =
      ranks.choose(moved.empty() ? std::nullopt : std::optional(starts[moved[0]->vertices[0]]));
  if (!apex) return true;

  VolumeKeeper<dim> keeper(mesh, geometry, *apex, ranks);
  for (const Feature* feature : moved) {
    for_each_side(
        mesh, Face(feature->vertices), [&](CellId cell, const std::array<NodeId, dim>& corners) {
          std::vector<int> nodes;
          std::vector<Point<dim>> before;
          for (const NodeId node : mesh.nodes_on(corners)) {
            nodes.push_back(index(node));
            before.push_back(starts[node]);
          }
          if (owns(mesh, cell)) keeper.add_old(mesh.entity(cell), before);
          keeper.add_new({.region = mesh.entity(cell),
                          .manifold = feature->manifold,
                          .nodes = std::move(nodes),
                          .is_counted = owns(mesh, cell),
                          .is_rigid = is_under_layer(mesh, Face(feature->vertices))},
                         mesh.points().values(), [&](int a, int b) {
                           return (has_moved(corners[a]) || has_moved(corners[b])) &&
                                  mesh.manifold_of({corners[a], corners[b]}) == feature->manifold;
                         });
        });
  }
  const bool is_kept = keeper.restore(mesh.points().values());
  update_ghost_points(mesh);
  return is_kept;
}

template class VolumeKeeper<2>;
template class VolumeKeeper<3>;
CURVALE_INSTANTIATE(keep_region_volumes);

}  // namespace curvale
