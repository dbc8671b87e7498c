#include "formats/gmsh/msh_data.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <unordered_map>

#include "core/numbers.h"
#include "core/text.h"
#include "files/encoding.h"
#include "formats/gmsh/gmsh_elements.h"
#include "formats/kept_content.h"
#include "formats/notes.h"

namespace curvale {
namespace {

using On = MshView::On;

std::string read_quoted_line(MshScanner& in) {
  std::string_view line = trimmed(in.rest_of_line());
  const std::size_t open = line.find('"');
  const std::size_t close = line.rfind('"');
  if (open != close) line = line.substr(open + 1, close - open - 1);
  return to_utf8(line);
}

/// Reads the tags at the head of a section, and gives the number of its rows.
std::int64_t read_view_head(MshScanner& in, MshRows& rows) {
  constexpr int most_components = 1000;
  const std::int64_t texts = in.plausible(in.text_integer());
  in.rest_of_line();
  for (std::int64_t i = 0; i < texts; ++i) {
    const std::string text = read_quoted_line(in);
    if (i < 2) (i == 0 ? rows.view.name : rows.scheme) = text;
  }
  std::vector<double> reals(in.plausible(in.text_integer()));
  for (double& number : reals) number = in.text_real();
  if (!reals.empty() && std::isfinite(reals[0])) rows.view.time = reals[0];
  // These are the time step, the number of components, the number of rows, and perhaps a partition.
  std::vector<std::int64_t> head(in.plausible(in.text_integer()));
  for (std::int64_t& number : head) number = in.text_integer();
  if (head.size() < 3 || head[1] < 1 || head[1] > most_components)
    in.fail("expected a time step, a number of components and a number of rows");
  in.rest_of_line();
  rows.view.step = head[0];
  rows.view.components = static_cast<int>(head[1]);
  rows.partition = head.size() > 3 ? head[3] : 0;
  return in.plausible(head[2]);
}

MshSection as_text_section(const MshRows& rows) {
  const MshView& view = rows.view;
  std::string body = rows.scheme.empty()
                         ? fmt::format("1\n\"{}\"\n", view.name)
                         : fmt::format("2\n\"{}\"\n\"{}\"\n", view.name, rows.scheme);
  body += fmt::format("1\n{}\n3\n{}\n{}\n{}\n", view.time, view.step, view.components,
                      rows.tags.size());
  for (std::size_t i = 0; i < rows.tags.size(); ++i) {
    append_number(body, rows.tags[i], ' ');
    append_number(body, rows.row(i).size() / view.components, ' ');
    for (const double value : rows.row(i)) append_number(body, value, ' ');
    body.back() = '\n';
  }
  return {.name = view.section(), .body = std::move(body), .needs = MshSection::Needs::coordinates};
}

/// Finds the nodes and the elements that the rows of views name.
class ViewPlacer {
 public:
  ViewPlacer(MeshData& mesh, const std::map<std::int64_t, std::int64_t>& repeats) : mesh_(mesh) {
    for (int i = 0; i < std::ssize(mesh.points); ++i) points_.emplace(mesh.point_tag(i), i);
    for (int dim = mesh.dim; dim >= 0; --dim) {
      for (int e = 0; e < mesh.elements[dim].size(); ++e)
        elements_.try_emplace(mesh.elements[dim].tags[e], dim, e);
    }
    for (const auto& [tag, first] : repeats) elements_.try_emplace(tag, elements_.at(first));
  }

  /// Gives the values at the nodes or on the cells, if there are any, and puts the others into the
  /// view.
  std::optional<DataArray> place(const MshRows& rows, MshView& view) {
    const bool at_nodes = view.on == On::nodes;
    DataArray array = blank(view, at_nodes ? mesh_.points.size() : mesh_.cells().size());
    std::vector<bool> is_given(array.values.size() / view.components);
    std::map<std::pair<int, int>, std::span<const double>> on_faces;
    for (std::size_t i = 0; i < rows.tags.size(); ++i) {
      const auto [dim, item] = find(rows.tags[i], at_nodes);
      if (dim == mesh_.dim) {
        std::ranges::copy(rows.row(i), array.values.begin() + std::int64_t{item} * view.components);
        is_given[item] = true;
      } else if (dim >= 0) {
        on_faces[{dim, item}] = rows.row(i);
      } else {
        leave_out(mesh_, "the values of \"" + view.name + "\" that are not on the mesh");
      }
    }
    if (!on_faces.empty()) keep_faces(on_faces, view);
    view.is_partial = std::ranges::count(is_given, false) > 0;
    if (std::ranges::count(is_given, true) == 0) return std::nullopt;
    return array;
  }

  /// Gives the values at the nodes, if each cell has a row with one for each of its nodes, and all
  /// the cells at a node agree.
  std::optional<DataArray> join(const MshRows& rows) {
    const int width = rows.view.components;
    if (std::ssize(rows.tags) < mesh_.cells().size()) return std::nullopt;
    DataArray array = blank(rows.view, mesh_.points.size());
    std::vector<bool> has_row(mesh_.cells().size());
    for (std::size_t i = 0; i < rows.tags.size(); ++i) {
      const auto [dim, cell] = find(rows.tags[i], /*at_nodes=*/false);
      if (dim != mesh_.dim) return std::nullopt;
      has_row[cell] = true;
      const std::vector<int> nodes = nodes_in_gmsh_order(cell);
      if (rows.row(i).size() != nodes.size() * width) return std::nullopt;
      for (std::size_t k = 0; k < rows.row(i).size(); ++k) {
        double& value = array.values[std::int64_t{nodes[k / width]} * width + k % width];
        if (!std::isnan(value) && value != rows.row(i)[k]) return std::nullopt;
        value = rows.row(i)[k];
      }
    }
    if (std::ranges::count(has_row, false) > 0) return std::nullopt;
    return array;
  }

 private:
  /// A view that has no time says 0 for both it and the step.
  static DataArray blank(const MshView& view, std::size_t rows) {
    DataArray array{view.name, view.components, std::vector<double>(rows * view.components, NAN)};
    if (view.time != 0 || view.step != 0) {
      array.time = view.time;
      array.step = view.step;
    }
    return array;
  }

  /// Gives a dimension and an index. A node has the dimension of the cells, and an unknown tag -1.
  std::pair<int, int> find(std::int64_t tag, bool at_nodes) const {
    constexpr std::pair unknown{-1, -1};
    if (at_nodes) return points_.contains(tag) ? std::pair(mesh_.dim, points_.at(tag)) : unknown;
    return elements_.contains(tag) ? elements_.at(tag) : unknown;
  }

  std::vector<int> nodes_in_gmsh_order(int cell) {
    const CellShape shape = mesh_.cells().shapes[cell];
    std::vector<int>& order = orders_[static_cast<int>(shape)];
    if (order.empty()) order = gmsh_to_lattice(shape, mesh_.degree);
    std::vector<int> nodes = order;
    for (int& node : nodes) node = mesh_.cells()[cell][node];
    std::erase(nodes, missing_node);
    return nodes;
  }

  void keep_faces(std::map<std::pair<int, int>, std::span<const double>>& rows, MshView& view) {
    view.faces.emplace();
    for (int dim = 0; dim < mesh_.dim; ++dim) {
      for (int e = 0; e < mesh_.elements[dim].size(); ++e) {
        const std::span<const double> row = rows[{dim, e}];
        view.faces->add(mesh_, dim, e, {row.begin(), row.end()});
      }
    }
    keep_for_own_format(mesh_, "the values of \"" + view.name + "\" on the boundary's elements");
  }

  MeshData& mesh_;
  std::unordered_map<std::int64_t, int> points_;
  std::unordered_map<std::int64_t, std::pair<int, int>> elements_;
  std::array<std::vector<int>, shape_count> orders_;
};

/// Gives all but the last array of each name a name of its own.
void set_earlier_steps_apart(std::vector<MshView>& views, MeshData& mesh) {
  std::vector<std::string> earlier;
  std::set<std::pair<bool, std::string>> seen;
  auto at_nodes = mesh.point_data.rbegin();
  auto on_cells = mesh.cell_data.rbegin();
  for (auto view = views.rbegin(); view != views.rend(); ++view) {
    if (!view->array_name) continue;
    DataArray& array = view->on == On::elements ? *on_cells++ : *at_nodes++;
    if (seen.emplace(view->on == On::elements, view->name).second) continue;
    array.name = fmt::format("{} (earlier step, section {})", view->name, views.rend() - view);
    view->array_name = earlier.emplace_back(array.name);
    keep_for_own_format(mesh, "the earlier time steps of \"" + view->name + '"');
  }
  if (!earlier.empty()) pack_note(mesh, earlier_steps_note, earlier);
}

}  // namespace

void MshData::read_section(MshScanner& in, On on) {
  MshRows rows{.view = {.on = on}};
  for (std::int64_t left = read_view_head(in, rows); left > 0; --left) {
    rows.tags.push_back(in.binary() ? in.integer() : in.size());
    const std::int64_t nodes = on == On::element_nodes ? in.plausible(in.integer()) : 1;
    for (std::int64_t k = 0; k < nodes * rows.view.components; ++k)
      rows.values.push_back(in.real());
    rows.ends.push_back(rows.values.size());
  }
  if (rows.tags.empty()) return;
  const MshView& view = rows.view;
  const auto [place, fresh] =
      places_.try_emplace({on, view.name, view.components, view.step}, steps_.size());
  // A step may come in several sections, such as one for each partition.
  if (MshRows* known = fresh ? nullptr : &steps_[place->second];
      known != nullptr &&
      (known->partition != rows.partition || std::ranges::count(known->tags, rows.tags[0]) == 0)) {
    for (const std::size_t end : rows.ends) known->ends.push_back(known->values.size() + end);
    known->tags.insert(known->tags.end(), rows.tags.begin(), rows.tags.end());
    known->values.insert(known->values.end(), rows.values.begin(), rows.values.end());
    known->partition = rows.partition;
    return;
  }
  place->second = steps_.size();
  steps_.push_back(std::move(rows));
}

void MshData::give_to(MeshData& mesh, const std::map<std::int64_t, std::int64_t>& repeats,
                      std::vector<MshSection>& sections) const {
  if (steps_.empty()) return;
  ViewPlacer placer(mesh, repeats);
  std::set<std::string> jumping;
  for (const MshRows& rows : steps_) {
    if (rows.view.on == On::element_nodes && !placer.join(rows)) jumping.insert(rows.view.name);
  }
  std::vector<MshView> views;
  for (const MshRows& rows : steps_) {
    MshView view = rows.view;
    if (view.on == On::element_nodes && jumping.contains(view.name)) {
      sections.push_back(as_text_section(rows));
      keep_for_own_format(mesh, "the $ElementNodeData \"" + view.name + '"');
      continue;
    }
    if (std::optional<DataArray> array =
            view.on == On::element_nodes ? placer.join(rows) : placer.place(rows, view)) {
      view.array_name = view.name;
      (view.on == On::elements ? mesh.cell_data : mesh.point_data).push_back(std::move(*array));
    }
    views.push_back(std::move(view));
  }
  set_earlier_steps_apart(views, mesh);
  pack_note(mesh, msh_views_note, views);
}

}  // namespace curvale
