#pragma once

#include <optional>
#include <set>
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

/// For a message about types that are not supported: what they are and how to avoid them.
std::string explain_unsupported(const std::set<int>& gmsh_types);

/// For each of Gmsh's nodes of a simplex, its place in lattice order.
std::vector<int> gmsh_to_lattice(int dim, int degree);

}  // namespace curvale
