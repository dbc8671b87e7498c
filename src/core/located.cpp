#include "core/located.h"

#include <algorithm>
#include <cctype>
#include <numeric>
#include <vector>

namespace curvale {
namespace {

/// Levenshtein's distance, blind to letter case.
int edit_distance(std::string_view from, std::string_view to) {
  std::vector<int> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const unsigned char letter : from) {
    int diagonal = row[0]++;
    for (std::size_t j = 0; j < to.size(); ++j) {
      const bool same = std::tolower(letter) == std::tolower(static_cast<unsigned char>(to[j]));
      const int best = std::min({diagonal + (same ? 0 : 1), row[j] + 1, row[j + 1] + 1});
      diagonal = row[j + 1];
      row[j + 1] = best;
    }
  }
  return row.back();
}

}  // namespace

std::string nearest_name(std::string_view word, std::span<const std::string> candidates) {
  return *std::ranges::min_element(
      candidates, {}, [&](const std::string& name) { return edit_distance(word, name); });
}

}  // namespace curvale
