#include "io/figures/programs.hpp"

#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <memory>
#include <system_error>
#include <thread>

#include "io/text/escaping.hpp"

extern char** environ;  // POSIX leaves this to the program to declare.

namespace catchment {
namespace {

// A file without a name. Unlike a pipe, it cannot fill up or break.
class ScratchFile {
 public:
  explicit ScratchFile(std::string_view content = "") : file_(std::tmpfile(), &std::fclose) {
    if (!file_ || std::fwrite(content.data(), 1, content.size(), file_.get()) != content.size() ||
        std::fseek(file_.get(), 0, SEEK_SET) != 0) {
      throw ProgramError(
          fmt::format("cannot write a temporary file: {}. Check that /tmp is writable and has room, and that "
                      "ulimit -f allows it",
                      std::generic_category().message(errno)));
    }
  }
  int descriptor() const { return fileno(file_.get()); }
  std::string content() const {
    std::string text;
    std::array<char, 1U << 16U> buffer{};
    ssize_t count = 0;
    while ((count = pread(descriptor(), buffer.data(), buffer.size(), static_cast<off_t>(text.size()))) > 0) {
      text.append(buffer.data(), count);
    }
    return text;
  }

 private:
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
};

// Returns the child's status as waitpid gives it.
int wait_for_child(pid_t child, const Run& run) {
  int status = 0;
  pid_t ended = 0;
  while ((ended = waitpid(child, &status, WNOHANG)) == 0) {
    try {
      run.poll();
    } catch (...) {
      kill(child, SIGKILL);
      waitpid(child, &status, 0);
      throw;
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
  // Ctrl-C reaches the child too, and its end is then no failure of its own.
  run.poll();
  // Where SIGCHLD is ignored there is no status, and the output alone must tell.
  return ended < 0 ? 0 : status;
}

std::string run_program(std::string program, std::string_view remedy, std::vector<std::string> arguments,
                        std::string_view input, const Run& run) {
  std::vector<char*> pointers{program.data()};
  for (std::string& argument : arguments) pointers.push_back(argument.data());
  pointers.push_back(nullptr);

  const std::array<ScratchFile, 3> streams{ScratchFile(input), ScratchFile(), ScratchFile()};
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int i = 0; i < 3; ++i) posix_spawn_file_actions_adddup2(&actions, streams[i].descriptor(), i);
  // Python ignores SIGXFSZ. A child that did so too might pass off a file that was cut short as whole.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t restored;
  sigemptyset(&restored);
  sigaddset(&restored, SIGXFSZ);
  posix_spawnattr_setsigdefault(&attributes, &restored);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);
  pid_t child = 0;
  const int error = posix_spawnp(&child, program.c_str(), &actions, &attributes, pointers.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    throw ProgramError(
        fmt::format("cannot run '{}' ({}). {}", program, std::generic_category().message(error), remedy));
  }
  const int status = wait_for_child(child, run);
  if (WIFSIGNALED(status) && WTERMSIG(status) == SIGXFSZ)
    throw ProgramError(fmt::format("'{}' passed the limit on a file's size. Raise it (ulimit -f)", program));
  if (!WIFEXITED(status) || WEXITSTATUS(status) != 0) {
    const std::string complaint = streams[2].content();
    throw ProgramError(fmt::format(
        "'{}' failed ({}). {}", program,
        complaint.empty() ? "it gave no reason" : printable(complaint.substr(0, complaint.find('\n'))),
        remedy));
  }
  return streams[1].content();
}

}  // namespace

std::string run_graphviz(const std::vector<std::string>& arguments, std::string_view input, const Run& run) {
  return run_program("dot",
                     "Drawing a graph needs Graphviz: install the package graphviz. The formats .dot, "
                     ".graphml and .csv do without it",
                     arguments, input, run);
}

std::string run_svg_converter(const std::vector<std::string>& arguments, std::string_view input,
                              const Run& run) {
  return run_program(
      "rsvg-convert",
      "PDF and PNG need it: install the package librsvg2-bin (librsvg in Homebrew and conda), or write .svg",
      arguments, input, run);
}

}  // namespace catchment
