#include "adapt/split.h"

#include <algorithm>

namespace curvale {
namespace {

/// The new vertex on each split edge.
class Midpoints {
 public:
  void add(const Face& edge, NodeId vertex) { entries_.emplace_back(edge, vertex); }
  NodeId operator()(NodeId a, NodeId b) const {
    return std::ranges::find(entries_, Face(a, b), &std::pair<Face, NodeId>::first)->second;
  }

 private:
  Few<std::pair<Face, NodeId>, 6> entries_;
};

/// Fills what is left of a tetrahedron without its corners, round the shortest diagonal.
void fill_octahedron(const Draft<3>& draft, Corners<3> v, const Midpoints& middle,
                     Draft<3>::NewCells& cells) {
  const auto diagonal = [&](const Corners<3>& c) {
    return squared_norm(draft.site(middle(c[0], c[1])).place -
                        draft.site(middle(c[2], c[3])).place);
  };
  const std::array<Corners<3>, 3> choices{v, {v[0], v[2], v[3], v[1]}, {v[0], v[3], v[1], v[2]}};
  v = *std::ranges::min_element(choices, {}, diagonal);
  const std::array ring{middle(v[0], v[2]), middle(v[0], v[3]), middle(v[1], v[3]),
                        middle(v[1], v[2])};
  for (int i = 0; i < 4; ++i) {
    cells.push_back({middle(v[0], v[1]), middle(v[2], v[3]), ring[i], ring[(i + 1) % 4]});
  }
}

/// Divides a cell, given the face of it whose edges are all split.
template <int dim>
void divide(const Draft<dim>& draft, const Corners<dim>& corners, const Face& face,
            const Midpoints& middle, typename Draft<dim>::NewCells& cells) {
  for (const NodeId kept : face) {
    Corners<dim>& child = cells.emplace_back(corners);
    for (const NodeId other : face) {
      if (other != kept) child = with_vertex(child, other, middle(kept, other));
    }
  }
  if (face.size() == 3) {
    Corners<dim>& child = cells.emplace_back(corners);
    for (int k = 0; k < 3; ++k) {
      child = with_vertex(child, face[k], middle(face[(k + 1) % 3], face[(k + 2) % 3]));
    }
  }
  if constexpr (dim == 3) {
    if (face.size() == 4) fill_octahedron(draft, corners, middle, cells);
  }
}

}  // namespace

template <int dim>
bool split_at_centre(Draft<dim>& draft, const Face& face) {
  const auto old_cells = draft.around(face);
  if (old_cells.empty() || draft.constrained(face)) return false;
  const NodeId centre = draft.add_vertex(face);
  typename Draft<dim>::NewCells new_cells;
  for (const auto& cell : old_cells) {
    for (const NodeId vertex : face) new_cells.push_back(with_vertex(cell.corners, vertex, centre));
  }
  draft.replace(old_cells, new_cells);
  ++draft.counts.splits;
  return true;
}

template <int dim>
bool split_all_edges(Draft<dim>& draft, const Face& face) {
  Few<Face, 6> edges;
  for_each_face({face.begin(), face.end()}, 2, 2, [&](const Face& edge) { edges.push_back(edge); });
  const auto constrained = [&](const Face& edge) { return draft.constrained(edge); };
  if (draft.around(face).empty() || std::ranges::any_of(edges, constrained)) return false;
  Midpoints middle;
  for (const Face& edge : edges) middle.add(edge, draft.add_vertex(edge));

  typename Draft<dim>::Cells old_cells;
  typename Draft<dim>::NewCells new_cells;
  for (const Face& edge : edges) {
    for (const auto& cell : draft.around(edge)) {
      Face shared;
      for (const NodeId vertex : face) {
        if (contains(cell.corners, vertex)) shared.insert(vertex);
      }
      if (edge != Face(shared[0], shared[1])) continue;  // Each cell is taken at its first edge.
      old_cells.push_back(cell);
      divide(draft, cell.corners, shared, middle, new_cells);
    }
  }
  draft.replace(old_cells, new_cells);
  ++draft.counts.splits;
  return true;
}

template bool split_at_centre(Draft<2>&, const Face&);
template bool split_at_centre(Draft<3>&, const Face&);
template bool split_all_edges(Draft<2>&, const Face&);
template bool split_all_edges(Draft<3>&, const Face&);

}  // namespace curvale
