#include <iostream>
#include <new>

#include "engine/base/errors.hpp"
#include "io/text/shell.hpp"
#include "tools/cli/command_line.hpp"
#include "tools/cli/interruption.hpp"
#include "tools/cli/invocation.hpp"

namespace {

constexpr int kFaultStatus = 1;
constexpr int kBadInputStatus = 2;
constexpr int kLimitStatus = 3;

int fail(int status, std::string_view message, std::string_view detail = {}) {
  std::cerr << "catchment: " << catchment::spelt(message, catchment::as_flags) << detail << '\n';
  return status;
}

}  // namespace

int main(int argc, char** argv) {
  using namespace catchment;
  try {
    cli::handle_interrupts();
    std::vector<std::string> words{"catchment"};
    words.insert(words.end(), argv + std::min(argc, 1), argv + argc);
    if (auto line = cli::parse_command_line(words)) cli::invoke(std::move(*line));
    if (!std::cout.flush())
      return fail(kBadInputStatus, "the output could not be written whole; is the disk full?");
    return 0;
  } catch (const InputError& error) {
    return fail(kBadInputStatus, error.what());
  } catch (const LimitError& error) {
    return fail(kLimitStatus, error.what());
  } catch (const Interrupted& error) {
    return fail(cli::kInterruptedStatus, error.what());
  } catch (const std::bad_alloc&) {
    return fail(
        kLimitStatus,
        "the system has no more memory to give. Do less with --set or --from, or use fewer --threads");
  } catch (const std::exception& error) {
    return fail(kFaultStatus, "an unexpected fault, which is worth reporting: ", error.what());
  }
}
