#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace catchment {

/// `text` with each control character, and each byte that is not UTF-8, replaced by U+FFFD.
std::string printable(std::string_view text);

/// Text that stays text in XML and HTML, between tags or in a quoted attribute.
std::string xml_text(std::string_view text);

std::string joined_text(const std::vector<std::string>& items, std::string_view separator);

}  // namespace catchment
