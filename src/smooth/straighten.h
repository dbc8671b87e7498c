#pragma once

#include <span>

#include "element/element.h"
#include "mesh/patch.h"

namespace curvale {

/// Makes the free edges of a patch straight, and has the free faces and cells follow their edges.
/// The nodes of the `spared` cells stay.
template <int dim>
void straighten(const Element& element, std::span<const int> spared, Patch<dim>& patch);

}  // namespace curvale
