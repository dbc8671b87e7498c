#pragma once

#include <stdexcept>

namespace curvale {

/// The base of everything that Curvale throws on purpose. `what()` is meant for the user.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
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
