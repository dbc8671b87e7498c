#pragma once

#include <vector>

#include "mesh/element/shape_basis.h"

namespace curvale {

/// The weights with which the nodes of a face or a cell follow its corners and its boundary.
struct ShapeBlend {
  ShapeBlend(CellShape shape, int degree);

  /// The weights of each node (row) of the straight cell on its corners (columns).
  Matrix from_corners;

  /// The nodes that lie on no facet.
  std::vector<int> inner;

  /// The weights of each inner node (row) on the boundary nodes, with a column for every node.
  Matrix from_rim;

  /// The nodes inside the edges that rise to a pyramid's apex. Other shapes have none.
  std::vector<int> ribs;

  /// The weights of each of those (row) on the nodes of the base, with a column for every node. The
  /// edges bend as the base under them does, so that a flat pyramid does not fold at its corners.
  Matrix from_base;
};

/// Returns a shared blend, which is built on first use.
const ShapeBlend& blend_of(CellShape shape, int degree);

}  // namespace curvale
