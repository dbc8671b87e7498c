#pragma once

#include "mesh/topology/mesh.h"
#include "model/constraints/layers/column.h"

namespace curvale {

/// A mutable set of columns, indexed by their vertices.
class ColumnTable {
 public:
  /// The column and level of a vertex. A foot has level 0.
  struct Seat {
    int column = -1;
    int level = 0;
  };

  explicit ColumnTable(std::span<const Column> columns) {
    std::vector<NodeId> shared;
    for (const Column& column : columns) {
      if (seat(column.foot).column >= 0) shared.push_back(column.foot);
      for (const NodeId vertex : column.vertices) {
        if (seat(vertex).column >= 0) shared.push_back(vertex);
      }
      add(column);
    }
    for (const NodeId vertex : shared) seats_[vertex] = {};
  }

  int size() const { return static_cast<int>(columns_.size()); }
  const Column& operator[](int column) const { return columns_[column]; }

  /// The columns' vertices must not be changed through this.
  std::span<Column> columns() { return columns_; }

  /// A vertex that has several seats, as at a sharp edge or in a corner, counts as having none.
  Seat seat(NodeId vertex) const { return index(vertex) < seats_.size() ? seats_[vertex] : Seat(); }

  NodeId at(int column, int level) const {
    return level == 0 ? columns_[column].foot : columns_[column].vertices[level - 1];
  }

  /// Returns the number of a column's edges, which is zero once it is removed.
  int height(int column) const { return static_cast<int>(columns_[column].vertices.size()); }

  /// Returns true if the column exists and shares no vertex with another.
  bool stands_alone(int column) const {
    for (int level = 0; level <= height(column); ++level) {
      if (seat(at(column, level)).column != column) return false;
    }
    return height(column) > 0;
  }

  /// Returns the number of the new column.
  int add(Column column) {
    const int number = size();
    columns_.push_back(std::move(column));
    for (int level = 0; level <= height(number); ++level) {
      seats_.grow(index(at(number, level)) + 1);
      seats_[at(number, level)] = {.column = number, .level = level};
    }
    return number;
  }
  void remove(int column) {
    for (int level = 0; level <= height(column); ++level) seats_[at(column, level)] = {};
    columns_[column].vertices.clear();
  }

 private:
  std::vector<Column> columns_;
  IdVector<NodeId, Seat> seats_;
};

/// Returns the feet that edges of the wall connect to a foot, in ascending order.
template <int dim>
std::vector<NodeId> adjacent_feet(const Mesh<dim>& mesh, const ColumnTable& table, NodeId foot) {
  std::vector<NodeId> feet;
  mesh.for_each_feature_on(Face(std::array{foot}), [&](const Feature& feature) {
    for (const NodeId other : feature.vertices) {
      const ColumnTable::Seat seat = table.seat(other);
      if (other != foot && seat.column >= 0 && seat.level == 0 && !contains(feet, other))
        feet.push_back(other);
    }
  });
  std::ranges::sort(feet);
  return feet;
}

}  // namespace curvale
