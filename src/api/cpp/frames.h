#pragma once

#include "api/cpp/engine.h"
#include "base/files/files.h"
#include "io/formats/frame.h"
#include "mesh/field/provenance.h"

namespace curvale {

/// Finds the position in the input of each node that `flatten` has listed, as far as a wall, a
/// layer or a region has carried it.
template <int dim>
Provenance provenance_of(const State<dim>& state, std::span<const NodeId> nodes);

// The functions below convert an engine's present state for the writers. All are collective.

/// Returns this rank's own cells with their measures, in the form of the input and with all that
/// the input had. The callback first receives the frame in the mesh's own coordinates.
Frame own_frame(const Engine& engine, const std::function<void(const Frame&)>& in_own_coordinates);

/// Returns this rank's own cells with arrays that a solver has on them, and perhaps on the ghosts.
Frame own_cells_with(const Engine& engine, std::vector<NodalArray> arrays);

/// Returns a frame whose cells are the faces of a solver's walls.
Frame wall_frame(const Engine& engine, WallFaces walls);

enum class Content {
  for_viewing,  ///< The bare mesh, in the order of the frames.
  for_solving,  ///< The bare mesh, in the order of the input.
  measures,     ///< The mesh with the measures of its cells.
};

/// Returns the whole mesh in the form of the input, on the first rank alone.
std::optional<Frame> whole_mesh(const Engine& engine, Content content);

/// Returns the whole mesh with its fields, on the first rank alone.
std::optional<Frame> whole_with_fields(const Engine& engine);

/// Writes the bare mesh as a `.msh`, in the form of the input and in the order of the frames. No
/// rank needs all of it for that, unless it is a section. Returns the warnings.
std::vector<std::string> write_msh(const Engine& engine, const std::filesystem::path& file,
                                   const WriteOptions& options);

}  // namespace curvale
