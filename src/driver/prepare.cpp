#include "driver/prepare.h"

#include <fmt/format.h>

#include <map>

#include "adapt/repair_input.h"
#include "geometry/curving.h"
#include "mesh/queries.h"
#include "motion/selection.h"

namespace curvale {
namespace {

/// Whether a cell's height over a facet is less than a quarter of the facet's width.
template <int dim>
bool is_stretched_along(const Mesh<dim>& mesh, CellId cell, const Face& facet) {
  const Point<dim> side = mesh.point(facet[1]) - mesh.point(facet[0]);
  double base = norm(side);  // (dim - 1)! times the facet's measure
  if constexpr (dim == 3) base = norm(cross(side, mesh.point(facet[2]) - mesh.point(facet[0])));
  return std::abs(determinant(straight_cell(mesh, cell))) / base <
         0.25 * std::pow(base, 1.0 / (dim - 1));
}

}  // namespace

template <int dim>
int prepare(const SmoothingModel& model, const Inspector<dim>& inspector, const Settings& settings,
            Mesh<dim>& mesh) {
  std::vector<ShapedFacets<dim>> shaped;
  for (const MotionSpec& spec : settings.motions) {
    std::vector<Face> facets = select_facets(mesh, spec);
    if (spec.shape)
      shaped.push_back({std::move(facets), Shape<dim>(*spec.shape), spec.shape->place});
  }
  curve_onto_shapes<dim>(mesh, shaped);

  const std::vector<CellId> invalid = inspector.invalid_cells(mesh);
  const std::vector<CellId> left = repair_input(model, mesh, invalid, settings.operations);
  if (left.empty()) return static_cast<int>(invalid.size());
  const Point<dim> place = inspector.weak_point(mesh, left.front());
  throw ValidityError(
      fmt::format(
          "at t = 0 the mesh has {} invalid cells, and untangling with its boundary fixed leaves "
          "{}; one is {}. The boundary itself may be folded there: mesh it finer, or in Gmsh set "
          "Mesh.HighOrderOptimize = 1",
          invalid.size(), left.size(), describe_place(mesh, place)),
      resized<3>(place).x);
}

template <int dim>
std::optional<std::string> warn_of_layers(const Mesh<dim>& mesh) {
  struct Tally {
    int cells = 0;
    int stretched = 0;
    Point<dim> place;
  };
  std::map<int, Tally> by_entity;  // The border of a rigid layer that is too thin has no entity.
  for (const Feature& feature : mesh.features()) {
    const Face facet(feature.vertices);
    for (const CellId cell : mesh.cells_at(facet[0])) {
      if (facet.size() != dim || mesh.frozen(cell) || !facet.lies_in(mesh.corners(cell))) continue;
      Tally& tally = by_entity[feature.entity];
      ++tally.cells;
      if (is_stretched_along(mesh, cell, facet) && tally.stretched++ == 0)
        tally.place = mesh.point(facet[0]);
    }
  }
  for (const auto& [entity, tally] : by_entity) {
    if (tally.stretched < 4 || 3 * tally.stretched < tally.cells) continue;
    return fmt::format(
        "smoothing will undo the stretched boundary-layer cells {}; to keep them, give "
        "that boundary a rigid_layer as thick as they reach",
        describe_place(mesh, tally.place));
  }
  return std::nullopt;
}

template int prepare(const SmoothingModel&, const Inspector<2>&, const Settings&, Mesh<2>&);
template int prepare(const SmoothingModel&, const Inspector<3>&, const Settings&, Mesh<3>&);
template std::optional<std::string> warn_of_layers(const Mesh<2>&);
template std::optional<std::string> warn_of_layers(const Mesh<3>&);

}  // namespace curvale
