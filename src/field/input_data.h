#pragma once

#include <map>
#include <unordered_map>

#include "field/cell_search.h"

namespace curvale {

/// The cells of a mesh that a body has taken along whole.
struct CarriedCells {
  std::vector<bool> cells = {};       ///< For each cell, or empty.
  std::vector<Point<3>> starts = {};  ///< For each point of those, where it was in the input.
};

/// The arrays of an input mesh, as functions of the place in each of its regions. They are always
/// taken from the input, so they are not smeared however often the mesh is changed.
class InputData {
 public:
  explicit InputData(MeshData input);

  /// Gives the arrays to a mesh that has come from the input, and has its tags. A point or a cell
  /// that is where it was keeps the very numbers. Returns how many points lie outside their region
  /// of the input, and have the nearest values.
  int give_to(MeshData& mesh, const CarriedCells& carried = {});

 private:
  const CellSearch& search_for(const MeshData& mesh, int cell);
  Stencil stencil_at(const MeshData& mesh, int cell, int point, std::span<const Point<3>> places);

  /// The cells of the input that one lies on, each with its share.
  std::map<int, double> overlaps(const MeshData& mesh, int cell, std::span<const Point<3>> places);

  MeshData input_;
  std::unordered_map<std::int64_t, int> points_;  ///< By their tags.
  std::unordered_map<std::int64_t, int> cells_;
  std::vector<bool>
      is_label_;  ///< For each cell array: its numbers are whole, and are not to be mixed.
  std::map<std::vector<int>, std::unique_ptr<CellSearch>>
      searches_;  ///< By the groups of a region.
};

}  // namespace curvale
