#include "mesh/survey.h"

#include <map>

namespace curvale {

template <int dim>
std::vector<GroupSurvey> survey_groups(const Mesh<dim>& mesh) {
  std::map<std::pair<int, int>, GroupSurvey> surveys;
  for (const Group& group : mesh.labels().groups) surveys[{-group.dim, group.tag}].group = group;
  const auto add = [&](int number, std::span<const NodeId> nodes) {
    const Entity& entity = mesh.labels().entities[number];
    for (const int tag : entity.groups) {
      GroupSurvey& survey = surveys[{-entity.dim, tag}];
      ++survey.elements;
      for (const NodeId node : nodes) survey.box.add(resized<3>(mesh.point(node)));
    }
  };
  for (const CellId cell : mesh.cells()) add(mesh.entity(cell), mesh.nodes(cell));
  for (const Feature& feature : mesh.features()) {
    if (feature.entity != no_entity) add(feature.entity, mesh.nodes_on(feature.vertices));
  }
  std::vector<GroupSurvey> result;
  result.reserve(surveys.size());
  for (const auto& entry : surveys) result.push_back(entry.second);
  return result;
}

template std::vector<GroupSurvey> survey_groups(const Mesh<2>&);
template std::vector<GroupSurvey> survey_groups(const Mesh<3>&);

}  // namespace curvale
