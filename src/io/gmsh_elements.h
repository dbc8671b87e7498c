#pragma once

#include <optional>
#include <string>
#include <vector>

namespace curvale {

struct SimplexKind {
  int dim;
  int degree;  ///< Zero for a point.
};

/// What a Gmsh element type is, if it is a complete simplex of a degree that Curvale supports.
std::optional<SimplexKind> simplex_kind(int gmsh_type);

int gmsh_type(int dim, int degree);

/// For a message about a type that is not supported: what it is and how to avoid it.
std::string explain_unsupported(int gmsh_type);

/// For each of Gmsh's nodes of a simplex, its place in lattice order.
std::vector<int> gmsh_node_order(int dim, int degree);

}  // namespace curvale
