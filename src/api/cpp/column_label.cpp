#include <curvale/solver.h>

#include <algorithm>
#include <boost/algorithm/string/classification.hpp>

namespace curvale {

std::string column_label(const MeshGroup& group, std::span<const std::string> taken) {
  std::string label = group.name.empty() ? std::to_string(group.tag) : group.name;
  std::ranges::replace_if(label, !boost::is_alnum(std::locale::classic()), '_');
  while (std::ranges::count(taken, label) > 0) label += "_" + std::to_string(group.tag);
  return label;
}

}  // namespace curvale
