#include "tools/cli/interruption.hpp"

#include <sys/time.h>
#include <unistd.h>

#include <csignal>
#include <string_view>

namespace catchment::cli {
namespace {

std::atomic<const Run*> watched_run = nullptr;

void exit_as_interrupted(int /*signal*/) {
  constexpr std::string_view kMessage = "\ncatchment: interrupted\n";
  [[maybe_unused]] const auto written = write(STDERR_FILENO, kMessage.data(), kMessage.size());
  _exit(kInterruptedStatus);
}

void cancel_watched_run(int signal) {
  const Run* const run = watched_run.exchange(nullptr);
  if (run == nullptr) exit_as_interrupted(signal);
  run->cancel();
  const itimerval grace{.it_interval = {}, .it_value = {.tv_sec = 0, .tv_usec = 600'000}};
  setitimer(ITIMER_REAL, &grace, nullptr);
}

}  // namespace

void handle_interrupts() {
  struct sigaction action {};
  action.sa_handler = cancel_watched_run;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  action.sa_handler = exit_as_interrupted;
  sigaction(SIGALRM, &action, nullptr);
}

InterruptWatch::InterruptWatch(const Run& run) { watched_run = &run; }
InterruptWatch::~InterruptWatch() { watched_run = nullptr; }

}  // namespace catchment::cli
