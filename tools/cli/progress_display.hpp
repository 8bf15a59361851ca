#pragma once

#include <condition_variable>
#include <mutex>
#include <string>
#include <thread>

#include "engine/run/run.hpp"

namespace catchment::cli {

std::string warning_line(std::string_view message);

/// While it lives, shows a run's progress on standard error: a bar after a second if that is a terminal, and
/// anywhere a warning, with an estimate, if the run will be long. It also prints the run's own warnings.
class ProgressDisplay {
 public:
  /// `advice` says how to make the run shorter.
  ProgressDisplay(Run run, std::string advice);
  ProgressDisplay(const ProgressDisplay&) = delete;
  ProgressDisplay& operator=(const ProgressDisplay&) = delete;
  ~ProgressDisplay();

 private:
  void watch();
  void erase_bar();
  void print_early_warnings();

  Run run_;
  std::string advice_;
  std::mutex mutex_;
  std::condition_variable wake_;
  bool finished_ = false;
  bool bar_shown_ = false;
  std::thread thread_;
};

}  // namespace catchment::cli
