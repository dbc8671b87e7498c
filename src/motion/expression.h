#pragma once

#include <memory>
#include <string>

#include "core/located.h"

namespace curvale {

/// A formula in `t`, with `pi`, `^` and the usual functions. Not for several threads at once.
class Expression {
 public:
  /// @throws InputError if it is not one formula.
  explicit Expression(Located<std::string> text);

  /// May be infinite or not a number.
  double operator()(double t) const;

  const Located<std::string>& text() const { return text_; }

 private:
  struct Compiled;
  Located<std::string> text_;
  std::shared_ptr<Compiled> compiled_;
};

}  // namespace curvale
