#pragma once

#include <curvale/vector3.h>

#include <optional>
#include <stdexcept>
#include <string>

namespace curvale {

/// The base of everything that Curvale throws on purpose. `what()` is meant for the user.
class Error : public std::runtime_error {
 public:
  explicit Error(const std::string& message, const std::optional<Vector3>& place = std::nullopt)
      : std::runtime_error(message), place_(place) {}

  /// Where a mesh or a flow has failed, if that is known.
  const std::optional<Vector3>& place() const { return place_; }

 private:
  std::optional<Vector3> place_;
};

/// A config, a mesh or an argument is wrong. The message names the file, the place and the cause.
class InputError : public Error {
 public:
  using Error::Error;
};

/// A config has `[flow]`, and `run` was given no solver.
class SolverMissing : public InputError {
 public:
  using InputError::InputError;
};

/// The mesh cannot be made or kept valid. The message says when, where and near which groups.
class ValidityError : public Error {
 public:
  using Error::Error;
};

/// A solver has reached a state that is not physical. The message says when and where.
class SolutionError : public Error {
 public:
  using Error::Error;
};

/// A file could not be written.
class OutputError : public Error {
 public:
  using Error::Error;
};

/// A run was asked to stop, and has written a checkpoint from which it can be resumed.
class Interrupted : public Error {
 public:
  using Error::Error;
};

}  // namespace curvale
