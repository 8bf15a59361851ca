// The first line that only one format could hold decides. Comments and titles are passed over. Lines that
// could be titles, "A = B" and "A : B", decide only if no other does.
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
  if (take_symbol(line, ".v"))
    return whole_number(take_word(line)) ? std::optional(Format::Cnet) : std::nullopt;
  std::string_view rest = line;
  const std::string_view first = take_word(rest);
  if (first.empty()) return std::nullopt;
  if (const auto after = skipped(rest, "\" "); after.starts_with(',') || after.starts_with(';'))
    return Format::Bnet;
  if (std::string_view after = rest;
      is_word(first, {"targets"}) && is_word(take_word(after), {"factors", "functions"}))
    return Format::Bnet;
  if (take_symbol(rest, "->") || take_symbol(rest, "-|") || take_symbol(rest, "-?")) {
    take_symbol(rest, "?");
    return !take_word(rest).empty() && rest.empty() ? std::optional(Format::Aeon) : std::nullopt;
  }
  if (std::string_view after = rest;
      after.starts_with("<-") ||
      (take_symbol(after, ":") && whole_number(take_word(after)) && after.starts_with("<-")))
    return Format::Mnet;
  if (is_word(first, {"node"}) && !take_word(rest).empty() && rest.starts_with('{')) return Format::Bnd;
  if (whole_number(first) && take_symbol(rest, ":")) line = rest;
  take_word(line, "+-");
  return take_symbol(line, "*") && line.starts_with('=') ? std::optional(Format::BooleanNet) : std::nullopt;
}

}  // namespace

Format detect_format(const SourceText& source) {
  std::string_view text = skipped(source.text());
  if (text.starts_with('<')) return detect_xml_format(source, text);
  if (text.starts_with("{\\rtf")) source.refuse(text, "rich text is not read. Save the model as plain text");
  Format guess = Format::Bnet;
  for (bool after_node = false, first_line = true; !text.empty(); text = skipped(text)) {
    if (text.starts_with("/*")) {
      text.remove_prefix(std::min(text.find("*/"), text.size() - 2) + 2);
      continue;
    }
    std::string_view line = take_line(text);
    if (line.empty() || line.starts_with("//")) continue;
    if (line.starts_with('{') && (after_node || first_line)) return after_node ? Format::Bnd : Format::Bma;
    first_line = false;
    const auto format = format_of_line(line);
    const std::string_view first = take_word(line, "+-");
    // The last line of a MaBoSS rule may be a name and a semicolon.
    if (guess == Format::Bnd && take_symbol(line, ";")) {
      if (line.empty() || line.starts_with("/") || is_among(':', line)) continue;
    }
    if (format) return *format;
    if (first.empty()) continue;
    after_node = is_word(first, {"node"});
    // A spreadsheet may name its separator in such a line.
    if (line.starts_with('=') && !line.starts_with("==") && first != "sep") guess = Format::BooleSim;
    if (line.starts_with(':') && guess == Format::Bnet) guess = Format::Bnd;
  }
  return guess;
}

}  // namespace catchment::formats
