#include "io/formats/xml_document.hpp"

#include <fmt/core.h>

#include <new>

#include "engine/base/errors.hpp"
#include "io/formats/source_text.hpp"
#include "io/text/characters.hpp"
#include "io/text/encoding.hpp"

namespace catchment::formats {
namespace {

/// With its colon.
std::string_view xml_prefix(std::string_view name) { return name.substr(0, name.find(':') + 1); }

}  // namespace

XmlDocument::XmlDocument(const SourceText& source, std::string_view root_name) : source_(source) {
  const std::string_view text = source.text();
  const auto result =
      document_.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
  if (!result) {
    source.refuse(
        text.substr(std::min(static_cast<std::size_t>(result.offset), text.size())),
        fmt::format("the XML is damaged or cut short ({}). Export the model again", result.description()));
  }
  if (!root_name.empty() && local_name(root()) != root_name) {
    refuse(root(), fmt::format("the root element is {}, not '{}'. Check {}", shown(root().name()), root_name,
                               mention("format")));
  }
  if (const auto second = element_from(root().next_sibling())) {
    refuse(second, "a second document starts here. Keep one model in each file");
  }
}

std::string_view XmlDocument::where(pugi::xml_node element) const {
  return source_.text().substr(
      static_cast<std::size_t>(std::max<std::ptrdiff_t>(element.offset_debug() - 1, 0)), 1);
}

void XmlDocument::refuse(pugi::xml_node element, std::string_view message) const {
  source_.refuse(where(element), message);
}

std::string_view XmlDocument::required(pugi::xml_node element, std::string_view name) const {
  const std::string_view text = attribute_text(element, name);
  if (text.empty())
    refuse(element, fmt::format("this <{}> has no '{}' attribute. Add it", local_name(element), name));
  return text;
}

std::optional<unsigned> XmlDocument::level(pugi::xml_node element, std::string_view name) const {
  const std::string_view text = attribute_text(element, name);
  if (text.empty()) return std::nullopt;
  if (!skipped(text, "0123456789").empty()) {
    refuse(element, fmt::format("{} is {}, but must be a whole number from 0 up", name, shown(text)));
  }
  const auto value = whole_number(text);
  if (!value || *value > kHighestLevel) {
    throw LimitError(fmt::format("{}: {} is {}, but the limit for a level is {}",
                                 source_.place(where(element)), name, shown(text), kHighestLevel));
  }
  return value;
}

unsigned XmlDocument::required_level(pugi::xml_node element, std::string_view name) const {
  required(element, name);
  return level(element, name).value_or(0);
}

bool XmlDocument::flag(pugi::xml_node element, std::string_view name) const {
  const std::string_view text = attribute_text(element, name);
  if (!is_word(text, {"", "true", "false", "1", "0"})) {
    refuse(element, fmt::format("{} is {}, but must be true or false", name, shown(text)));
  }
  return is_word(text, {"true", "1"});
}

std::string_view local_name(pugi::xml_node element) {
  const std::string_view name = element.name();
  return name.substr(xml_prefix(name).size());
}

std::string_view namespace_of(pugi::xml_node element) {
  const std::string_view prefix = xml_prefix(element.name());
  const std::string declaration =
      prefix.empty() ? "xmlns" : "xmlns:" + std::string(prefix.substr(0, prefix.size() - 1));
  for (; element; element = element.parent()) {
    if (const auto uri = element.attribute(declaration.c_str())) return uri.value();
  }
  return {};
}

pugi::xml_node element_from(pugi::xml_node node) {
  while (node && node.type() != pugi::node_element) node = node.next_sibling();
  return node;
}

std::vector<pugi::xml_node> children_named(pugi::xml_node parent, std::string_view name) {
  std::vector<pugi::xml_node> found;
  for (const pugi::xml_node child : parent.children()) {
    if (local_name(child) == name) found.push_back(child);
  }
  return found;
}

std::vector<pugi::xml_node> list_items(pugi::xml_node parent, std::string_view list, std::string_view item) {
  std::vector<pugi::xml_node> found;
  for (const pugi::xml_node holder : children_named(parent, list)) {
    const auto items = children_named(holder, item);
    found.insert(found.end(), items.begin(), items.end());
  }
  return found;
}

std::string_view attribute_text(pugi::xml_node element, std::string_view name) {
  std::string_view found;
  for (const pugi::xml_attribute attribute : element.attributes()) {
    const std::string_view full = attribute.name();
    const std::string_view prefix = xml_prefix(full);
    if (full.substr(prefix.size()) != name || prefix == "xmlns:") continue;
    if (prefix == xml_prefix(element.name())) return trimmed(attribute.value());
    if (found.empty()) found = trimmed(attribute.value());
  }
  return found;
}

}  // namespace catchment::formats
