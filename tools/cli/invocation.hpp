#pragma once

#include <map>
#include <memory>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include "engine/model/model.hpp"
#include "engine/run/run.hpp"
#include "io/formats/read_model.hpp"
#include "io/syntax/option_values.hpp"
#include "tools/cli/command.hpp"

namespace catchment::cli {

class ProgressDisplay;

/// The values given for each option, by its name. A flag that was given has one.
using Arguments = std::map<std::string, std::vector<std::string>, std::less<>>;

/// One call of a command: its arguments, and the model and run that they describe.
class Invocation {
 public:
  Invocation(Arguments arguments, std::vector<std::string> command_line);
  ~Invocation();

  bool has(std::string_view option) const { return arguments_.contains(option); }
  std::optional<std::string> value(std::string_view option) const;
  /// Each value of a repeatable option, whole.
  std::vector<std::string> values(std::string_view option) const;
  /// The values of a repeatable option, split at commas.
  std::vector<std::string> list(std::string_view option) const;
  /// A whole number from `least` to `most`, or `fallback` if the option is absent. Throws InputError.
  std::uint64_t number(std::string_view option, std::uint64_t fallback, std::uint64_t least = 0,
                       std::uint64_t most = UINT64_MAX) const;
  /// The program's arguments as they were given, "catchment" first.
  const std::vector<std::string>& command_line() const { return command_line_; }

  /// Reads MODEL on first use, and prints its warnings.
  const ModelFile& file();
  const Model& model();
  /// The run that Ctrl-C cancels and whose progress is shown.
  const Run& run();

  bool json() const { return has("--json"); }
  /// How many rows of a long list to print: 20, --rows N, or SIZE_MAX with --all.
  std::size_t rows() const { return rows_; }
  /// Standard output. The first call ends the progress display.
  std::ostream& out();
  /// Prints "warning: ..." on standard error.
  void warn(std::string_view message);

 private:
  Arguments arguments_;
  std::vector<std::string> command_line_;
  std::optional<ModelFile> file_;
  std::optional<Model> model_;
  std::optional<Run> run_;
  bool started_ = false;
  std::size_t rows_ = 20;
  std::unique_ptr<ProgressDisplay> progress_;
};

}  // namespace catchment::cli
