#include "tools/cli/interruption.hpp"

#include <sys/time.h>
#include <unistd.h>

#include <csignal>
#include <string_view>

#include "io/text/atomic_file.hpp"

namespace catchment::cli {
namespace {

constexpr int kNoSignal = 0;
constexpr int kInterruptFromProgram = -1;

std::atomic<const Run*> watched_run = nullptr;
std::atomic<int> first_signal = kNoSignal;

bool comes_from_terminal(const siginfo_t& info) {
#ifdef SI_KERNEL
  return info.si_code == SI_KERNEL;
#else
  return info.si_pid == 0;
#endif
}

using SignalHandler = void (*)(int, siginfo_t*, void*);

void handle_unless_ignored(int signal, SignalHandler handler) {
  struct sigaction action {};
  sigaction(signal, nullptr, &action);
  if (action.sa_handler == SIG_IGN) return;
  action.sa_sigaction = handler;
  // The signal stays unblocked in its handler, which may raise it again.
  action.sa_flags = SA_RESTART | SA_SIGINFO | SA_NODEFER;
  sigaction(signal, &action, nullptr);
}

void end_at_once(int /*signal*/) {
  constexpr std::string_view kMessage = "\ncatchment: interrupted\n";
  remove_unfinished_files();
  [[maybe_unused]] const auto written = write(STDERR_FILENO, kMessage.data(), kMessage.size());
  end_if_signalled();
}

void cancel_watched_run(int signal, siginfo_t* info, void* /*context*/) {
  // Further signals must not cut the cleaning short. `timeout`, for one, sends two.
  int none = kNoSignal;
  const bool from_program = signal == SIGINT && !comes_from_terminal(*info);
  if (!first_signal.compare_exchange_strong(none, from_program ? kInterruptFromProgram : signal)) return;
  const Run* const run = watched_run;
  if (run == nullptr) return end_at_once(signal);
  run->cancel();
  std::signal(SIGALRM, end_at_once);
  const itimerval grace{.it_interval = {}, .it_value = {.tv_sec = 0, .tv_usec = 600'000}};
  setitimer(ITIMER_REAL, &grace, nullptr);
}

}  // namespace

void handle_signals() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) handle_unless_ignored(signal, cancel_watched_run);
  handle_unless_ignored(SIGXFSZ, [](int, siginfo_t*, void*) {});
}

void end_if_signalled() {
  const int signal = first_signal;
  if (signal == kNoSignal) return;
  if (signal == kInterruptFromProgram) _exit(kInterruptedStatus);
  std::signal(signal, SIG_DFL);
  std::raise(signal);
  // The first process of a container cannot die by a signal of its own.
  _exit(128 + signal);
}

InterruptWatch::InterruptWatch(const Run& run) { watched_run = &run; }
InterruptWatch::~InterruptWatch() { watched_run = nullptr; }

}  // namespace catchment::cli
