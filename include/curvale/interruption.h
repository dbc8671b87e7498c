#pragma once

#include <curvale/export.h>

#include <functional>

namespace curvale {

/// Lets a program end a long call, as for Ctrl-C or a button that cancels.
///
/// While this lives, Curvale's work on this thread calls `check` very often, so that should be
/// cheap. Whatever it throws ends the call as any error does: an advance leaves the mesh as it was.
class CURVALE_EXPORT InterruptionCheck {
 public:
  explicit InterruptionCheck(std::function<void()> check);
  InterruptionCheck(const InterruptionCheck&) = delete;
  InterruptionCheck& operator=(const InterruptionCheck&) = delete;
  ~InterruptionCheck();

 private:
  std::function<void()> check_;
  const std::function<void()>* outer_;
};

/// Calls the newest check of this thread, if it has one. A solver does so at each of its own steps.
CURVALE_EXPORT void check_for_interruption();

}  // namespace curvale
