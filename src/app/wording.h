#pragma once

#include <fmt/format.h>

#include <string>

#include "mesh/survey.h"

namespace curvale {

inline std::string count_of(int count, int dim) {
  constexpr std::array<std::array<const char*, 2>, 4> names{{{"point", "points"},
                                                             {"edge", "edges"},
                                                             {"triangle", "triangles"},
                                                             {"tetrahedron", "tetrahedra"}}};
  return fmt::format("{} {}", count, names.at(dim)[count == 1 ? 0 : 1]);
}

/// As in "12 edges in [0, 1] x [2, 2]".
inline std::string describe(const GroupSurvey& survey, int dim) {
  if (survey.elements == 0) return "no elements";
  std::string text = count_of(survey.elements, survey.group.dim) + " in ";
  for (int k = 0; k < dim; ++k) {  // Adding zero turns -0 into 0.
    text += fmt::format("{}[{:.6g}, {:.6g}]", k > 0 ? " x " : "", survey.box.low[k] + 0.0,
                        survey.box.high[k] + 0.0);
  }
  return text + (survey.group.numbered ? ", a boundary patch in no group of the file" : "");
}

}  // namespace curvale
