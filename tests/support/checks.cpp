#include "support/checks.h"

#include <curvale/error.h>

#include <map>

namespace curvale::test {

template <int dim>
testing::AssertionResult is_sound(const Mesh<dim>& mesh) {
  // Found from the lattice alone, without the tables that the operations use.
  std::map<Face, std::vector<std::vector<NodeId>>> sides;
  for (const CellId cell : mesh.cells()) {
    for (int k = 0; k <= dim; ++k) {
      std::vector<NodeId> nodes;
      for (int i = 0; i < mesh.element().size(); ++i) {
        if (mesh.element().lattice()[i][k] == 0) nodes.push_back(mesh.nodes(cell)[i]);
      }
      std::ranges::sort(nodes);
      sides[facet_opposite(mesh.corners(cell), k).face].push_back(nodes);
    }
  }
  for (const auto& [face, holders] : sides) {
    if (holders.size() > 2) return testing::AssertionFailure() << "a facet has three cells";
    if (holders.front() != holders.back())
      return testing::AssertionFailure() << "nodes differ on a facet";
    if (holders.size() == 1 && !mesh.constrained(face))
      return testing::AssertionFailure() << "a hole";
  }
  for (const Feature& feature : mesh.features()) {
    if (mesh.find_cell(Face(feature.vertices)) == CellId::none)
      return testing::AssertionFailure() << "a stray feature";
  }
  const std::size_t invalid = Inspector<dim>(mesh.element()).invalid_cells(mesh).size();
  if (invalid > 0) return testing::AssertionFailure() << invalid << " invalid cells";
  return testing::AssertionSuccess();
}

template <int dim>
std::vector<double> feature_coordinates(const Mesh<dim>& mesh) {
  std::vector<double> values;
  for (const Feature& feature : mesh.features()) {
    for (const NodeId node : mesh.nodes_on(feature.vertices)) {
      values.insert(values.end(), mesh.point(node).x.begin(), mesh.point(node).x.end());
    }
  }
  return values;
}

std::string input_error(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

template testing::AssertionResult is_sound(const Mesh<2>&);
template testing::AssertionResult is_sound(const Mesh<3>&);
template std::vector<double> feature_coordinates(const Mesh<2>&);
template std::vector<double> feature_coordinates(const Mesh<3>&);

}  // namespace curvale::test
