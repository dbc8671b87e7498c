#pragma once

#include "mesh/quality/inspector.h"
#include "method/smooth/model.h"
#include "method/step/settings.h"
#include "method/step/state.h"
#include "model/constraints/layers/column.h"

namespace curvale {

struct Prepared {
  int untangled_cells = 0;  ///< The number of invalid cells before untangling.
  std::vector<Column> columns = {};
  std::vector<std::string> warnings = {};
};

/// Makes step 0: chooses the kept cells, curves the mesh onto its surfaces, and untangles it.
/// @throws InputError for a bad shape, ValidityError if the mesh cannot be untangled.
template <int dim>
Prepared prepare(const SmoothingModel& model, const Inspector<dim>& inspector,
                 const Settings& settings, Mesh<dim>& mesh);

/// Makes step 0 without looking for layers.
template <int dim>
Prepared curve_and_untangle(const SmoothingModel& model, const Inspector<dim>& inspector,
                            const Settings& settings, Mesh<dim>& mesh);

/// Binds a prepared mesh to its motions, which makes the state at t = 0.
/// @throws InputError for a bad motion.
template <int dim>
State<dim> initial_state(Mesh<dim> mesh, const Settings& settings, std::vector<Column> columns);

/// Measures an unchanged input. Cells that step 0 would keep are measured against their own shapes.
template <int dim>
MeshQuality quality_of_input(const Mesh<dim>& mesh, Layers layers);

}  // namespace curvale
