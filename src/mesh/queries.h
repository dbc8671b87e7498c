#pragma once

#include <span>
#include <string>
#include <vector>

#include "mesh/mesh.h"

namespace curvale {

/// Every edge once, in rising order.
template <int dim>
std::vector<Face> edges(const Mesh<dim>& mesh);

/// The longest side of the box round the vertices.
template <int dim>
double extent(const Mesh<dim>& mesh);

/// The arc length of an edge of the mesh.
template <int dim>
double edge_length(const Mesh<dim>& mesh, const Face& edge);

/// The middle of an edge of the mesh, on its curve.
template <int dim>
Point<dim> edge_midpoint(const Mesh<dim>& mesh, const Face& edge);

/// The cells with `rings` layers of the cells that share a vertex with them, in rising order.
template <int dim>
std::vector<CellId> surroundings(const Mesh<dim>& mesh, std::span<const CellId> cells, int rings);

/// For messages: "at (x, y), near ..." with the nearest boundary groups.
template <int dim>
std::string describe_place(const Mesh<dim>& mesh, const Point<dim>& place);

template <class Value>
void sort_unique(std::vector<Value>& values) {
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

}  // namespace curvale
