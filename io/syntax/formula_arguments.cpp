#include "io/syntax/formula_arguments.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>

#include "engine/base/errors.hpp"
#include "io/text/characters.hpp"

namespace catchment {
namespace {

struct FormulaSource {
  std::string text;
  std::string name;
};

std::string_view without_blanks(std::string_view text) { return formats::trimmed(text, " \t\r\n"); }

FormulaSource formula_source(std::string_view argument, std::string_view option) {
  constexpr std::size_t kMostBytes = std::size_t{16} << 20U;
  if (!argument.starts_with('@')) return {std::string(argument), std::string(option)};
  FormulaSource source{{}, std::string(argument.substr(1))};
  std::ifstream file(source.name, std::ios::binary);
  std::array<char, 65536> block{};
  while (file && source.text.size() <= kMostBytes) {
    file.read(block.data(), block.size());
    source.text.append(block.data(), static_cast<std::size_t>(file.gcount()));
  }
  if (source.text.size() > kMostBytes) {
    throw InputError(
        fmt::format("{}: {} is larger than the limit of 16 MiB for a formula", option, source.name));
  }
  if (!file.eof())
    throw InputError(fmt::format("{}: cannot read '{}': {}", option, source.name, std::strerror(errno)));
  return source;
}

}  // namespace

Expression pattern_condition(std::string_view pattern) {
  std::vector<Assignment> values;
  for (Variable v = 0; v < pattern.size(); ++v) {
    if (pattern[v] != '*') values.push_back({v, pattern[v] == '1'});
  }
  return Expression::cube(values);
}

void define_formulas(FormulaParser& parser, std::span<const std::string> definitions) {
  for (const std::string_view definition : definitions) {
    const std::size_t equals = definition.find('=');
    if (equals == std::string_view::npos) {
      throw InputError(fmt::format("{}: '{}' has no '='. Write {}", mention("let"), definition,
                                   mention("let", "NAME=FORMULA")));
    }
    const std::string name(without_blanks(definition.substr(0, equals)));
    const FormulaSource source =
        formula_source(without_blanks(definition.substr(equals + 1)), mention("let") + " " + name);
    parser.define(name, source.text, source.name);
  }
}

Formula parse_formula_argument(FormulaParser& parser, std::string_view argument, std::string_view option) {
  const FormulaSource source = formula_source(argument, option);
  return parser.formula(source.text, source.name);
}

std::vector<std::string> split_targets(std::string_view argument) {
  std::vector<std::string> items;
  std::size_t start = 0;
  bool quoted = false;
  for (std::size_t at = 0; at < argument.size(); ++at) {
    if (argument[at] == '"') quoted = !quoted;
    if (argument[at] == '\\' && quoted) {
      ++at;
    } else if (argument[at] == ',' && !quoted) {
      items.emplace_back(without_blanks(argument.substr(start, at - start)));
      start = at + 1;
    }
  }
  items.emplace_back(without_blanks(argument.substr(start)));
  const auto is_value = [](std::string_view item) {
    return item.find('=') != std::string_view::npos && item.find_first_of("&|!<>(") == std::string_view::npos;
  };
  if (items.size() > 1 && std::all_of(items.begin(), items.end(), is_value)) {
    throw InputError(
        fmt::format("{0}: '{1}' could be one target or {2}. For one, join the values with &, as in '{3} & "
                    "{4}'; for several, repeat {0}",
                    mention("target"), argument, items.size(), items[0], items[1]));
  }
  return items;
}

Expression parse_target(FormulaParser& parser, std::size_t variables, std::string_view text) {
  if ((text.size() <= 1 && text != "*") || text.find_first_not_of("01*") != std::string_view::npos) {
    const FormulaSource source = formula_source(text, mention("target"));
    return parser.expression(source.text, source.name);
  }
  if (text.size() == variables) return pattern_condition(text);
  throw InputError(
      fmt::format("{}: the pattern '{}' has {} characters, but the model has {} variables. Give 0, 1 or * "
                  "for each, in the order in which {} lists them",
                  mention("target"), text, text.size(), variables, mention_question("info")));
}

}  // namespace catchment
