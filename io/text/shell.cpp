#include "io/text/shell.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "io/text/escaping.hpp"

namespace catchment {

std::string flag_of(std::string_view option, bool turned_off) {
  std::string flag(option);
  if (option == "model" || option == "formula" || option == "kind" || option == "file") {
    for (char& c : flag) c = static_cast<char>(std::toupper(c));
    return flag;
  }
  std::ranges::replace(flag, '_', '-');
  return (turned_off ? "--no-" : "--") + flag;
}

std::string as_flags(const Mention& mention) {
  const auto [question, option, value] = mention;
  std::vector<std::string> words;
  if (!question.empty()) words = {"catchment", std::string(question)};
  if (const std::string flag = flag_of(option, value == "false");
      !option.empty() && (flag.starts_with('-') || value.empty()))
    words.push_back(flag);
  if (!value.empty() && value != "true" && value != "false") words.emplace_back(value);
  return question.empty() ? shell_line(words) : fmt::format("'{}'", shell_line(words));
}

std::string shell_line(const std::vector<std::string>& words) {
  std::vector<std::string> shown;
  for (const std::string& argument : words) {
    const bool plain =
        !argument.empty() && argument[0] != '=' && std::ranges::all_of(argument, [](unsigned char c) {
          return (c < 0x80 && std::isalnum(c) != 0) ||
                 std::string_view("_-+=.,/:@%").find(c) != std::string_view::npos;
        });
    std::string quoted = "'";
    for (const char c : argument) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
    shown.push_back(plain ? argument : quoted + "'");
  }
  return joined_text(shown, " ");
}

}  // namespace catchment
