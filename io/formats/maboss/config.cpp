// Reads the statements of a .cfg file: "$p = 2;", "A.istate = 1;", "[A, B].istate = 0.5 [0, 0], 0.5 [1, 0];"
// and settings such as "max_time = 10;". A later statement replaces an earlier one.
#include "io/formats/maboss/config.hpp"

#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "engine/base/mention.hpp"
#include "io/formats/arithmetic_parser.hpp"
#include "io/text/characters.hpp"
#include "io/text/encoding.hpp"

namespace catchment::formats {
namespace {

class ConfigReader {
 public:
  ConfigReader(const SourceText& source, NetworkDraft& draft)
      : source_(source), draft_(draft), text_(skipped(source.text())) {}

  MabossConfig read() {
    while (!text_.empty()) {
      if (take_symbol(text_, ";")) continue;
      read_statement();
      if (!text_.empty()) require(";");
    }
    std::erase_if(config_.start, [](const StartGroup& group) { return group.outcomes.empty(); });
    return std::move(config_);
  }

 private:
  static constexpr std::string_view kForm =
      "A statement of a .cfg file is '$rate = 2;', 'A.istate = 1;' or 'max_time = 10;'";

  void require(std::string_view symbol) {
    if (!take_symbol(text_, symbol)) source_.expected(text_, fmt::format("'{}'", symbol), kForm);
  }

  std::string_view take_name() {
    const std::string_view name = take_word(text_);
    if (name.empty()) source_.expected(text_, "a name", kForm);
    return name;
  }

  double take_value() {
    Arithmetic arithmetic;
    const ArithmeticScope scope{
        ArithmeticScope::Language::Maboss,
        [&](std::string_view name) {
          const auto found = config_.parameters.find(std::string(name));
          if (found != config_.parameters.end()) return arithmetic.number(found->second);
          source_.refuse(name,
                         shown(name) + " has no value here. Use numbers, and parameters that are set above");
        },
        [](std::string_view) { return false; }, [&](std::string_view part) { return source_.place(part); }};
    const Arithmetic::Id root = take_arithmetic(text_, scope, arithmetic);
    return arithmetic.evaluate(State())[root];
  }

  void read_statement() {
    if (take_symbol(text_, "$")) {
      const std::string name = "$" + std::string(take_name());
      require("=");
      const double value = take_value();
      config_.parameters[name] = value;
      return;
    }
    const bool bracketed = take_symbol(text_, "[");
    std::vector<std::string_view> names{take_name()};
    while (bracketed && take_symbol(text_, ",")) names.push_back(take_name());
    if (bracketed) require("]");
    if (!bracketed && take_symbol(text_, "=")) {
      const double value = take_value();
      if (is_word(names[0], {"discrete_time"})) config_.discrete_time = value != 0;
      return;
    }
    if (!take_symbol(text_, ".")) source_.expected(text_, "'=' or '.'", kForm);
    const std::string_view attribute = take_name();
    require("=");
    if (is_word(attribute, {"istate"})) {
      read_start(names);
    } else if (is_word(attribute, {"is_internal", "refstate", "in_graph"})) {
      take_value();
    } else {
      draft_.warn_elsewhere([&] {
        return fmt::format("{}: {} is not supported, and is ignored. MaBoSS may behave differently",
                           source_.place(attribute), shown(attribute));
      });
      text_.remove_prefix(std::min(text_.find(';'), text_.size()));
    }
  }

  void read_start(const std::vector<std::string_view>& names) {
    StartGroup group;
    for (const std::string_view name : names) {
      const auto v = draft_.find(name);
      if (!v) {
        source_.refuse(
            name, fmt::format("the model has no node {}. Correct it, or name the model's own file with {}",
                              shown(name), mention("config")));
      }
      group.variables.push_back(*v);
    }
    const double first = take_value();
    if (names.size() > 1 || text_.starts_with('[')) {
      read_outcomes(group, first, names[0]);
    } else if (first >= 0) {
      group.outcomes.push_back({1, State(1, first != 0 ? 1 : 0)});
    }
    for (std::size_t i = 0; i < names.size(); ++i) {
      const auto [earlier, added] = group_of_.emplace(group.variables[i], config_.start.size());
      if (added) continue;
      if (earlier->second == config_.start.size() || config_.start[earlier->second].variables.size() > 1)
        source_.refuse(names[i],
                       shown(names[i]) + " is already in a group with an istate. Keep one of the two");
      config_.start[std::exchange(earlier->second, config_.start.size())].outcomes.clear();
    }
    config_.start.push_back(std::move(group));
  }

  void read_outcomes(StartGroup& group, double weight, std::string_view where) {
    double total = 0;
    bool negative = false;
    for (;; weight = take_value()) {
      const std::string_view start = text_;
      require("[");
      State values;
      do {
        values.push_back(take_value() != 0);
      } while (take_symbol(text_, ","));
      require("]");
      if (values.size() != group.variables.size()) {
        source_.refuse(start, fmt::format("this state has {} values, but needs one for each of the {} nodes",
                                          values.size(), group.variables.size()));
      }
      group.outcomes.push_back({weight, std::move(values)});
      total += weight;
      negative = negative || weight < 0;
      if (!take_symbol(text_, ",")) break;
    }
    if (negative || !std::isfinite(total) || total == 0)
      source_.refuse(where, "the weights of an istate must not be negative, and their sum must be above 0");
    for (StartGroup::Outcome& outcome : group.outcomes) outcome.probability /= total;
  }

  const SourceText& source_;
  NetworkDraft& draft_;
  std::string_view text_;
  MabossConfig config_;
  std::unordered_map<Variable, std::size_t> group_of_;
};

}  // namespace

void blank_maboss_comments(SourceText& source) {
  blank_comments(source, [&](std::string_view part) {
    if (part.starts_with('"')) source.blank(part.substr(1, part.size() - 2));
    if (take_symbol(part, "#") && take_word(part) == "include" &&
        (part.starts_with('"') || part.starts_with('<')))
      source.refuse(part, "#include is not supported. Put the text of that file in its place");
  });
}

MabossConfig read_maboss_config(SourceText& source, NetworkDraft& draft) {
  blank_maboss_comments(source);
  return ConfigReader(source, draft).read();
}

}  // namespace catchment::formats
