#include "field/input_data.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "element/shape_basis.h"

namespace curvale {
namespace {

/// As a sum of differences, so that a constant stays the very same number.
template <class Weights>
void mix(const DataArray& from, const Weights& weights, int row, DataArray& to) {
  const std::span<const double> first = from.at(weights.begin()->first);
  for (int k = 0; k < from.components; ++k) {
    double change = 0;
    for (const auto& [other, weight] : weights) {
      if (other != weights.begin()->first) change += weight * (from.at(other)[k] - first[k]);
    }
    to.values[static_cast<std::size_t>(row) * from.components + k] = first[k] + change;
  }
}

std::vector<DataArray> arrays_like(const std::vector<DataArray>& given, std::size_t rows) {
  std::vector<DataArray> arrays;
  arrays.reserve(given.size());
  for (const DataArray& array : given)
    arrays.emplace_back(array.without_values()).values.resize(rows * array.components);
  return arrays;
}

Point<3> middle_of(const MeshData& mesh, int cell, std::span<const Point<3>> places) {
  Point<3> sum;
  for (const int node : mesh.cells()[cell]) sum += places[node];
  return (1.0 / static_cast<double>(mesh.cells()[cell].size())) * sum;
}

bool are_same(const Point<3>& one, const Point<3>& other) {
  return one[0] == other[0] && one[1] == other[1] && one[2] == other[2];
}

}  // namespace

InputData::InputData(MeshData input) : input_(std::move(input)) {
  for (int i = 0; i < std::ssize(input_.points); ++i) points_.emplace(input_.point_tag(i), i);
  for (int c = 0; c < input_.cells().size(); ++c) cells_.emplace(input_.cells().tags[c], c);
  for (const DataArray& array : input_.cell_data)
    is_label_.push_back(
        std::ranges::all_of(array.values, [](double value) { return value == std::floor(value); }));
}

const CellSearch& InputData::search_for(const MeshData& mesh, int cell) {
  const std::vector<int>& groups = mesh.labels.entities[mesh.cells().entities[cell]].groups;
  std::unique_ptr<CellSearch>& search = searches_[groups];
  if (search) return *search;
  std::vector<int> own;
  for (int c = 0; c < input_.cells().size(); ++c) {
    if (input_.labels.entities[input_.cells().entities[c]].groups == groups) own.push_back(c);
  }
  return *(search = CellSearch::among(input_, own));
}

Stencil InputData::stencil_at(const MeshData& mesh, int cell, int point,
                              std::span<const Point<3>> places) {
  const auto same = points_.find(mesh.point_tag(point));
  if (same != points_.end() && are_same(input_.points[same->second], places[point]))
    return {.weights = {{same->second, 1.0}}};
  return search_for(mesh, cell).find(places[point], middle_of(mesh, cell, places));
}

std::map<int, double> InputData::overlaps(const MeshData& mesh, int cell,
                                          std::span<const Point<3>> places) {
  const std::span<const int> nodes = mesh.cells()[cell];
  const CellShape shape = mesh.cells().shapes[cell];
  if (const auto same = cells_.find(mesh.cells().tags[cell]); same != cells_.end()) {
    const std::vector<int> corners = input_.corners(input_.cells(), same->second);
    const auto is_corner = [&](int point) {
      return std::ranges::any_of(
          corners, [&](int corner) { return are_same(input_.points[corner], places[point]); });
    };
    if (std::ranges::all_of(mesh.corners(mesh.cells(), cell), is_corner))
      return {{same->second, 1.0}};
  }
  const ShapeRule rule = gauss_rule(shape, 3);
  const Matrix basis = basis_of(shape, mesh.degree).values(rule.points);
  const double total = std::accumulate(rule.weights.begin(), rule.weights.end(), 0.0);
  std::map<int, double> shares;
  for (int q = 0; q < basis.rows(); ++q) {
    Point<3> place;
    for (int i = 0; i < basis.columns(); ++i) place += basis(q, i) * places[nodes[i]];
    shares[search_for(mesh, cell).find(place, place).cell] += rule.weights[q] / total;
  }
  return shares;
}

int InputData::give_to(MeshData& mesh, const CarriedCells& carried) {
  mesh.point_data = arrays_like(input_.point_data, mesh.points.size());
  mesh.cell_data = arrays_like(input_.cell_data, mesh.cells().size());
  // The carried cells come first, so that it is they that give their rim its values.
  const auto is_carried = [&](int cell) { return !carried.cells.empty() && carried.cells[cell]; };
  std::vector<int> order(mesh.cells().size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_partition(order, is_carried);
  std::vector<bool> done(mesh.points.size(), mesh.point_data.empty());
  int outside = 0;
  for (const int cell : order) {
    const std::span<const Point<3>> places = is_carried(cell) ? carried.starts : mesh.points;
    for (const int point : mesh.cells()[cell]) {
      if (done[point]) continue;
      done[point] = true;
      const Stencil stencil = stencil_at(mesh, cell, point, places);
      outside += static_cast<int>(stencil.is_outside);
      for (std::size_t a = 0; a < mesh.point_data.size(); ++a)
        mix(input_.point_data[a], stencil.weights, point, mesh.point_data[a]);
    }
    if (mesh.cell_data.empty()) continue;
    const std::map<int, double> shares = overlaps(mesh, cell, places);
    const std::map<int, double> largest{
        *std::ranges::max_element(shares, {}, [](const auto& share) { return share.second; })};
    for (std::size_t a = 0; a < mesh.cell_data.size(); ++a)
      mix(input_.cell_data[a], is_label_[a] ? largest : shares, cell, mesh.cell_data[a]);
  }
  return outside;
}

}  // namespace curvale
