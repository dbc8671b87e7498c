#pragma once

#include <map>

#include "base/ranks/ranks.h"
#include "mesh/topology/mesh.h"
#include "model/geometry/facet_sides.h"
#include "model/geometry/geometry.h"

namespace curvale {

/// Gives each region the volume that it had before some of its facets were replaced or refitted.
///
/// It moves inner nodes of the new facets along their normals, all those of a region by one amount.
/// So it needs a degree of 2 or more. A region is an entity of cells.
template <int dim>
class VolumeKeeper {
 public:
  /// `apex` is any point near the facets, and the same on all ranks. The arguments must outlive
  /// this.
  VolumeKeeper(const Mesh<dim>& mesh, const Geometry<dim>& geometry, const Point<dim>& apex,
               const Ranks& ranks)
      : mesh_(mesh), geometry_(geometry), apex_(apex), ranks_(ranks) {}

  /// Returns true if the facets of a manifold can be moved for the sake of a volume.
  bool can_adjust(int manifold) const {
    return !geometry_.flat(manifold) && !mesh_.has_images(manifold);
  }

  /// The nodes of all facets are in the lattice order that makes the normal leave the region.
  void add_old(int region, std::span<const Point<dim>> nodes);

  /// A new facet, with the indices of its nodes among the points.
  struct NewFacet {
    int region;
    int manifold;
    std::vector<int> nodes;
    bool is_counted = true;  ///< It is false if another rank counts it.
    bool is_rigid = false;   ///< It may not bend, as under a layer.
  };

  /// `may_move(a, b)` says whether the edge between two corners is new, and is no ridge. Only
  /// triangles of degree 2 ask, since they have no node inside.
  void add_new(NewFacet facet, std::span<const Point<dim>> points,
               const std::function<bool(int, int)>& may_move);

  /// Returns false, and moves no point, if the volumes cannot be restored. It is collective.
  bool restore(std::span<Point<dim>> points) const;

 private:
  std::vector<int> regions() const;
  std::vector<double> deficits(std::span<const int> regions,
                               std::span<const Point<dim>> points) const;
  Matrix sensitivities(std::span<const int> regions, std::span<const Point<dim>> points) const;

  const Mesh<dim>& mesh_;
  const Geometry<dim>& geometry_;
  Point<dim> apex_;
  const Ranks& ranks_;
  std::map<int, double> old_volumes_;
  double round_off_ = 0;
  std::vector<NewFacet> facets_;
  std::map<int, std::map<int, Point<dim>>> directions_;  ///< By node, and then by region.
};

/// Restores the volumes after sliding vertices have moved from `starts`, and their faces have been
/// refitted. Returns false, and moves no node, if that is not possible. It is collective.
template <int dim>
bool keep_region_volumes(Mesh<dim>& mesh, const Geometry<dim>& geometry,
                         const NodePoints<dim>& starts);

}  // namespace curvale
