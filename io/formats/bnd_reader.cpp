// Reads MaBoSS's "node A { logic = ...; rate_up = ...; rate_down = ...; }". The rates define the dynamics,
// so a node is accepted only if they move it towards its logic, or towards a constant.
#include <fmt/core.h>

#include "io/formats/network_draft.hpp"
#include "io/formats/readers.hpp"
#include "io/text/characters.hpp"
#include "io/text/encoding.hpp"

namespace catchment::formats {
namespace {

constexpr Dialect kBndDialect{.exclusion = Dialect::Xor::Loosest};

struct BndNode {
  std::string_view name;
  std::optional<std::string_view> logic;
  std::optional<std::string_view> rate_up;
  std::optional<std::string_view> rate_down;
};

/// Blanks out the comments, and the content of strings, which only descriptions have.
void blank_bnd_comments(SourceText& source) {
  for (std::string_view text = source.text(); !text.empty();) {
    std::size_t size = 1;
    if (text[0] == '#' || text.starts_with("//")) {
      size = std::min(text.find('\n'), text.size());
      source.blank(text.substr(0, size));
    } else if (text.starts_with("/*")) {
      const std::size_t end = text.find("*/", 2);
      if (end == std::string_view::npos) source.refuse(text, "this comment is never closed; add '*/'");
      size = end + 2;
      source.blank(text.substr(0, size));
    } else if (text[0] == '"') {
      while (size < text.size() && text[size] != '"') size += text[size] == '\\' ? 2 : 1;
      if (size >= text.size()) source.refuse(text, "this quote is never closed; add the other");
      source.blank(text.substr(1, size++ - 1));
    }
    text.remove_prefix(size);
  }
}

BndNode take_bnd_node(const SourceText& source, std::string_view& text) {
  constexpr std::string_view kForm = "A node is 'node A { logic = B & !C; }'";
  if (const std::string_view start = text; !is_word(take_word(text), {"node"}))
    source.expected(start, "'node'", kForm);
  BndNode node{take_word(text)};
  if (node.name.empty() || is_digit(node.name[0]) || is_word(node.name, {"true", "false"})) {
    source.expected(std::string_view(node.name.data(), text.data() + text.size()), "the name of the node",
                    kForm);
  }
  if (!take_symbol(text, "{")) source.expected(text, "'{'", kForm);
  while (!take_symbol(text, "}")) {
    if (take_symbol(text, ";")) continue;
    const std::string_view key = take_word(text);
    if (key.empty()) source.expected(text, "an attribute or the '}' of the node " + shown(node.name), kForm);
    if (!take_symbol(text, "=")) source.expected(text, "'=' after " + shown(key), kForm);
    const std::string_view value = text.substr(0, text.find_first_of(";{}"));
    text.remove_prefix(value.size());
    auto* const slot = is_word(key, {"logic"})       ? &node.logic
                       : is_word(key, {"rate_up"})   ? &node.rate_up
                       : is_word(key, {"rate_down"}) ? &node.rate_down
                                                     : nullptr;
    if (slot == nullptr) {
      // Without its semicolon, an attribute that is passed over would swallow the next.
      const std::size_t equals = value.find('=');
      if (equals != std::string_view::npos && equals > 0 && !is_among(value[equals - 1], "<>!") &&
          !value.substr(equals).starts_with("==")) {
        source.refuse(key, shown(key) + " does not end in ';'. Add one");
      }
      continue;
    }
    if (*slot)
      source.refuse(key, fmt::format("the node {} has a second {}. Keep one", shown(node.name), key));
    *slot = trimmed(value);
  }
  take_symbol(text, ";");
  return node;
}

/// Whether a product or quotient of numbers and $parameters is above 0. Nothing if it is anything else.
std::optional<bool> is_positive_rate(std::string_view text) {
  bool positive = true;
  do {
    if (take_symbol(text, "$")) {
      if (take_word(text).empty()) return std::nullopt;
      continue;
    }
    double number = 0;
    const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    if (error != std::errc() || !(is_digit(text[0]) || text[0] == '.')) return std::nullopt;
    positive = positive && number > 0;
    text = skipped(text.substr(static_cast<std::size_t>(stop - text.data())));
  } while (take_symbol(text, "*") || take_symbol(text, "/"));
  return text.empty() ? std::optional(positive) : std::nullopt;
}

/// The forms that are accepted mean the same with or without their parentheses.
std::string without_parentheses(std::string_view rate) {
  std::string text(rate);
  std::replace_if(
      text.begin(), text.end(), [](char c) { return c == '(' || c == ')'; }, ' ');
  return std::string(trimmed(text));
}

bool follows_logic(std::string_view rate, bool up) {
  const std::string plain = without_parentheses(rate);
  std::string_view text = plain;
  if (!take_symbol(text, "@logic") || !take_symbol(text, "?")) return false;
  const std::string_view if_true = take_until(text, ':');
  return is_positive_rate(if_true) == up && is_positive_rate(skipped(text)) == !up;
}

Expression bnd_rule(const BndNode& node, NetworkDraft& draft) {
  const auto refuse_rate = [&](bool up) {
    draft.source().refuse(
        up ? *node.rate_up : *node.rate_down,
        fmt::format("the {} of {} is not of the form '{}', so no Boolean rule describes the node. Put every "
                    "condition into its 'logic'",
                    up ? "rate_up" : "rate_down", shown(node.name),
                    up ? "@logic ? RATE : 0" : "@logic ? 0 : RATE"));
  };
  if (node.logic) {
    std::string_view logic = *node.logic;
    Expression rule = draft.take_expression(logic, kBndDialect);
    if (node.rate_up && !follows_logic(*node.rate_up, true)) refuse_rate(true);
    if (node.rate_down && !follows_logic(*node.rate_down, false)) refuse_rate(false);
    return rule;
  }
  const auto rises = is_positive_rate(without_parentheses(node.rate_up.value_or("0")));
  const auto falls = is_positive_rate(without_parentheses(node.rate_down.value_or("0")));
  if (!rises || !falls || (*rises && *falls)) {
    draft.source().refuse(node.name,
                          fmt::format("the node {} has no logic, and its rates do not make it a constant. "
                                      "Give it a 'logic', or make one rate 0 and the other a number",
                                      shown(node.name)));
  }
  return *rises || *falls ? Expression::constant(*rises) : Expression::variable(*draft.find(node.name));
}

}  // namespace

ModelFile read_bnd(SourceText& source) {
  blank_bnd_comments(source);
  NetworkDraft draft(source);
  std::vector<BndNode> nodes;
  for (std::string_view text = skipped(source.text()); !text.empty();) {
    nodes.push_back(take_bnd_node(source, text));
    draft.declare(nodes.back().name, nodes.back().name);
  }
  std::vector<std::string> empty;
  bool has_rates = false;
  for (const BndNode& node : nodes) {
    draft.define(*draft.find(node.name), bnd_rule(node, draft));
    has_rates = has_rates || node.rate_up || node.rate_down;
    if (!node.logic && !node.rate_up && !node.rate_down) empty.emplace_back(node.name);
  }
  draft.note_names("Nodes with no logic and no rates, read as inputs", std::move(empty));
  if (has_rates) {
    draft.note(
        "Each $parameter in a rate is assumed to be positive. The sizes of rates are ignored, and no .cfg "
        "file is read.");
  }
  return draft.finish();
}

}  // namespace catchment::formats
