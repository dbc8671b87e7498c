#pragma once

#include <optional>
#include <string>
#include <vector>

namespace curvale::benchmarks {

/// What a figure should be.
struct Limit {
  std::optional<double> least;
  std::optional<double> most;
};

inline Limit at_least(double value) { return {value, {}}; }
inline Limit at_most(double value) { return {{}, value}; }

struct Figure {
  std::string name;
  double value;
  Limit limit = {};
  std::string remark = {};  ///< What it stands beside: a peer's time, or a published figure.

  /// A miss of this fails the suite. Times depend on the machine's load, and only get a mark.
  bool binding = false;

  bool holds() const {
    return !(limit.least && !(value >= *limit.least)) && !(limit.most && !(value <= *limit.most));
  }
};

/// Prints the figures as they come, and keeps them.
class Report {
 public:
  void begin(const std::string& part);
  void add(Figure figure);

  /// Says why a part has no figures.
  void skip(const std::string& reason);

  int regressions() const;
  std::string json() const;

 private:
  struct Part {
    std::string name;
    std::vector<Figure> figures = {};
    std::string skipped = {};
  };
  std::vector<Part> parts_;
};

}  // namespace curvale::benchmarks
