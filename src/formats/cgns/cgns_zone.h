#pragma once

#include <map>

#include "formats/cgns/cgns_node.h"
#include "formats/collector.h"

namespace curvale {

/// The points and the elements of a zone, structured or not, once they are in a collector.
class CgnsZone {
 public:
  struct Section {
    CgnsNode node;
    std::vector<int> elements;
  };

  CgnsZone(const CgnsNode& node, int cell_dim, MeshCollector& out);

  const CgnsNode& node() const { return node_; }
  int first_point() const { return first_point_; }
  int point_count() const { return point_count_; }
  bool is_structured() const { return !extent_.empty(); }

  /// In the order of their numbers, which is that of a solution's values.
  const std::vector<int>& cells() const { return cells_; }
  const std::vector<Section>& sections() const { return sections_; }

  /// What the range or the list under a node refers to, in an unstructured zone.
  std::vector<int> points_of(const CgnsNode& patch) const;
  std::vector<int> elements_of(const CgnsNode& patch);

  /// In a structured zone: the faces in the range of points or of faces under a node.
  std::vector<int> faces_in_range(const CgnsNode& patch);

 private:
  using Numbers = std::vector<std::int64_t>;

  void read_points();
  void add_structured_cells();
  int point_at(const std::array<std::int64_t, 3>& index) const;
  int point_at(std::int64_t number, const CgnsNode& user) const;
  void read_section(const CgnsNode& node, std::int64_t first, std::int64_t count);
  void read_polytopes(const CgnsNode& node, int type, std::int64_t first, std::int64_t count);
  int add_polyhedron(const CgnsNode& node, std::int64_t number,
                     std::span<const std::int64_t> faces);
  Numbers listed(const CgnsNode& patch) const;

  CgnsNode node_;
  int cell_dim_;
  MeshCollector* out_;
  int first_point_;
  int point_count_ = 0;
  Numbers extent_;  ///< Points along each axis of a structured zone.
  std::vector<int> cells_;
  std::vector<Section> sections_;
  std::map<std::int64_t, int> elements_;  ///< By their numbers.

  /// The faces of polyhedra. One becomes an element only if a boundary condition lists it.
  std::map<std::int64_t, std::vector<int>> polygons_;
};

}  // namespace curvale
