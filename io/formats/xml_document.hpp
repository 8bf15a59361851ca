#pragma once

#include <optional>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "io/formats/source_text.hpp"

// For the readers of XML formats only. pugixml resolves no entity and no DTD, and does not recurse.
namespace catchment::formats {

class XmlDocument {
 public:
  /// Refuses text that is not well-formed, or whose root is not `root_name`, unless that is empty.
  XmlDocument(const SourceText& source, std::string_view root_name);

  pugi::xml_node root() const { return document_.document_element(); }
  /// The part of the source at which `element` starts.
  std::string_view where(pugi::xml_node element) const;
  [[noreturn]] void refuse(pugi::xml_node element, std::string_view message) const;

  /// An attribute that must be there and not be empty.
  std::string_view required(pugi::xml_node element, std::string_view name) const;
  /// An attribute that is a level, if it is there.
  std::optional<unsigned> level(pugi::xml_node element, std::string_view name) const;
  unsigned required_level(pugi::xml_node element, std::string_view name) const;
  /// An attribute that is true or false. False if it is absent.
  bool flag(pugi::xml_node element, std::string_view name) const;

 private:
  const SourceText& source_;
  pugi::xml_document document_;
};

/// The name without its prefix.
std::string_view local_name(pugi::xml_node element);
/// The URI of the element's namespace. Takes time in proportion to its depth.
std::string_view namespace_of(pugi::xml_node element);
/// `node` if it is an element, or else the first element after it.
pugi::xml_node element_from(pugi::xml_node node);
std::vector<pugi::xml_node> children_named(pugi::xml_node parent, std::string_view name);
/// The elements `item` within each child `list`.
std::vector<pugi::xml_node> list_items(pugi::xml_node parent, std::string_view list, std::string_view item);
/// The trimmed value of the attribute of this local name, which best has the element's prefix. Empty if
/// absent.
std::string_view attribute_text(pugi::xml_node element, std::string_view name);

}  // namespace catchment::formats
