#include "formats/cgns/cgns_zone.h"

#include <algorithm>
#include <functional>
#include <numeric>

#include "formats/cgns/cgns_elements.h"
#include "formats/notes.h"

namespace curvale {
namespace {

using Index = std::array<std::int64_t, 3>;

/// Calls `visit` for each index from `low` up to but not including `high`, the first axis fastest.
void for_each_index(const Index& low, const Index& high,
                    const std::function<void(const Index&)>& visit) {
  for (std::int64_t k = low[2]; k < high[2]; ++k) {
    for (std::int64_t j = low[1]; j < high[1]; ++j) {
      for (std::int64_t i = low[0]; i < high[0]; ++i) visit({i, j, k});
    }
  }
}

/// Whether a range counts faces along an axis, and not points. A location such as "IFaceCenter"
/// says which axis the faces lie across, and "FaceCenter" leaves that to the range.
bool is_range_of_faces(const std::string& location, int axis, bool has_length) {
  if (location == "Vertex") return false;
  return location == "FaceCenter" || location == "EdgeCenter" ? has_length
                                                              : location[0] != "IJK"[axis];
}

std::pair<std::int64_t, std::int64_t> range_of(const CgnsNode& node) {
  const std::vector<std::int64_t> ends = node.integers();
  if (ends.size() != 2 || ends[0] < 1 || ends[1] < ends[0] - 1 || ends[1] > 2'000'000'000)
    node.fail("expected a first and a last number");
  return {ends[0], ends[1] - ends[0] + 1};
}

}  // namespace

CgnsZone::CgnsZone(const CgnsNode& node, int cell_dim, MeshCollector& out)
    : node_(node), cell_dim_(cell_dim), out_(&out), first_point_(out.point_count()) {
  read_points();
  if (is_structured()) add_structured_cells();
  // In the order of their numbers, but polyhedra after their faces.
  std::multimap<std::pair<bool, std::int64_t>, CgnsNode> sections;
  for (const CgnsNode& section : node.children("Elements_t")) {
    const Numbers head = section.integers();
    if (head.empty()) section.fail("there is no type of element");
    sections.emplace(std::pair(head[0] == cgns_polyhedra,
                               range_of(section.required_child("ElementRange")).first),
                     section);
  }
  for (const auto& [order, section] : sections) {
    const auto [first, count] = range_of(section.required_child("ElementRange"));
    if (count > 0) read_section(section, first, count);
  }
  for (const auto& [number, element] : elements_) {
    if (out.dim_of(element) == cell_dim_) cells_.push_back(element);
  }
  if (cells_.empty()) node.fail(fmt::format("it has no cells of dimension {}", cell_dim_));
}

void CgnsZone::read_points() {
  const Numbers sizes = node_.integers();
  const bool structured = node_.text_of("ZoneType", "Structured") == "Structured";
  if (std::ssize(sizes) != 3 * (structured ? cell_dim_ : 1))
    node_.fail("its sizes do not fit its type");
  if (structured) extent_.assign(sizes.begin(), sizes.begin() + cell_dim_);
  double count = 1;
  for (std::size_t k = 0; k < sizes.size() / 3; ++k)
    count *= static_cast<double>(std::max<std::int64_t>(sizes[k], 0));
  if (structured) extent_.resize(3, 1);
  const CgnsNode grid = node_.required_child("GridCoordinates");
  std::array<std::vector<double>, 3> axes;
  for (int k = 0; k < 3; ++k) {
    const std::string name = std::string("Coordinate") + "XYZ"[k];
    axes[k] = k < cell_dim_ || grid.child(name) ? grid.required_child(name).reals()
                                                : std::vector<double>(axes[0].size());
    if (static_cast<double>(axes[k].size()) != count || count == 0)
      grid.fail(fmt::format("{} must have {} values; rind planes are not supported", name, count));
  }
  point_count_ = static_cast<int>(count);
  for (int i = 0; i < point_count_; ++i)
    out_->add_point({{axes[0][i], axes[1][i], axes[2][i]}}, first_point_ + i + 1);
}

int CgnsZone::point_at(const Index& index) const {
  return first_point_ +
         static_cast<int>(index[0] + extent_[0] * (index[1] + extent_[1] * index[2]));
}

int CgnsZone::point_at(std::int64_t number, const CgnsNode& user) const {
  if (number < 1 || number > point_count_) user.fail(fmt::format("there is no point {}", number));
  return first_point_ + static_cast<int>(number - 1);
}

void CgnsZone::add_structured_cells() {
  const ElementKind kind =
      spiral_kind(cell_dim_ == 2 ? CellShape::quadrilateral : CellShape::hexahedron, 1);
  std::vector<int> points;
  for_each_index(
      {0, 0, 0}, {extent_[0] - 1, extent_[1] - 1, cell_dim_ == 2 ? 1 : extent_[2] - 1},
      [&](const Index& low) {
        points.clear();
        for (const GridIndex& step : topology_of(kind.shape).corners)
          points.push_back(point_at({low[0] + step[0], low[1] + step[1], low[2] + step[2]}));
        cells_.push_back(out_->add_element(kind, points, out_->element_count() + 1));
      });
}

void CgnsZone::read_section(const CgnsNode& node, std::int64_t first, std::int64_t count) {
  const std::int64_t type = node.integers().at(0);
  sections_.push_back({node, {}});
  if (type == cgns_polygons || type == cgns_polyhedra)
    return read_polytopes(node, static_cast<int>(type), first, count);
  const Numbers numbers = node.required_child("ElementConnectivity").integers();
  std::map<std::int64_t, std::optional<ElementKind>> kinds;
  std::vector<int> points;
  std::size_t at = 0;
  for (std::int64_t number = first; number < first + count; ++number) {
    const std::int64_t own = type == cgns_mixed && at < numbers.size() ? numbers[at++] : type;
    const auto [known, fresh] = kinds.try_emplace(own);
    if (fresh) known->second = cgns_kind(own);
    const std::optional<ElementKind>& kind = known->second;
    if (!kind && own != cgns_mixed)
      node.fail(fmt::format("element {}: unsupported cells: the type {}", number, own));
    if (!kind || at + kind->order.size() > numbers.size())
      node.fail(fmt::format("element {} lacks some of its nodes", number));
    points.resize(kind->size());
    for (int& point : points) point = point_at(numbers[at++], node);
    sections_.back().elements.push_back(elements_[number] =
                                            out_->add_element(*kind, points, number));
  }
}

/// From version 3.4 on the lengths are given by offsets. Before that, each stands before its list.
void CgnsZone::read_polytopes(const CgnsNode& node, int type, std::int64_t first,
                              std::int64_t count) {
  const Numbers numbers = node.required_child("ElementConnectivity").integers();
  const std::optional<CgnsNode> offsets_node = node.child("ElementStartOffset");
  const Numbers offsets = offsets_node ? offsets_node->integers() : Numbers();
  std::int64_t end = 0;
  for (std::int64_t e = 0; e < count; ++e) {
    std::int64_t begin = end;
    if (e + 1 < std::ssize(offsets)) {
      end = offsets[e + 1];
    } else if (!offsets_node && begin < std::ssize(numbers)) {
      end = std::clamp<std::int64_t>(numbers[begin], 0, 1000) + begin + 1;
      ++begin;
    }
    if (end <= begin || end > std::ssize(numbers))
      node.fail(fmt::format("element {} lacks some of its list", first + e));
    const std::span<const std::int64_t> own = std::span(numbers).subspan(begin, end - begin);
    if (type == cgns_polyhedra) {
      sections_.back().elements.push_back(elements_[first + e] =
                                              add_polyhedron(node, first + e, own));
      continue;
    }
    if (own.size() > 4)
      node.fail(fmt::format("element {}: unsupported cells: a polygon with {} corners", first + e,
                            own.size()));
    std::vector<int>& corners = polygons_[first + e];
    for (const std::int64_t point : own) corners.push_back(point_at(point, node));
    if (cell_dim_ == 2)
      sections_.back().elements.push_back(elements_[first + e] = out_->add_face(corners));
  }
}

int CgnsZone::add_polyhedron(const CgnsNode& node, std::int64_t number,
                             std::span<const std::int64_t> faces) {
  std::vector<std::vector<int>> corners;
  for (const std::int64_t face : faces) {
    const auto polygon = polygons_.find(face < 0 && face > INT64_MIN ? -face : face);
    if (polygon == polygons_.end())
      node.fail(fmt::format("element {}: there is no face {}", number, face));
    corners.push_back(polygon->second);
  }
  const auto cell = cell_with_faces(corners);
  if (!cell)
    node.fail(fmt::format("element {}: unsupported cells: a polyhedron with {} faces", number,
                          faces.size()));
  return out_->add_element(spiral_kind(cell->first, 1), cell->second, number);
}

CgnsZone::Numbers CgnsZone::listed(const CgnsNode& patch) const {
  for (const CgnsNode& list : patch.children("IndexArray_t")) {
    if (list.name().ends_with("List") && list.name() != "InwardNormalList") return list.integers();
  }
  const std::vector<CgnsNode> ranges = patch.children("IndexRange_t");
  if (ranges.empty()) patch.fail("it has neither a range nor a list");
  const auto [first, count] = range_of(ranges[0]);
  if (count > point_count_ + std::ssize(elements_) + std::ssize(polygons_))
    patch.fail("its range is longer than the zone");
  Numbers numbers(count);
  std::iota(numbers.begin(), numbers.end(), first);
  return numbers;
}

std::vector<int> CgnsZone::points_of(const CgnsNode& patch) const {
  const Numbers numbers = listed(patch);
  std::vector<int> points(numbers.size());
  std::ranges::transform(numbers, points.begin(),
                         [&](std::int64_t number) { return point_at(number, patch); });
  return points;
}

std::vector<int> CgnsZone::elements_of(const CgnsNode& patch) {
  std::vector<int> found;
  for (const std::int64_t number : listed(patch)) {
    if (!elements_.contains(number) && polygons_.contains(number))
      elements_[number] = out_->add_face(polygons_[number]);
    if (!elements_.contains(number)) patch.fail(fmt::format("there is no element {}", number));
    found.push_back(elements_[number]);
  }
  return found;
}

std::vector<int> CgnsZone::faces_in_range(const CgnsNode& patch) {
  const std::optional<CgnsNode> range = patch.child("PointRange");
  const Numbers ends = range ? range->integers() : Numbers();
  if (std::ssize(ends) != 2 * cell_dim_) return {};
  const std::string location = patch.text_of("GridLocation", "Vertex");
  Index low{0, 0, 0};
  Index high{1, 1, 1};
  std::vector<int> along;
  for (int k = 0; k < cell_dim_; ++k) {
    const auto [from, to] = std::minmax(ends[k], ends[k + cell_dim_]);
    const bool counts_faces = is_range_of_faces(location, k, from != to);
    if (from < 1 || to > extent_[k] - (counts_faces ? 1 : 0))
      patch.fail("its range goes beyond the zone");
    low[k] = from - 1;
    high[k] = counts_faces || from == to ? to : to - 1;
    if (counts_faces || from != to) along.push_back(k);
  }
  if (std::ssize(along) != cell_dim_ - 1) return {};
  std::vector<int> faces;
  for_each_index(low, high, [&](const Index& start) {
    std::vector<int> corners;
    for (const GridIndex& step :
         topology_of(cell_dim_ == 2 ? CellShape::line : CellShape::quadrilateral).corners) {
      Index index = start;
      for (std::size_t k = 0; k < along.size(); ++k) index[along[k]] += step[k];
      corners.push_back(point_at(index));
    }
    faces.push_back(out_->add_face(corners));
  });
  return faces;
}

}  // namespace curvale
