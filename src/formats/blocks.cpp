#include "formats/blocks.h"

#include <algorithm>
#include <numeric>

#include "core/sorting.h"
#include "formats/notes.h"

namespace curvale {
namespace {

MeshData zone_of(const MeshData& data, const Group& group, const std::vector<int>& points) {
  MeshData zone = data;
  keep_elements(zone, data.dim, elements_in(data, group));
  for (int dim = 0; dim < data.dim; ++dim) {
    std::vector<int> own;
    for (int e = 0; e < data.elements[dim].size(); ++e) {
      if (std::ranges::binary_search(points, data.elements[dim][e][0])) own.push_back(e);
    }
    keep_elements(zone, dim, own);
  }
  keep_points(zone, points);
  return zone;
}

}  // namespace

std::vector<Block> blocks_of(const MeshData& data, int dim) {
  const ElementList& list = data.elements[dim];
  std::map<std::vector<int>, std::size_t> places;
  std::vector<Block> blocks;
  for (int e = 0; e < list.size(); ++e) {
    const auto [place, fresh] =
        places.try_emplace(data.labels.entities[list.entities[e]].groups, blocks.size());
    if (fresh) {
      blocks.push_back({data.labels.groups});
      std::erase_if(blocks.back().groups, [&](const Group& group) {
        return !data.labels.in_group(list.entities[e], group);
      });
      std::ranges::sort(blocks.back().groups, {}, &Group::tag);
    }
    blocks[place->second].elements.push_back(e);
  }
  return blocks;
}

std::vector<Group> groups_of(const MeshData& data, int dim) {
  std::vector<int> entities = data.elements[dim].entities;
  sort_unique(entities);
  std::vector<Group> groups = data.labels.groups;
  std::erase_if(groups, [&](const Group& group) {
    return std::ranges::none_of(entities,
                                [&](int entity) { return data.labels.in_group(entity, group); });
  });
  std::ranges::sort(groups, {}, &Group::tag);
  return groups;
}

std::vector<int> elements_in(const MeshData& data, const Group& group) {
  const ElementList& list = data.elements[group.dim];
  std::vector<int> elements;
  for (int e = 0; e < list.size(); ++e) {
    if (data.labels.in_group(list.entities[e], group)) elements.push_back(e);
  }
  return elements;
}

std::vector<int> points_in(const MeshData& data, const Group& group) {
  std::vector<int> points;
  for (const int e : elements_in(data, group)) {
    const std::span<const int> own = data.elements[group.dim][e];
    points.insert(points.end(), own.begin(), own.end());
  }
  sort_unique(points);
  std::erase(points, missing_node);
  return points;
}

std::map<CellShape, std::vector<int>> by_shape(const ElementList& list,
                                               const std::vector<int>& elements) {
  std::map<CellShape, std::vector<int>> runs;
  for (const int e : elements) runs[list.shapes[e]].push_back(e);
  return runs;
}

std::vector<std::pair<int, int>> with_one_group_each(const MeshData& data, int dim) {
  const ElementList& list = data.elements[dim];
  std::vector<std::pair<int, int>> rows;
  for (int e = 0; e < list.size(); ++e) {
    const std::vector<int>& groups = data.labels.entities[list.entities[e]].groups;
    rows.emplace_back(e, groups.empty() ? 0 : groups[0]);
    for (std::size_t g = 1; g < groups.size() && dim < data.dim; ++g)
      rows.emplace_back(e, groups[g]);
  }
  return rows;
}

std::vector<int> numbers_from(const std::vector<std::int64_t>& tags) {
  std::vector<std::int64_t> sorted = tags;
  std::erase(sorted, no_tag);
  std::ranges::sort(sorted);
  std::vector<int> numbers(tags.size());
  if (sorted.empty() || sorted[0] < 1 || sorted.back() > 1'000'000'000 ||
      std::ranges::adjacent_find(sorted) != sorted.end()) {
    std::iota(numbers.begin(), numbers.end(), 1);
    return numbers;
  }
  std::int64_t highest = sorted.back();
  for (std::size_t i = 0; i < tags.size(); ++i)
    numbers[i] = static_cast<int>(tags[i] == no_tag ? ++highest : tags[i]);
  return numbers;
}

std::vector<int> point_numbers(const MeshData& data) {
  std::vector<std::int64_t> tags(data.points.size());
  for (int i = 0; i < std::ssize(tags); ++i) tags[i] = data.point_tag(i);
  return numbers_from(tags);
}

int space_dimension(const MeshData& data) {
  const auto is_off = [](const Point<3>& point) { return point[2] != 0; };
  return data.dim == 3 || std::ranges::any_of(data.points, is_off) ? 3 : 2;
}

std::vector<DataArray> as_scalars(const std::vector<DataArray>& arrays,
                                  const std::string& suffixes) {
  const std::size_t width = suffixes.size() / 3;
  std::vector<DataArray> scalars;
  for (const DataArray& array : arrays) {
    for (int k = 0; k < array.components; ++k) {
      DataArray& own = scalars.emplace_back(array.without_values());
      own.components = 1;
      if (array.components > 1)
        own.name +=
            array.components > 3 ? fmt::format("_{}", k + 1) : suffixes.substr(k * width, width);
      for (std::size_t i = k; i < array.values.size(); i += array.components)
        own.values.push_back(array.values[i]);
    }
  }
  return scalars;
}

std::vector<MeshData> split_into_zones(const MeshData& data) {
  const std::vector<Group> groups = groups_of(data, data.dim);
  const auto is_called_zone = [](const Group& group) { return group.name.starts_with("zone_"); };
  if (groups.size() < 2 ||
      (data.origin.note(zones_note).empty() && !std::ranges::all_of(groups, is_called_zone)))
    return {};
  std::vector<std::vector<int>> points(groups.size());
  std::vector<int> holders(data.points.size());
  for (std::size_t z = 0; z < groups.size(); ++z) {
    points[z] = points_in(data, groups[z]);
    for (const int point : points[z]) ++holders[point];
  }
  const auto has_one_zone = [&](int point) { return point == missing_node || holders[point] == 1; };
  if (!std::ranges::all_of(data.cells().nodes, has_one_zone)) return {};
  std::vector<MeshData> zones(groups.size());
  for (std::size_t z = 0; z < groups.size(); ++z) zones[z] = zone_of(data, groups[z], points[z]);
  return zones;
}

}  // namespace curvale
