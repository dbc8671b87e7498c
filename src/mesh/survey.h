#pragma once

#include <vector>

#include "mesh/box.h"
#include "mesh/mesh.h"

namespace curvale {

struct GroupSurvey {
  Group group;
  int elements = 0;
  Box<3> box;  ///< Round its nodes.
};

/// The size and the extent of every group, cells first.
template <int dim>
std::vector<GroupSurvey> survey_groups(const Mesh<dim>& mesh);

}  // namespace curvale
