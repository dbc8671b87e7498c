#include "method/adapt/cavity.h"

#include <memory_resource>
#include <optional>

#include "mesh/topology/sharing.h"
#include "method/adapt/straight_cost.h"
#include "method/smooth/optimise_patch.h"
#include "model/geometry/region_volumes.h"
#include "model/geometry/tuning.h"
#include "model/geometry/wall_deviations.h"
#include "model/sizing/edge_bend.h"

namespace curvale {
namespace {

/// Facets, each with the entity of the cell that it bounds.
using Rim = std::vector<std::pair<int, Facet>>;

/// Returns the sorted facets that bound the cells of each entity, except those in `skipped`.
/// Returns nothing if two cells overlap at a facet.
template <int dim>
std::optional<Rim> rim_of(const std::vector<Corners<dim>>& cells, const std::vector<int>& entities,
                          const std::vector<Face>& skipped) {
  Rim facets;
  facets.reserve(cells.size() * (dim + 1));
  for (std::size_t c = 0; c < cells.size(); ++c) {
    for (int k = 0; k <= dim; ++k) facets.emplace_back(entities[c], facet_opposite(cells[c], k));
  }
  std::ranges::sort(facets);
  if (std::ranges::adjacent_find(facets) != facets.end()) return std::nullopt;
  Rim rim;
  rim.reserve(facets.size());
  for (const auto& [entity, facet] : facets) {
    if (!rim.empty() && rim.back().first == entity && rim.back().second.face == facet.face) {
      rim.pop_back();
    } else if (!contains(skipped, facet.face)) {
      rim.emplace_back(entity, facet);
    }
  }
  return rim;
}

template <int dim>
class CavityBuilder {
 public:
  CavityBuilder(const Mesh<dim>& mesh, const Geometry<dim>& geometry, const Proposal<dim>& proposal,
                Patch<dim>& patch)
      : mesh_(mesh),
        geometry_(geometry),
        proposal_(proposal),
        patch_(patch),
        points_(mesh.element().size()) {}

  Refusal build() {
    const std::optional<Rim> rim = common_rim();
    if (!rim) return &Refusals::rim_changed;
    patch_.width = mesh_.element().size();
    const bool is_plain =
        mesh_.degree() == 1 && proposal_.old_features.empty() && proposal_.new_features.empty();
    const Refusal refusal = is_plain ? build_from_vertices(*rim) : build_from_faces(*rim);
    if (refusal != nullptr) return refusal;
    if (mesh_.has_metric()) add_metrics();
    for (const FacetCopy<dim>& copy : proposal_.copies) {
      const std::vector<int> from = nodes_on(copy.from);
      const std::vector<int> to = nodes_on(copy.to);
      if (from.empty() || to.empty()) return &Refusals::feature_lost;
      for (std::size_t i = 0; i < to.size(); ++i) {
        if (patch_.origins[to[i]] == NodeId::none)
          patch_.set_point(to[i], copy.image + copy.turn * (patch_.point(from[i]) - copy.origin));
      }
    }
    return fits_geometry() ? nullptr : &Refusals::off_geometry;
  }

 private:
  /// Builds straight-sided cells. If they are valid and fill the same rim, they cannot repeat a
  /// face of the mesh, so only their vertices need to be examined.
  Refusal build_from_vertices(const Rim& rim) {
    if (loses_feature()) return &Refusals::feature_lost;
    std::vector<NodeId> vertices;
    patch_.cell_nodes.resize(proposal_.new_cells.size() * patch_.width);
    for (std::size_t c = 0; c < proposal_.new_cells.size(); ++c) {
      for (int k = 0; k <= dim; ++k) {
        const NodeId vertex = proposal_.new_cells[c][k];
        const int number = static_cast<int>(std::ranges::find(vertices, vertex) - vertices.begin());
        patch_.cell_nodes[c * patch_.width + mesh_.element().lattice().corner(k)] = number;
        if (number < std::ssize(vertices)) continue;
        vertices.push_back(vertex);
        if (index(vertex) >= mesh_.node_capacity()) {
          create_vertex(vertex, no_manifold);
          continue;
        }
        const bool on_rim = std::ranges::any_of(
            rim, [&](const auto& entry) { return contains(entry.second.face, vertex); });
        patch_.add_node(mesh_.point(vertex), vertex, !on_rim && !mesh_.pinned(vertex));
      }
    }
    return nullptr;
  }

  bool loses_feature() const {
    bool lost = false;
    for (const CellId cell : proposal_.old_cells) {
      Face pinned;
      for (const NodeId vertex : mesh_.corners(cell)) {
        if (mesh_.pinned(vertex)) pinned.insert(vertex);
      }
      for_each_face(pinned.vertices(), 1, std::min(pinned.size(), dim), [&](const Face& face) {
        lost = lost || (std::ranges::none_of(
                            proposal_.new_cells,
                            [&](const Corners<dim>& corners) { return face.lies_in(corners); }) &&
                        mesh_.constrained(face));
      });
    }
    return lost;
  }

  Refusal build_from_faces(const Rim& rim) {
    faces_.reserve(8 * (proposal_.old_cells.size() + proposal_.new_cells.size()));
    for (const CellId cell : proposal_.old_cells) {
      for_each_face(mesh_.corners(cell), 1, dim + 1,
                    [&](const Face& face) { faces_[face].holder = cell; });
    }
    for (const auto& [entity, facet] : rim) {
      for_each_face(facet.face.vertices(), 1, dim,
                    [&](const Face& face) { faces_[face].on_rim = true; });
    }
    for (const Feature& feature : proposal_.new_features) {
      if (mesh_.constrained(Face(feature.vertices))) return &Refusals::duplicate_face;
      for_each_face(feature.vertices, 1, dim, [&](const Face& face) {
        if (!mesh_.constrained(face)) faces_[face].binding.add(feature);
      });
    }
    for (const Corners<dim>& corners : proposal_.new_cells) add_cell(corners);
    for (const auto& [face, state] : faces_) {
      if (is_lost(face, state)) return &Refusals::feature_lost;
    }
    return duplicate_ ? &Refusals::duplicate_face : nullptr;
  }

  /// Keeps the regions' volumes, and judges the new faces of the walls.
  bool fits_geometry() {
    if (wall_faces_.empty()) return true;
    const std::vector<double> fitted = patch_.coordinates;
    const bool keeps_volumes = mesh_.degree() == 1 || keep_volumes();
    double misfit = keeps_volumes ? new_misfit() : infinity;
    const bool refines = proposal_.new_features.size() > proposal_.old_features.size();
    if (mesh_.degree() > 1 && refines && gives_up_volumes(misfit, fitted)) {
      patch_.coordinates = fitted;
      misfit = new_misfit();
    }
    // Where the wall is too coarse, any gain is welcome, and a split may gain only with the next.
    return misfit <= 1 || misfit <= (refines ? tuning<dim>.split_misfit_slack : 1) * old_misfit();
  }

  /// To come closer to its surface than coarse faces were, a wall must give up their volume.
  bool gives_up_volumes(double misfit, std::span<const double> fitted) const {
    const auto any_wall = [&](bool (Geometry<dim>::*has)(int) const) {
      return std::ranges::any_of(
          wall_faces_, [&](const NewWallFace& face) { return (geometry_.*has)(face.manifold); });
    };
    if (!any_wall(&Geometry<dim>::may_give_up_volume)) return false;
    if (any_wall(&Geometry<dim>::has_own_volume))
      return misfit > 1 || volumes_cost_accuracy(fitted);
    // A partial slide over the kinks of a copy can leave a face off it by its share of the volume,
    // which the halves would inherit. The user's tolerance then comes first.
    return misfit > 1 && std::ranges::any_of(proposal_.old_features, [&](const Face& face) {
             return deviation_of(mesh_, geometry_, face).excess() > 1;
           });
  }

  /// Returns true if the `fitted` nodes were much closer to their shapes than the present ones.
  bool volumes_cost_accuracy(std::span<const double> fitted) const {
    const double gap = gap_from_shapes(patch_.coordinates);
    return gap >= geometry_tuning.fidelity_floors[mesh_.degree()] &&
           gap_from_shapes(fitted) < gap / 2;
  }

  /// Returns the largest distance of a new face from an exact surface, over the face's size.
  double gap_from_shapes(std::span<const double> coordinates) const {
    double worst = 0;
    for (const auto& [manifold, cell, local] : wall_faces_) {
      if (!geometry_[manifold].surface->is_exact()) continue;
      std::vector<Point<dim>> nodes;
      for (const int i : mesh_.element().nodes_on(local))
        std::copy_n(&coordinates[dim * patch_.nodes(cell)[i]], dim, nodes.emplace_back().x.begin());
      worst = std::max(worst, geometry_.deviation(manifold, nodes).distance /
                                  norm(nodes.back() - nodes.front()));
    }
    return worst;
  }

  bool keep_volumes() {
    std::vector<Point<dim>> points(patch_.node_count());
    for (int node = 0; node < patch_.node_count(); ++node) points[node] = patch_.point(node);
    VolumeKeeper<dim> keeper(mesh_, geometry_, points[0], lone_rank);
    if (std::ranges::none_of(proposal_.new_features, [&](const Feature& feature) {
          return feature.vertices.size() == dim && keeper.can_adjust(feature.manifold);
        }))
      return true;
    for (const Face& facet : proposal_.old_features) {
      if (facet.size() != dim) continue;
      for_each_side(mesh_, facet, [&](CellId cell, const std::array<NodeId, dim>& corners) {
        std::vector<Point<dim>> nodes;
        for (const NodeId node : mesh_.nodes_on(corners)) nodes.push_back(mesh_.point(node));
        keeper.add_old(mesh_.entity(cell), nodes);
      });
    }
    for (const Feature& feature : proposal_.new_features) {
      for (std::size_t c = 0; c < proposal_.new_cells.size(); ++c) {
        for (int k = 0; k <= dim; ++k) {
          const Facet facet = facet_opposite(proposal_.new_cells[c], k);
          if (facet.face != Face(feature.vertices)) continue;
          const std::array<NodeId, dim> corners = outward_corners<dim>(facet);
          keeper.add_new(
              {proposal_.entities[c], feature.manifold, nodes_on(corners)}, points,
              [&](int a, int b) {
                return faces_.at({corners[a], corners[b]}).binding.manifold == feature.manifold;
              });
        }
      }
    }
    if (!keeper.restore(points)) return false;
    for (int node = 0; node < patch_.node_count(); ++node) patch_.set_point(node, points[node]);
    return true;
  }

  double new_misfit() {
    double worst = 0;
    for (const auto& [manifold, cell, local] : wall_faces_) {
      for (const int i : mesh_.element().nodes_on(local))
        points_[i] = patch_.point(patch_.nodes(cell)[i]);
      worst = std::max(worst, geometry_.misfit(manifold, mesh_.element(), local, points_));
    }
    return worst;
  }

  /// A new edge or triangle on a manifold.
  struct NewWallFace {
    int manifold;
    int cell;
    LocalFace local;
  };

  struct FaceState {
    CellId holder = CellId::none;  ///< An old cell that has the face.
    bool on_rim = false;
    Binding binding;      ///< It is set if the face lies on a feature for the first time.
    int first_node = -1;  ///< The face's interior nodes are consecutive in the patch.
  };

  /// Returns the rim, or nothing if the old cells and the new ones have different rims.
  std::optional<Rim> common_rim() const {
    std::vector<Corners<dim>> old_corners;
    std::vector<int> old_entities;
    for (const CellId cell : proposal_.old_cells) {
      old_corners.push_back(mesh_.corners(cell));
      old_entities.push_back(mesh_.entity(cell));
    }
    std::vector<Face> new_features;
    new_features.reserve(proposal_.new_features.size());
    for (const Feature& feature : proposal_.new_features)
      new_features.emplace_back(feature.vertices);
    auto rim = rim_of<dim>(old_corners, old_entities, proposal_.old_features);
    if (!rim || rim != rim_of<dim>(proposal_.new_cells, proposal_.entities, new_features))
      return std::nullopt;
    return rim;
  }

  /// A face of a feature must be in the new cells exactly if it is still on a feature afterwards.
  bool is_lost(const Face& face, const FaceState& state) const {
    const bool made = state.first_node >= 0;
    if (state.binding.manifold != no_manifold) return !made;
    if (!mesh_.constrained(face)) return false;
    bool kept = std::ranges::any_of(proposal_.new_features,
                                    [&](const Feature& f) { return face.lies_in(f.vertices); });
    mesh_.for_each_feature_on(face, [&](const Feature& feature) {
      kept |= feature.manifold == fixed_manifold ||
              !contains(proposal_.old_features, Face(feature.vertices));
    });
    return kept != made;
  }

  double old_misfit() {
    double worst = 0;
    for (const Face& feature : proposal_.old_features) {
      const CellId cell = mesh_.find_cell(feature);
      for (int i = 0; i < patch_.width; ++i) points_[i] = mesh_.point(mesh_.nodes(cell)[i]);
      for_each_face(feature.vertices(), 2, dim, [&](const Face& face) {
        const int manifold = mesh_.manifold_of(face);
        if (manifold < 0) return;
        worst = std::max(worst, geometry_.misfit(manifold, mesh_.element(),
                                                 face.in(mesh_.corners(cell)), points_));
      });
    }
    return worst;
  }

  void add_cell(const Corners<dim>& corners) {
    patch_.cell_nodes.resize(patch_.cell_nodes.size() + patch_.width);
    const std::span<int> nodes = std::span(patch_.cell_nodes).last(patch_.width);

    for_each_face(corners, 1, dim + 1, [&](const Face& face) {
      FaceState& state = faces_[face];
      const bool first_visit = state.first_node < 0;
      if (first_visit) state.first_node = patch_.node_count();
      const LocalFace local = face.in(corners);
      int next = state.first_node;
      for (const int i : mesh_.element().nodes_inside(local)) nodes[i] = next++;
      if (!first_visit) return;
      const int manifold = state.binding.manifold;
      if (state.holder != CellId::none && manifold == no_manifold) return copy_nodes(face, state);
      duplicate_ |=
          state.holder == CellId::none ? mesh_.find_cell(face) != CellId::none : state.on_rim;
      face.size() == 1 ? create_vertex(face[0], manifold)
                       : create_nodes(face, local, nodes, manifold);
    });
  }

  /// Returns the patch's nodes on a face, ordered by `vertices`, or none if no new cell has it.
  std::vector<int> nodes_on(std::span<const NodeId> vertices) const {
    for (int c = 0; c < patch_.cell_count(); ++c) {
      const Corners<dim>& corners = proposal_.new_cells[c];
      if (!Face(vertices).lies_in(corners)) continue;
      LocalFace local{.size = static_cast<int>(vertices.size())};
      for (int k = 0; k < local.size; ++k)
        local.corners[k] =
            static_cast<int>(std::ranges::find(corners, vertices[k]) - corners.begin());
      std::vector<int> nodes;
      for (const int i : mesh_.element().nodes_on(local)) nodes.push_back(patch_.nodes(c)[i]);
      return nodes;
    }
    return {};
  }

  const Metric<dim>& metric_at(NodeId vertex) const {
    const int number = index(vertex) - mesh_.node_capacity();
    return number < 0 ? mesh_.metric(vertex) : proposal_.new_metrics.at(number);
  }

  void add_metrics() {
    patch_.metrics.resize(patch_.node_count(), Metric<dim>::isotropic(1));
    for (int c = 0; c < patch_.cell_count(); ++c) {
      for (int k = 0; k <= dim; ++k) {
        patch_.metrics[patch_.nodes(c)[mesh_.element().lattice().corner(k)]] =
            metric_at(proposal_.new_cells[c][k]);
      }
    }
  }

  void copy_nodes(const Face& face, const FaceState& state) {
    for (const int i : mesh_.element().nodes_inside(face.in(mesh_.corners(state.holder)))) {
      const NodeId node = mesh_.nodes(state.holder)[i];
      patch_.add_node(mesh_.point(node), node, !state.on_rim && !mesh_.pinned(node));
    }
  }

  void create_vertex(NodeId vertex, int manifold) {
    const int number = index(vertex) - mesh_.node_capacity();
    const Point<dim> point = number < 0 ? mesh_.point(vertex) : proposal_.new_vertices.at(number);
    const bool free = manifold == no_manifold;
    patch_.add_node(free ? point : geometry_.project(manifold, point).point, NodeId::none, free);
  }

  void create_nodes(const Face& face, const LocalFace& local, std::span<const int> nodes,
                    int manifold) {
    const Element& element = mesh_.element();
    for (const int i : element.nodes_on(local)) {
      if (nodes[i] < patch_.node_count()) points_[i] = patch_.point(nodes[i]);
    }
    if (manifold == no_manifold) {
      element.blend(local, [&](int i) -> Point<dim>& { return points_[i]; });
      if (local.size == 2 && mesh_.has_metric() && element.degree() > 1)
        bend_along<dim>(element, local, metric_at(face[0]), metric_at(face[1]), points_);
    } else {
      geometry_.fit(manifold, element, local, points_, NodeSpacing::even);
      if (local.size == 2 && mesh_.has_metric() && element.degree() > 1 &&
          !geometry_[manifold].curve && geometry_.flat(manifold)) {
        bend_along<dim>(element, local, metric_at(face[0]), metric_at(face[1]), points_);
        geometry_.fit(manifold, element, local, points_, NodeSpacing::kept);
      }
      if (!geometry_.flat(manifold))
        wall_faces_.push_back({manifold, patch_.cell_count() - 1, local});
    }
    for (const int i : element.nodes_inside(local))
      patch_.add_node(points_[i], NodeId::none, manifold == no_manifold);
  }

  const Mesh<dim>& mesh_;
  const Geometry<dim>& geometry_;
  const Proposal<dim>& proposal_;
  Patch<dim>& patch_;
  std::pmr::monotonic_buffer_resource memory_{/*initial_size=*/16384};
  std::pmr::unordered_map<Face, FaceState, FaceHash> faces_{&memory_};
  std::vector<Point<dim>> points_;  ///< Scratch space for the nodes of one cell.

  bool duplicate_ = false;
  std::vector<NewWallFace> wall_faces_;  ///< Those on flat manifolds always fit.
};

/// Under a metric the plan has put the vertices where they are best, so cells of degree 1 need only
/// be measured and proved.
template <int dim>
PatchOutcome judge_straight_cells(const SmoothingModel& model, const Patch<dim>& patch) {
  PatchOutcome outcome;
  const auto inversions = find_inversions(model, patch);
  for (int c = 0; c < patch.cell_count(); ++c) {
    Simplex<dim> cell;
    Metric<dim> sum;
    for (int k = 0; k <= dim; ++k) {
      const int vertex = patch.nodes(c)[model.element.lattice().corner(k)];
      cell[k] = patch.point(vertex);
      sum += patch.metrics[vertex];
    }
    outcome.energies.push_back(straight_energy<dim>(cell, sum));
    if (inversions[c]) outcome.invalid.push_back(c);
  }
  return outcome;
}

}  // namespace

template <int dim>
Trial<dim> try_cavity(const SmoothingModel& model, const Mesh<dim>& mesh,
                      const Geometry<dim>& geometry, const Proposal<dim>& proposal,
                      double worst_energy) {
  Trial<dim> trial;
  trial.refusal = CavityBuilder<dim>(mesh, geometry, proposal, trial.patch).build();
  if (trial.refusal != nullptr) return trial;

  const double goal = trial.patch.cell_count() * power<cost_power>(worst_energy);
  const double good_enough =
      mesh.has_metric() ? std::min(worst_energy, power<dim>(tuning<dim>.rough_distortion)) : 0;
  const PatchOutcome outcome =
      mesh.has_metric() && mesh.degree() == 1
          ? judge_straight_cells(model, trial.patch)
          : optimise_patch(model, trial.patch,
                           {.stop = {.iterations = tuning<dim>.trial_iterations,
                                     .tolerance = tuning<dim>.trial_tolerance,
                                     .goal = goal},
                            .untangling_rounds = tuning<dim>.trial_untangling_rounds,
                            .proof_rounds = 1,
                            .good_enough = good_enough});
  trial.worst_energy = std::ranges::max(outcome.energies);
  if (!outcome.invalid.empty()) {
    trial.refusal = &Refusals::tangled;
  } else if (trial.worst_energy > worst_energy) {
    trial.refusal = &Refusals::too_distorted;
  }
  return trial;
}

template <int dim>
Replacement commit_cavity(Mesh<dim>& mesh, const Proposal<dim>& proposal, const Patch<dim>& patch) {
  for (const Face& feature : proposal.old_features) mesh.remove_feature(feature);
  Replacement done = replace_cells<dim>(mesh, proposal.old_cells, patch, proposal.entities);
  for (Feature feature : proposal.new_features) {
    const Face face(feature.vertices);
    const auto cell = std::ranges::find_if(proposal.new_cells,
                                           [&](const Corners<dim>& c) { return face.lies_in(c); });
    const Corners<dim>& named = mesh.corners(done.cells[cell - proposal.new_cells.begin()]);
    for (NodeId& vertex : feature.vertices)
      vertex = named[std::ranges::find(*cell, vertex) - cell->begin()];
    mesh.add_feature(std::move(feature));
  }
  return done;
}

CURVALE_INSTANTIATE(try_cavity);
CURVALE_INSTANTIATE(commit_cavity);

}  // namespace curvale
