#pragma once

namespace curvale {

/// Which kinds of operation may be used.
struct Operations {
  bool split = true;
  bool collapse = true;
  bool flip = true;

  bool any() const { return split || collapse || flip; }
};

/// How many of each were made. A compound move counts as its parts.
struct OperationCounts {
  int flips = 0;
  int collapses = 0;
  int splits = 0;

  int total() const { return flips + collapses + splits; }
  OperationCounts& operator+=(const OperationCounts& other) {
    flips += other.flips;
    collapses += other.collapses;
    splits += other.splits;
    return *this;
  }
};

}  // namespace curvale
