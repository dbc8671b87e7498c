#include "method/audit/volume_ledger.h"

#include "mesh/topology/queries.h"
#include "mesh/topology/sharing.h"
#include "method/audit/tuning.h"
#include "model/geometry/facet_sides.h"

namespace curvale {

template <int dim>
typename VolumeLedger<dim>::Balance VolumeLedger<dim>::measure(
    const Mesh<dim>& mesh, const Geometry<dim>& geometry) const {
  const std::vector<double> zeros(mesh.labels().entities.size());
  Balance sums{zeros, zeros, zeros};
  std::vector<Point<dim>> nodes;
  for (const Feature& feature : mesh.features()) {
    if (feature.manifold < 0 || feature.vertices.size() != dim) continue;
    const bool is_curved = !geometry.flat(feature.manifold);
    const bool keeps_volume = mesh.degree() > 1 && !mesh.has_images(feature.manifold) &&
                              !is_under_layer(mesh, Face(feature.vertices));
    for_each_side(
        mesh, Face(feature.vertices), [&](CellId cell, const std::array<NodeId, dim>& vertices) {
          if (!owns(mesh, cell)) return;
          const Corners<dim>& corners = mesh.corners(cell);
          LocalFace local{.size = dim};
          std::array<Point<dim>, dim> points;
          for (int k = 0; k < dim; ++k) {
            local.corners[k] =
                static_cast<int>(std::ranges::find(corners, vertices[k]) - corners.begin());
            points[k] = mesh.point(vertices[k]);
          }
          nodes.clear();
          for (const int i : mesh.element().nodes_on(local))
            nodes.push_back(mesh.point(mesh.nodes(cell)[i]));
          const int region = mesh.entity(cell);
          sums.volumes[region] += geometry.cone_volume(nodes, apex_);
          if (is_curved && (!keeps_volume || geometry.may_give_up_volume(feature.manifold))) {
            (keeps_volume ? sums.refining_slack : sums.slack)[region] +=
                audit_tuning.unsplit_wall_limit * norm(area_vector<dim>(points)) *
                longest_edge_at(mesh, feature.vertices[0]);
          }
        });
  }
  for (std::vector<double>* own : {&sums.volumes, &sums.slack, &sums.refining_slack})
    ranks_of(mesh).sum_each(*own);
  return sums;
}

template <int dim>
void VolumeLedger<dim>::open(const Mesh<dim>& mesh, const Geometry<dim>& geometry) {
  if (geometry.empty()) return;
  const std::vector<Feature>& features = mesh.features();
  apex_ = ranks_of(mesh)
              .choose(features.empty() ? std::nullopt
                                       : std::optional(mesh.point(features[0].vertices[0])))
              .value_or(Point<dim>());
  opening_ = measure(mesh, geometry);
}

template <int dim>
void VolumeLedger<dim>::close(const Mesh<dim>& mesh, const Geometry<dim>& geometry) {
  if (!opening_) return;
  const std::vector<double> closing = measure(mesh, geometry).volumes;
  const bool has_splits = ranks_of(mesh).any(has_splits_);
  changes_.resize(closing.size());
  allowed_changes_.resize(closing.size());
  for (std::size_t region = 0; region < closing.size(); ++region) {
    changes_[region] += closing[region] - opening_->volumes[region];
    allowed_changes_[region] =
        std::max(allowed_changes_[region],
                 opening_->slack[region] + (has_splits ? opening_->refining_slack[region] : 0));
  }
  opening_.reset();
}

template <int dim>
void VolumeLedger<dim>::check(const Mesh<dim>& mesh, Findings<dim>& findings) const {
  if (std::ranges::all_of(changes_, [](double change) { return change == 0; })) return;
  // The straight cells give a region's volume well enough for a ratio, and a place to name.
  std::vector<double> volumes(changes_.size());
  std::vector<std::optional<Point<dim>>> places(changes_.size());
  for (int c = 0; c < mesh.cell_capacity(); ++c) {
    const CellId cell{c};
    if (!mesh.alive(cell) || !owns(mesh, cell)) continue;
    volumes[mesh.entity(cell)] +=
        std::abs(determinant(straight_cell(mesh, cell))) / (dim == 2 ? 2 : 6);
    places[mesh.entity(cell)] = mesh.point(mesh.corners(cell)[0]);
  }
  ranks_of(mesh).sum_each(volumes);
  for (std::size_t region = 0; region < changes_.size(); ++region) {
    const std::optional<Point<dim>>& place = places[region];
    if (!place) continue;
    findings.note(Promise::volume, std::abs(changes_[region]) / volumes[region],
                  audit_tuning.exact_volume_limit + allowed_changes_[region] / volumes[region],
                  *place);
  }
}

template class VolumeLedger<2>;
template class VolumeLedger<3>;

}  // namespace curvale
