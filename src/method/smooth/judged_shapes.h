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

  /// Returns the corners that a kept cell aims for, and none for another.
  std::vector<Point<dim>> aim(CellId cell, std::span<const Point<dim>> present) const;

 private:
  const Mesh<dim>& mesh_;
  const KeptRegion<dim>& layers_;
  /// The vertices of the columns at their full heights. It is empty if none has given way.
  std::unordered_map<NodeId, Point<dim>> at_full_height_;
};

}  // namespace curvale
