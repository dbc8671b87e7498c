#pragma once

#include <vector>

#include "driver/node_tracks.h"
#include "field/field.h"
#include "layers/column.h"
#include "mesh/mesh.h"
#include "motion/body.h"

namespace curvale {

/// A copy of cells that several ranks share, as a mesh of its own with no ghosts: for writing.
template <int dim>
struct Excerpt {
  Mesh<dim> mesh;
  std::vector<Body<dim>> bodies;  ///< With their laws and nodes only.
  NodeTracks<dim> tracks = {};
  std::vector<Field> fields = {};
  std::vector<Column> columns = {};
  NodePoints<dim> layer_reference = {};  ///< See `KeptRegion::reference`.
};

}  // namespace curvale
