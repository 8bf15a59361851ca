#pragma once

#include <condition_variable>
#include <mutex>
#include <string>
#include <thread>

#include "engine/run/run.hpp"

namespace catchment::cli {

/// While it lives, shows a run's progress on standard error: a bar after a second if that is a terminal, and
/// anywhere a warning, with an estimate, if the run will be long.
class ProgressDisplay {
 public:
  /// `advice` says how to make the run shorter.
  ProgressDisplay(Run run, std::string advice);
  ProgressDisplay(const ProgressDisplay&) = delete;
  ProgressDisplay& operator=(const ProgressDisplay&) = delete;
  ~ProgressDisplay();

  /// Prints a line without mixing it into the bar.
  void print_line(std::string_view line);

 private:
  void watch();
  void erase_bar();

  Run run_;
  std::string advice_;
  std::mutex mutex_;
  std::condition_variable wake_;
  bool finished_ = false;
  bool bar_shown_ = false;
  std::thread thread_;
};

}  // namespace catchment::cli
