#include "method/step/prepare.h"

#include <fmt/format.h>

#include <map>

#include "mesh/topology/queries.h"
#include "mesh/topology/whole_cells.h"
#include "method/adapt/memory.h"
#include "method/adapt/repair_input.h"
#include "method/step/node_tracks.h"
#include "model/constraints/layers/choose_kept.h"
#include "model/constraints/layers/curve_layers.h"
#include "model/constraints/layers/unfold_columns.h"
#include "model/constraints/tuning.h"
#include "model/geometry/curving.h"
#include "model/motion/binding.h"
#include "model/motion/selection.h"
#include "model/sizing/size_plan.h"

namespace curvale {
namespace {

template <int dim>
std::vector<FacetsOnSurface<dim>> facets_on_surfaces(const Mesh<dim>& mesh,
                                                     const Settings& settings) {
  std::vector<FacetsOnSurface<dim>> shaped;
  for (const MotionSpec& spec : settings.motions) {
    std::vector<Face> facets = select_facets(mesh, spec);
    if (spec.shape)
      shaped.push_back({std::move(facets), AnalyticSurface<dim>(*spec.shape), spec.shape->place});
  }
  return shaped;
}

template <int dim>
WallOwners owners_of_walls(const Mesh<dim>& mesh, std::span<const MotionSpec> specs) {
  WallOwners owners{.bodies = IdVector<NodeId, int>(mesh.node_capacity(), WallOwners::anyone)};
  for (const NodeId vertex : mesh.vertices()) {
    if (mesh.pinned(vertex)) owners.bodies[vertex] = still_frame;
  }
  // A vertex that two entries share goes with the one that moves.
  for (const bool moving : {false, true}) {
    for (int b = 0; b < std::ssize(specs); ++b) {
      const MotionSpec& spec = specs[b];
      if (spec.moves() != moving || (!moving && !spec.slide.value)) continue;
      if (spec.displacement || spec.measured || spec.displacement_at) owners.deforming.push_back(b);
      const Selection selection = select_body(mesh, spec);
      std::vector<NodeId> vertices = vertices_of<dim>(mesh, selection.cells);
      for (const Face& facet : selection.facets)
        std::ranges::copy(facet, std::back_inserter(vertices));
      for (const NodeId vertex : vertices) owners.bodies[vertex] = moving ? b : WallOwners::anyone;
    }
  }
  return owners;
}

template <int dim>
std::vector<Column> choose_kept_cells(Mesh<dim>& mesh, const Settings& settings) {
  IdSet<CellId> eligible(mesh.cell_capacity());
  if (settings.layers == Layers::keep) eligible = IdSet<CellId>(mesh.cell_capacity(), mesh.cells());
  for (const MotionSpec& spec : settings.motions) {
    if (settings.layers == Layers::keep || spec.rigid_layer == 0) continue;
    for (const CellId cell : select_body(mesh, spec).cells) eligible.insert(cell);
  }
  return keep_stretched_cells(mesh, eligible, owners_of_walls<dim>(mesh, settings.motions));
}

/// A mesher that curves only the wall leaves the first cells of a thin layer nearly folded.
template <int dim>
void curve_pinched_layers(const Inspector<dim>& inspector, std::span<const Column> columns,
                          Mesh<dim>& mesh) {
  const std::vector<CellId> cells = kept_cells(mesh);
  const auto ratios = [&] { return inspector.jacobian_ratios(mesh, cells, /*enough=*/1); };
  const double enough = layer_tuning.well_curved_ratio;
  if (mesh.degree() == 1 || columns.empty() ||
      std::ranges::min(inspector.jacobian_ratios(mesh, cells, enough)) >= enough)
    return;
  const std::vector<double> before = ratios();
  const NodePoints<dim> points = mesh.points();
  curve_layers(mesh, columns, points, OwnCurvature::dropped);
  const std::vector<double> after = ratios();
  bool gains = false;
  for (std::size_t c = 0; c < cells.size(); ++c)
    gains |= before[c] < enough && after[c] > layer_tuning.min_curving_gain * before[c];
  if (!gains || std::ranges::min(after) < std::ranges::min(before) / layer_tuning.min_curving_gain)
    mesh.set_points(points);
}

template <int dim>
void curve_with_layers(const Settings& settings, std::span<const Column> columns, Mesh<dim>& mesh) {
  const std::vector<FacetsOnSurface<dim>> shaped = facets_on_surfaces(mesh, settings);
  // A layer pulls the nodes of a side wall off that wall's surface, so a second pass restores them.
  for (int pass = 0; pass < 2 && !shaped.empty(); ++pass) {
    const NodePoints<dim> before = mesh.points();
    curve_onto_surfaces<dim>(mesh, shaped);
    if (!mesh.has_kept_cells()) break;
    curve_layers(mesh, columns, before, OwnCurvature::kept);
  }
}

struct CurvedInput {
  int folded_cells;             ///< The number that were invalid before the layers were mended.
  std::vector<CellId> invalid;  ///< These still are.
};

/// Curves the mesh onto its surfaces, and mends its layers. It leaves the kept cells frozen.
template <int dim>
CurvedInput curve_input(const Inspector<dim>& inspector, const Settings& settings,
                        std::span<const Column> columns, Mesh<dim>& mesh) {
  const bool keeps = mesh.has_kept_cells();
  const bool mends = !columns.empty() && settings.walls.reading == WallReading::inferred;
  const auto is_kept = [&](CellId cell) { return mesh.kept(cell); };
  int count = 0;
  if (const std::vector<CellId> folded =
          mends ? inspector.invalid_cells(mesh) : std::vector<CellId>();
      std::ranges::any_of(folded, is_kept)) {
    count = static_cast<int>(folded.size());
    unfold_columns<dim>(mesh, columns, folded);
  }
  if (keeps) mesh.freeze(kept_pieces(mesh), kept_border);
  curve_with_layers<dim>(settings, columns, mesh);
  std::vector<CellId> invalid = inspector.invalid_cells(mesh);
  count = std::max(count, static_cast<int>(invalid.size()));
  if (std::ranges::any_of(invalid, is_kept)) {
    curve_layers(mesh, columns, NodePoints<dim>(mesh.points()), OwnCurvature::dropped);
  } else if (mends) {
    curve_pinched_layers<dim>(inspector, columns, mesh);
  }
  if (keeps) invalid = inspector.invalid_cells(mesh);
  return {.folded_cells = count, .invalid = std::move(invalid)};
}

template <int dim>
void untangle_input(const SmoothingModel& model, const Inspector<dim>& inspector,
                    const Settings& settings, const CurvedInput& input, Mesh<dim>& mesh) {
  const std::vector<CellId> left = repair_input(model, mesh, input.invalid, settings.operations);
  if (mesh.has_kept_cells()) mesh.thaw();
  if (left.empty()) return;

  const Point<dim> position = inspector.weak_point(mesh, left.front());
  throw ValidityError(
      fmt::format(
          "at t = 0 the mesh has {} invalid cells, and untangling with its boundary fixed leaves "
          "{}; one is {}. The boundary itself may be folded there: mesh it finer, or in Gmsh set "
          "Mesh.HighOrderOptimize = 1{}",
          input.folded_cells, left.size(), describe_position(mesh, position),
          Constraints<dim>::advice(mesh)),
      resized<3>(position).x);
}

}  // namespace

template <int dim>
Prepared curve_and_untangle(const SmoothingModel& model, const Inspector<dim>& inspector,
                            const Settings& settings, Mesh<dim>& mesh) {
  const CurvedInput input = curve_input<dim>(inspector, settings, /*columns=*/{}, mesh);
  untangle_input(model, inspector, settings, input, mesh);
  return {.untangled_cells = input.folded_cells};
}

template <int dim>
Prepared prepare(const SmoothingModel& model, const Inspector<dim>& inspector,
                 const Settings& settings, Mesh<dim>& mesh) {
  Prepared prepared{.columns = choose_kept_cells(mesh, settings)};
  const CurvedInput input = curve_input<dim>(inspector, settings, prepared.columns, mesh);
  prepared.untangled_cells = input.folded_cells;
  std::optional<Mesh<dim>> tangled;
  if (!input.invalid.empty() && mesh.has_kept_cells() && mesh.has_only_simplices()) tangled = mesh;
  try {
    untangle_input(model, inspector, settings, input, mesh);
  } catch (const ValidityError& error) {
    if (!tangled) throw;
    mesh = std::move(*tangled);
    mesh.thaw();
    mesh.forget_kept_cells();
    untangle_input(model, inspector, settings, input, mesh);
    // Untangling changes only the surroundings of the folds, so the other layers are found again.
    prepared.columns = choose_kept_cells(mesh, settings);
    prepared.warnings.push_back(
        "the mesh cannot be untangled with its stretched cells as they are, so those near the "
        "folds are reshaped; one is " +
        describe_position(mesh, resized<dim>(Point<3>{*error.place()})));
  }
  return prepared;
}

template <int dim>
State<dim> initial_state(Mesh<dim> mesh, const Settings& settings, std::vector<Column> columns) {
  Domain<dim> domain = bind_domain<dim>(mesh, settings.motions, settings.times(),
                                        std::move(columns), settings.walls);
  WatchedBoundary<dim> boundary(mesh, domain);
  State<dim> state{{}, std::move(mesh), std::move(domain), std::move(boundary)};
  state.clock.next_leg =
      settings.end_time > 0 ? settings.end_time : std::numeric_limits<double>::max();
  state.attributes.add(leg_starts<dim>);
  state.attributes.add(adaptation_memory<dim>);
  if (needs_input_sizes(settings.size, settings.operations))
    state.input_sizes.emplace(state.mesh, state.domain.moving_vertices());
  return state;
}

template <int dim>
MeshQuality quality_of_input(const Mesh<dim>& mesh, Layers layers) {
  const Inspector<dim> inspector(mesh.element());
  const bool keeps = layers == Layers::keep && has_stretched_cells(mesh);
  if (!keeps && mesh.has_only_simplices()) return inspector.quality(mesh);
  Mesh<dim> copy = mesh;
  keep_stretched_cells(
      copy, IdSet<CellId>(copy.cell_capacity(), keeps ? copy.cells() : std::vector<CellId>()));
  return inspector.quality(copy);
}

CURVALE_INSTANTIATE(curve_and_untangle);
CURVALE_INSTANTIATE(initial_state);
CURVALE_INSTANTIATE(quality_of_input);
CURVALE_INSTANTIATE(prepare);

}  // namespace curvale
