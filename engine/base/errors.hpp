#pragma once

#include <stdexcept>

#include "engine/base/mention.hpp"

namespace catchment {

/// A file, formula or option is wrong. The message names the place, the cause and the cure.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The question is valid, but a limit on memory, time or size was reached. The message says what would help.
class LimitError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The memory budget was reached, so the same work may succeed when less runs beside it.
class MemoryError : public LimitError {
 public:
  using LimitError::LimitError;
};

/// The time limit was reached.
class TimeError : public LimitError {
 public:
  using LimitError::LimitError;
};

/// The caller asked for the run to stop.
class Interrupted : public std::runtime_error {
 public:
  Interrupted() : std::runtime_error("interrupted") {}
};

}  // namespace catchment
