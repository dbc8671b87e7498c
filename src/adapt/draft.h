#pragma once

#include <boost/container/small_vector.hpp>
#include <span>

#include "adapt/cavity.h"
#include "adapt/operations.h"
#include "adapt/skeleton.h"

namespace curvale {

template <class Value, std::size_t size>
using Few = boost::container::small_vector<Value, size>;

/// A chain of operations sketched on a skeleton, which stays as it is. A draft is a small value:
/// to try something, copy it.
template <int dim>
class Draft {
 public:
  struct Cell {
    Corners<dim> corners;
    CellId id;  ///< `none` if the draft made it.
  };
  using Cells = Few<Cell, 32>;
  using NewCells = Few<Corners<dim>, 32>;

  explicit Draft(const Skeleton<dim>& skeleton)
      : skeleton_(&skeleton), first_new_(skeleton.mesh().node_capacity()) {}

  /// The cells that hold a face now.
  Cells around(const Face& face) const;

  /// Whether the face is a feature, or part of one, and so must stay.
  bool constrained(const Face& face) const;

  const Site<dim>& site(NodeId vertex) const {
    if ((filter_ >> (index(vertex) & 63) & 1U) != 0) {
      for (const Change& change : changes_) {
        if (change.vertex == vertex) return change.site;
      }
    }
    return skeleton_->site(vertex);
  }

  double cost(const Corners<dim>& corners) const {
    return skeleton_->cost(corners, sites_of(corners));
  }
  double energy(const Corners<dim>& corners) const {
    return straight_energy<dim>(skeleton_->shape(corners, sites_of(corners)));
  }

  /// Adds a vertex in the middle of a face. For an edge of the mesh that is on its curve.
  NodeId add_vertex(const Face& face);

  void replace(const Cells& old_cells, const NewCells& new_cells);
  const NewCells& new_cells() const { return added_; }

  /// Moves the free vertices of the new cells to where their cells are best.
  void relax(int sweeps);

  /// By how much the draft lowers the skeleton's total cost.
  double gain() const;

  /// The change of cells for the curved mesh, whose old vertices stay where they are.
  Proposal<dim> proposal() const;

  /// Puts the patch that a trial made of the proposal into the mesh, and updates the skeleton.
  Replacement commit(Mesh<dim>& mesh, Skeleton<dim>& skeleton, const Patch<dim>& patch) const;

  OperationCounts counts;

 private:
  struct Change {
    NodeId vertex;
    Site<dim> site;
    Point<dim> offset;  ///< For a new vertex: from its site to its place in the curved mesh.
  };

  typename Skeleton<dim>::Sites sites_of(const Corners<dim>& corners) const {
    typename Skeleton<dim>::Sites sites;
    for (int k = 0; k <= dim; ++k) sites[k] = &site(corners[k]);
    return sites;
  }

  bool is_new(NodeId vertex) const { return index(vertex) >= first_new_; }
  Change& change(NodeId vertex);
  Point<dim> offset(NodeId vertex) const;
  void relax_vertex(NodeId vertex);

  const Skeleton<dim>* skeleton_;
  int first_new_;  ///< The vertices that the draft adds are numbered from here.
  Few<CellId, 32> removed_;
  NewCells added_;
  Few<Change, 16> changes_;
  std::uint64_t filter_ = 0;  ///< Bit v % 64 is set for each changed vertex v.
  int new_vertices_ = 0;
};

/// The cell with one vertex swapped for another.
template <std::size_t size>
std::array<NodeId, size> with_vertex(std::array<NodeId, size> corners, NodeId from, NodeId to) {
  std::ranges::replace(corners, from, to);
  return corners;
}

}  // namespace curvale
