// Decodes only what a file marks: a byte-order mark, the zero bytes of UTF-16, or an XML declaration. A code
// page is never guessed. Its bytes become U+FFFD, which does no harm in a comment and is refused elsewhere.
#include "io/text/encoding.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <array>
#include <cerrno>
#include <cstdint>

#include "engine/base/errors.hpp"
#include "io/text/characters.hpp"

namespace catchment::formats {
namespace {

char32_t code_point(std::string_view character) {
  const auto first = static_cast<unsigned char>(character[0]);
  char32_t code = character.size() == 1 ? first : first & (0x7FU >> character.size());
  for (const char next : character.substr(1)) code = code << 6U | (static_cast<unsigned char>(next) & 0x3FU);
  return code;
}

std::string declared_encoding(std::string_view bytes) {
  if (!bytes.starts_with("<?xml")) return {};
  std::string_view declaration = bytes.substr(0, bytes.find('>'));
  const std::size_t at = declaration.find("encoding");
  if (at == std::string_view::npos) return {};
  declaration = skipped(declaration.substr(at + 8), " =\"'");
  const std::string_view name = take_word(declaration, "-");
  // The declaration was readable byte by byte, so one that says UTF-16 is left from an earlier save.
  const bool converts = !is_word(name.substr(0, 3), {"utf", "ucs"}) && !is_word(name, {"us-ascii", "ascii"});
  return converts ? std::string(name) : std::string();
}

/// Empty for UTF-8 and for text that does not tell.
std::string marked_encoding(std::string_view bytes) {
  if (bytes.starts_with(std::string_view("\xFF\xFE\0\0", 4))) return "UTF-32LE";
  if (bytes.starts_with(std::string_view("\0\0\xFE\xFF", 4))) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  if (bytes.size() >= 4 && (bytes[0] == 0) != (bytes[1] == 0) && bytes[bytes[0] == 0 ? 2 : 3] == 0) {
    return bytes[0] == 0 ? "UTF-16BE" : "UTF-16LE";
  }
  return declared_encoding(bytes);
}

std::string converted_to_utf8(std::string_view bytes, const std::string& encoding,
                              const std::string& source) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw InputError(fmt::format("{}, line 1: the encoding {} is unknown; save the file as UTF-8", source,
                                 shown(encoding)));
  }
  std::string text;
  char* in = const_cast<char*>(bytes.data());
  std::size_t left = bytes.size();
  bool damaged = false;
  while (left > 0 && !damaged) {
    std::array<char, 4096> block;
    char* out = block.data();
    std::size_t room = block.size();
    damaged = iconv(converter, &in, &left, &out, &room) == SIZE_MAX && errno != E2BIG;
    text.append(block.data(), out);
  }
  iconv_close(converter);
  if (damaged) {
    throw InputError(
        fmt::format("{}, line {}: the file starts as {} but is cut or damaged here; save it as UTF-8", source,
                    std::count(text.begin(), text.end(), '\n') + 1, encoding));
  }
  return text;
}

}  // namespace

std::string_view plain_form(std::string_view character) {
  const char32_t code = code_point(character);
  if (code == '\r' || code == 0x2028 || code == 0x2029) return "\n";
  if (code == '\f' || code == '\v' || code == 0xA0 || (code >= 0x2000 && code <= 0x200A) || code == 0x202F ||
      code == 0x3000) {
    return " ";
  }
  const bool invisible = code == 0xFEFF || code == 0xAD || (code >= 0x200B && code <= 0x200F) ||
                         (code >= 0x202A && code <= 0x202E) || code == 0x2060;
  return invisible ? std::string_view() : character;
}

bool is_control(std::string_view character) {
  const char32_t code = code_point(character);
  return code < ' ' || (code >= 0x7F && code < 0xA0);
}

std::size_t character_size(std::string_view text) {
  if (text.empty()) return 0;
  const auto first = static_cast<unsigned char>(text[0]);
  if (first < 0x80) return 1;
  const std::size_t size = first >= 0xF0 ? 4 : first >= 0xE0 ? 3 : 2;
  if (first < 0xC2 || first > 0xF4 || text.size() < size) return 0;
  for (const char next : text.substr(1, size - 1)) {
    if (!continues_a_character(next)) return 0;
  }
  const char32_t code = code_point(text.substr(0, size));
  const bool overlong = (size == 3 && code < 0x800) || (size == 4 && code < 0x10000);
  const bool reserved = (code >= 0xD800 && code < 0xE000) || code == 0xFFFE || code == 0xFFFF;
  return overlong || reserved || code > 0x10FFFF ? 0 : size;
}

std::size_t character_count(std::string_view text) {
  return text.size() -
         static_cast<std::size_t>(std::count_if(text.begin(), text.end(), continues_a_character));
}

std::string decode_text(std::string_view bytes, const std::string& source) {
  std::string converted;
  if (const std::string encoding = marked_encoding(bytes); !encoding.empty()) {
    converted = converted_to_utf8(bytes, encoding, source);
    bytes = converted;
  }
  // DOS ends a file with Ctrl-Z, and some transfers pad it with zeros.
  while (!bytes.empty() && (bytes.back() == '\x1A' || bytes.back() == 0)) bytes.remove_suffix(1);
  std::string text;
  text.reserve(bytes.size());
  while (!bytes.empty()) {
    const std::size_t size = character_size(bytes);
    if (bytes[0] >= ' ' && size == 1) {
      text += bytes[0];
    } else if (bytes[0] == 0) {
      throw InputError(source + ": this is binary data, not a model. Unpack it, or export the model as text");
    } else if (size == 0) {
      text += bytes[0] == '\xA0' ? " " : kUnknownCharacter;  // The non-breaking space of most code pages.
    } else if (!bytes.starts_with("\r\n")) {
      text += plain_form(bytes.substr(0, size));
    }
    bytes.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return text;
}

std::string shown(std::string_view text) {
  constexpr std::size_t kLongestShown = 60;
  std::string result = "'";
  while (!text.empty() && result.size() <= kLongestShown) {
    const std::string_view character = text.substr(0, character_size(text));
    result += character.empty() ? kUnknownCharacter : is_control(character) ? " " : character;
    text.remove_prefix(std::max<std::size_t>(character.size(), 1));
  }
  return result + (text.empty() ? "'" : "...'");
}

std::string shown_start(std::string_view text) {
  if (text.empty()) return "nothing";
  const std::string_view character = text.substr(0, character_size(text));
  if (character.empty() || character == kUnknownCharacter) return "a byte that is not UTF-8 text";
  if (is_word_character(text[0])) return shown(take_word(text));
  const auto code = static_cast<std::uint32_t>(code_point(character));
  if (is_control(character)) return fmt::format("the control character U+{:04X}", code);
  return code < 0x80 ? shown(character) : fmt::format("'{}' (U+{:04X})", character, code);
}

}  // namespace catchment::formats
