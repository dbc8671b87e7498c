#pragma once

#include <optional>
#include <string>

#include "driver/settings.h"
#include "quality/inspector.h"
#include "smooth/model.h"

namespace curvale {

/// Makes step 0 of an input: curves it onto its shapes and, if it is invalid, untangles it.
/// Gives the number of cells that were invalid.
/// @throws InputError for a bad shape, ValidityError if the mesh cannot be untangled.
template <int dim>
int prepare(const SmoothingModel& model, const Inspector<dim>& inspector, const Settings& settings,
            Mesh<dim>& mesh);

/// A warning if a wall is lined with stretched cells that are not frozen, which smoothing will
/// undo.
template <int dim>
std::optional<std::string> warn_of_layers(const Mesh<dim>& mesh);

}  // namespace curvale
