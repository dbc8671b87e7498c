#include "adapt/cavity.h"

#include <algorithm>
#include <optional>
#include <unordered_map>

#include "smooth/optimise_patch.h"

namespace curvale {
namespace {

/// The facets that only one of the cells has, in order; nothing if cells overlap at a facet.
template <int dim>
std::optional<std::vector<Facet>> rim_of(const std::vector<Corners<dim>>& cells) {
  std::vector<Facet> facets;
  for (const Corners<dim>& corners : cells) {
    for (int k = 0; k <= dim; ++k) facets.push_back(facet_opposite(corners, k));
  }
  std::ranges::sort(facets);
  if (std::ranges::adjacent_find(facets) != facets.end()) return std::nullopt;
  std::vector<Facet> rim;
  for (const Facet& facet : facets) {
    if (!rim.empty() && rim.back().face == facet.face) {
      rim.pop_back();
    } else {
      rim.push_back(facet);
    }
  }
  return rim;
}

template <int dim>
class CavityBuilder {
 public:
  CavityBuilder(const Mesh<dim>& mesh, const Proposal<dim>& proposal, Patch<dim>& patch)
      : mesh_(mesh), proposal_(proposal), patch_(patch) {}

  Refusal build() {
    std::vector<Corners<dim>> old_corners;
    for (const CellId cell : proposal_.old_cells) {
      if (mesh_.entity(cell) != mesh_.entity(proposal_.old_cells[0])) return Refusal::mixed_regions;
      old_corners.push_back(mesh_.corners(cell));
      for_each_face(mesh_.corners(cell), 1, dim + 1,
                    [&](const Face& face) { faces_[face].holder = cell; });
    }
    const auto rim = rim_of<dim>(old_corners);
    if (!rim || rim != rim_of<dim>(proposal_.new_cells)) return Refusal::rim_changed;
    for (const Facet& facet : *rim) {
      for_each_face({facet.face.begin(), facet.face.end()}, 1, dim,
                    [&](const Face& face) { faces_[face].on_rim = true; });
    }

    patch_.width = mesh_.element().size();
    for (const Corners<dim>& corners : proposal_.new_cells) add_cell(corners);
    for (const auto& [face, state] : faces_) {
      if (state.first_node < 0 && mesh_.constrained(face)) return Refusal::feature_lost;
    }
    return duplicate_ ? Refusal::duplicate_face : Refusal::none;
  }

 private:
  struct FaceState {
    CellId holder = CellId::none;  ///< An old cell that has the face.
    bool on_rim = false;
    int first_node = -1;  ///< The nodes inside the face follow each other in the patch.
  };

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
      state.holder == CellId::none ? create_nodes(face, local, nodes) : copy_nodes(face, state);
    });
  }

  void copy_nodes(const Face& face, const FaceState& state) {
    for (const int i : mesh_.element().nodes_inside(face.in(mesh_.corners(state.holder)))) {
      const NodeId node = mesh_.nodes(state.holder)[i];
      patch_.add_node(mesh_.point(node), node, !state.on_rim && !mesh_.pinned(node));
    }
  }

  void create_nodes(const Face& face, const LocalFace& local, std::span<const int> nodes) {
    if (mesh_.find_cell(face) != CellId::none) {
      duplicate_ = true;
      if (face.size() == 1) patch_.add_node(mesh_.point(face[0]), face[0], false);
    } else if (face.size() == 1) {
      patch_.add_node(proposal_.new_vertices.at(index(face[0]) - mesh_.node_capacity()),
                      NodeId::none, true);
    }
    if (face.size() == 1) return;
    points_.resize(patch_.width);
    for (const int i : mesh_.element().nodes_on(local)) {
      if (nodes[i] < patch_.node_count()) points_[i] = patch_.point(nodes[i]);
    }
    mesh_.element().blend(local, [&](int i) -> Point<dim>& { return points_[i]; });
    for (const int i : mesh_.element().nodes_inside(local))
      patch_.add_node(points_[i], NodeId::none, true);
  }

  const Mesh<dim>& mesh_;
  const Proposal<dim>& proposal_;
  Patch<dim>& patch_;
  std::unordered_map<Face, FaceState, FaceHash> faces_;
  std::vector<Point<dim>> points_;
  bool duplicate_ = false;
};

}  // namespace

template <int dim>
Trial<dim> try_cavity(const SmoothingModel& model, const Mesh<dim>& mesh,
                      const Proposal<dim>& proposal, double worst_energy) {
  Trial<dim> trial;
  trial.refusal = CavityBuilder<dim>(mesh, proposal, trial.patch).build();
  if (trial.refusal != Refusal::none) return trial;

  const double goal = trial.patch.cell_count() * power<cost_power>(worst_energy);
  const PatchOutcome outcome =
      optimise_patch(model, trial.patch,
                     {.effort = {.iterations = 5, .tolerance = 5e-3, .goal = goal},
                      .untangling_rounds = 2,
                      .proof_rounds = 1});
  trial.worst_energy = std::ranges::max(outcome.energies);
  if (!outcome.invalid.empty()) {
    trial.refusal = Refusal::tangled;
  } else if (trial.worst_energy > worst_energy) {
    trial.refusal = Refusal::too_distorted;
  }
  return trial;
}

template Trial<2> try_cavity(const SmoothingModel&, const Mesh<2>&, const Proposal<2>&, double);
template Trial<3> try_cavity(const SmoothingModel&, const Mesh<3>&, const Proposal<3>&, double);

}  // namespace curvale
