// The first line that only one format could hold decides. Comments and titles are passed over.
#include "io/formats/readers.hpp"
#include "io/text/characters.hpp"

namespace catchment::formats {
namespace {

Format detect_xml_format(const SourceText& source, std::string_view text) {
  while (text.starts_with("<?") || text.starts_with("<!")) {
    if (text.starts_with("<!--")) text.remove_prefix(std::min(text.find("-->"), text.size()));
    text.remove_prefix(std::min(text.find('<', 1), text.size()));
  }
  const std::string_view root = text;
  take_symbol(text, "<");
  std::string_view name = take_word(text, ":-.");
  name.remove_prefix(name.find(':') + 1);
  if (name == "gxl") return Format::Ginml;
  // A file that is cut before its root gets the message of the XML parser.
  if (name == "sbml" || name.empty()) return Format::Sbml;
  source.refuse(root,
                is_word(name, {"html"})
                    ? "this is a web page, not a model. Download the raw file instead"
                    : "this XML is neither SBML (<sbml>) nor GINML (<gxl>). Export the model as SBML-qual");
}

std::optional<Format> format_of_line(std::string_view line) {
  line = skipped(line, " \t\"");
  if (take_symbol(line, "$")) {
    return !take_word(line).empty() && line.starts_with(':') ? std::optional(Format::Aeon) : std::nullopt;
  }
  std::string_view rest = line;
  const std::string_view first = take_word(rest);
  if (first.empty()) return std::nullopt;
  if (const auto after = skipped(rest, "\" "); after.starts_with(',') || after.starts_with(';'))
    return Format::Bnet;
  if (take_symbol(rest, "->") || take_symbol(rest, "-|") || take_symbol(rest, "-?")) {
    take_symbol(rest, "?");
    return !take_word(rest).empty() && rest.empty() ? std::optional(Format::Aeon) : std::nullopt;
  }
  if (is_word(first, {"node"}) && !take_word(rest).empty() && rest.starts_with('{')) return Format::Bnd;
  if (whole_number(first) && take_symbol(rest, ":")) line = rest;
  take_word(line, "+-");
  return take_symbol(line, "*") && line.starts_with('=') ? std::optional(Format::BooleanNet) : std::nullopt;
}

}  // namespace

Format detect_format(const SourceText& source) {
  std::string_view text = skipped(source.text());
  if (text.starts_with('<')) return detect_xml_format(source, text);
  if (text.starts_with('{')) {
    source.refuse(text,
                  "JSON and rich text are not read. Export the model as SBML-qual, or save it as plain text");
  }
  Format guess = Format::Bnet;
  for (bool after_node = false; !text.empty(); text = skipped(text)) {
    if (text.starts_with("/*")) {
      text.remove_prefix(std::min(text.find("*/"), text.size() - 2) + 2);
      continue;
    }
    std::string_view line = take_line(text);
    if (after_node && line.starts_with('{')) return Format::Bnd;
    if (const auto format = format_of_line(line)) return *format;
    const std::string_view first = take_word(line, "+-");
    if (first.empty()) continue;
    after_node = is_word(first, {"node"});
    // A start value, unless it is the line in which a spreadsheet names its separator.
    if (line.starts_with('=') && first != "sep") guess = Format::BooleanNet;
  }
  return guess;
}

}  // namespace catchment::formats
