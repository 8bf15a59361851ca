#include "tools/cli/command_line.hpp"

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <iostream>

#include "engine/base/errors.hpp"
#include "io/text/suggestion.hpp"

namespace catchment::cli {
namespace {

const std::vector<Option> kFileOptions = {
    {"MODEL", "FILE", "The model file, or - for standard input", false, true},
    {"--format", "NAME", "bnet, sbml, aeon, booleannet, ginml, zginml or bnd (default: told by content)"},
};

const std::vector<Option> kConditionOptions = {
    {"--update", "MODE", "asynchronous (default), synchronous or mixed"},
    {"--set", "A=1,B=0", "Only these input values; *=0 sets every input not named", true},
    {"--mutate", "A=0,B=1", "Knock out or knock in: hold these variables at these values", true},
    {"--from", "EXPR", "Only the states reachable from those where EXPR holds"},
};

const std::vector<Option> kOutputOptions = {
    {"--json", "", "Print one JSON object"},
    {"--all", "", "Print long lists whole"},
    {"--rows", "N", "Cut long lists after N items (default 20)"},
    {"--no-cycle-free", "", "Leave out cycle-free basins, the costliest figure on large models"},
};

const std::vector<Option> kResourceOptions = {
    {"--store", "KIND", "auto (default), dense or paged"},
    {"--no-reduce", "", "Take no shortcut that leaves a variable out"},
    {"--threads", "N", "Default: all cores"},
    {"--memory", "SIZE", "Such as 500M or 4G (default: 80% of what the process may use)"},
    {"--timeout", "SECONDS", "Give up after this long"},
};

constexpr const char* kOverviewExamples = R"(Examples:
  catchment info model.bnet                    how the model was understood
  catchment analyze model.bnet                 attractors, basins and the commitment diagram
  catchment analyze model.bnet --set 'EGF=1,*=0' --json
  catchment check model.bnet 'EF Apoptosis'    which states satisfy a CTL formula
  catchment report model.bnet -o report.html   one page with all figures

'catchment COMMAND --help' lists a command's options.
Exit status: 0 answered, 2 bad input or usage, 3 a limit was reached, 130 interrupted.)";

class CommandParser {
 public:
  explicit CommandParser(const Command& command)
      : command_(command), app_(command.summary, "catchment " + command.name) {
    app_.allow_extras();
    app_.get_formatter()->column_width(28);
    add(command.before_model, "Options");
    if (command.takes != Takes::Nothing) add(kFileOptions, "Options");
    add(command.options, "Options");
    if (command.takes == Takes::Analysis) {
      add(kConditionOptions, "Which states and transitions");
      add(kOutputOptions, "Output");
      add(kResourceOptions, "Resources (these never change a result)");
    }
    std::string footer = "Examples:";
    for (const std::string& example : command.examples) footer += "\n  " + example;
    app_.footer(footer);
  }

  std::optional<ParsedCommand> parse(const std::vector<std::string>& words) {
    try {
      app_.parse(std::vector(words.rbegin(), words.rend() - 2));
    } catch (const CLI::CallForHelp&) {
      std::cout << app_.help();
      return std::nullopt;
    } catch (const CLI::ParseError& error) {
      refuse(std::string(error.what()) + ".");
    }
    for (const std::string& extra : app_.remaining()) {
      if (extra == "--") continue;
      if (!extra.starts_with('-'))
        refuse(fmt::format("'{}' is one argument too many; put quotes round a value with spaces.", extra));
      refuse(fmt::format("there is no option '{}'.{}", extra,
                         did_you_mean(extra.substr(0, extra.find('=')), names_)));
    }
    ParsedCommand parsed{command_, {}};
    for (std::size_t i = 0; i < options_.size(); ++i) {
      if (options_[i]->count() > 0) parsed.arguments[names_[i]] = options_[i]->results();
    }
    return parsed;
  }

 private:
  void add(const std::vector<Option>& options, const std::string& group) {
    for (const Option& option : options) {
      const std::string name = option.names.substr(option.names.rfind(',') + 1);
      // A command's own option takes the place of a shared one.
      if (std::find(names_.begin(), names_.end(), name) != names_.end()) continue;
      const bool positional = !name.starts_with('-');
      CLI::Option* added =
          option.value.empty() && !positional
              ? app_.add_flag(option.names, option.help)->disable_flag_override()
              : app_.add_option(option.names, option.help)->type_name(positional ? "" : option.value);
      if (option.repeatable) added->take_all();
      if (option.repeatable && positional) added->expected(1, -1)->allow_extra_args();
      options_.push_back(added->required(option.required)->group(group));
      names_.push_back(name);
    }
  }

  [[noreturn]] void refuse(const std::string& cause) const {
    throw InputError(fmt::format("{} See 'catchment {} --help'", cause, command_.name));
  }

  const Command& command_;
  CLI::App app_;
  std::vector<CLI::Option*> options_;
  std::vector<std::string> names_;
};

void print_overview() {
  std::cout << "Catchment tells exactly where a Boolean network can end up from each of its states.\n\n"
               "Usage: catchment COMMAND MODEL [OPTIONS]\n\nCommands:\n";
  for (const Command& command : commands())
    std::cout << fmt::format("  {:15}{}\n", command.name, command.summary);
  std::cout << '\n' << kOverviewExamples << '\n';
}

}  // namespace

std::optional<ParsedCommand> parse_command_line(const std::vector<std::string>& words) {
  if (words.size() < 2)
    throw InputError("name a command, as in 'catchment analyze model.bnet'. See 'catchment --help'");
  const std::string& first = words[1];
  if (first == "--version") {
    std::cout << "catchment " << CATCHMENT_VERSION << '\n';
    return std::nullopt;
  }
  if (first == "--help" || first == "-h" || first == "help") {
    print_overview();
    return std::nullopt;
  }
  std::vector<std::string> names;
  for (const Command& command : commands()) {
    if (command.name == first) return CommandParser(command).parse(words);
    names.push_back(command.name);
  }
  if (first.find_first_of("./") != std::string::npos) names = {"analyze " + first};
  throw InputError(
      fmt::format("there is no command '{}'.{} See 'catchment --help'", first, did_you_mean(first, names)));
}

}  // namespace catchment::cli
