#pragma once

#include <unordered_map>

#include "model/constraints/layers/kept_region.h"

namespace curvale {

/// The two shapes of a cell that `TargetEnergy` compares. They are its straight shape and its
/// target, except where it has given way to something that has come near.
template <int dim>
class JudgedShapes {
 public:
  /// The arguments must outlive this.
  JudgedShapes(const Mesh<dim>& mesh, const KeptRegion<dim>& layers);

  /// Returns the positions of a cell's `corners`. A layer is taken at its full height, since its
  /// feet would otherwise close up to restore the shape of its cells, and leave it no room to
  /// recover.
  std::vector<Point<dim>> present(CellId cell, std::span<const NodeId> corners) const;

  /// Returns the corners that a kept cell aims for, and none for another. A pyramid only joins a
  /// block to the tetrahedra, and may be far taller than the block's rows. So once it is pressed
  /// down, it rises no higher than the shortest edge above it is long, and leaves half of the room
  /// under a wall. It does rise over a base that bends.
  std::vector<Point<dim>> aim(CellId cell, std::span<const NodeId> corners) const;

 private:
  /// Returns the height at which a pyramid's edges clear the bulge of its base.
  double least_height(CellId pyramid) const;

  const Mesh<dim>& mesh_;
  const KeptRegion<dim>& layers_;
  /// The vertices of the columns at their full heights. It is empty if none has given way.
  std::unordered_map<NodeId, Point<dim>> at_full_height_;
};

}  // namespace curvale
