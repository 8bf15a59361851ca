#pragma once

#include <nanobind/nanobind.h>

#include <functional>

#include "engine/run/run.hpp"

namespace catchment::python {

/// Releases the interpreter lock for its lifetime.
class Unlocked {
 public:
  Unlocked() : thread_(PyEval_SaveThread()) {}
  Unlocked(const Unlocked&) = delete;
  Unlocked& operator=(const Unlocked&) = delete;
  ~Unlocked();

 private:
  PyThreadState* thread_;
};

/// Python's text, with a replacement character for what is not UTF-8, as a path may be.
nanobind::object decoded(std::string_view text);

/// The message as Python's text, with its mentions spelt.
nanobind::object for_reading(std::string_view message);

/// Cancels the work of daemon threads, and waits until it has stopped. For Python's atexit.
void stop_work_at_exit();

enum class Pace {
  MayBeQuick,  ///< The work changes nothing outside, so it may be begun twice.
  Slow,
};

/// Does `work` without the interpreter lock. Meanwhile it runs Python's signal handlers, passes on early
/// warnings, and calls `progress(done, total, unit)` unless that is None; if either raises, the work is
/// cancelled.
void wait_for(const Settings& settings, nanobind::handle progress, Pace pace,
              const std::function<void(const Run&)>& work);

}  // namespace catchment::python
