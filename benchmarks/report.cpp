#include "report.h"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <cstdio>
#include <sstream>

namespace curvale::benchmarks {

void Report::begin(const std::string& part) {
  parts_.push_back({part});
  fmt::print("\n{}\n", part);
}

void Report::add(Figure figure) {
  std::string limit;
  if (figure.limit.least) limit = fmt::format(">= {:.4g}", *figure.limit.least);
  if (figure.limit.most) limit = fmt::format("<= {:.4g}", *figure.limit.most);
  const char* miss = figure.binding ? "WORSE" : "missed";
  fmt::print("  {:<52}{:>10.4g}  {:<13}{:<7}{}\n", figure.name, figure.value, limit,
             figure.holds() ? "" : miss, figure.remark);
  std::fflush(stdout);
  parts_.back().figures.push_back(std::move(figure));
}

void Report::skip(const std::string& reason) {
  parts_.back().skipped = reason;
  fmt::print("  {}\n", reason);
}

int Report::regressions() const {
  int count = 0;
  for (const Part& part : parts_) {
    for (const Figure& figure : part.figures) count += figure.binding && !figure.holds() ? 1 : 0;
  }
  return count;
}

std::string Report::json() const {
  toml::table all;
  for (const Part& part : parts_) {
    toml::table figures;
    if (!part.skipped.empty()) figures.insert("skipped", part.skipped);
    for (const Figure& figure : part.figures) {
      toml::table entry{{"value", figure.value}, {"holds", figure.holds()}};
      if (figure.limit.least) entry.insert("at_least", *figure.limit.least);
      if (figure.limit.most) entry.insert("at_most", *figure.limit.most);
      if (!figure.remark.empty()) entry.insert("remark", figure.remark);
      figures.insert(figure.name, std::move(entry));
    }
    all.insert(part.name, std::move(figures));
  }
  std::ostringstream text;
  text << toml::json_formatter(all) << '\n';
  return text.str();
}

}  // namespace curvale::benchmarks
