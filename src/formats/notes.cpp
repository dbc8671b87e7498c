#include "formats/notes.h"

#include <algorithm>

namespace curvale {

void leave_out(MeshData& data, const std::string& what) {
  const std::string start = data.source + ": not used, and not written back: ";
  std::vector<std::string>& warnings = data.origin.warnings;
  const auto known = std::ranges::find_if(
      warnings, [&](const std::string& text) { return text.starts_with(start); });
  if (known == warnings.end()) return warnings.push_back(start + what);
  const std::string listed = "; " + known->substr(start.size()) + "; ";
  if (listed.find("; " + what + "; ") != std::string::npos || known->ends_with("; and more"))
    return;
  *known += known->size() < 4000 ? "; " + what : "; and more";
}

}  // namespace curvale
