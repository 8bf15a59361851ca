#pragma once

#include <string>
#include <string_view>

namespace catchment::formats {

/// What decode_text puts for a byte that is no character.
inline constexpr std::string_view kUnknownCharacter = "\xEF\xBF\xBD";

/// The bytes of a text file as valid UTF-8, with \n for each line end, a space for each kind of blank but
/// the tab, and no invisible marks. `source` names the file in messages. Throws InputError.
std::string decode_text(std::string_view bytes, const std::string& source);

/// The bytes of the UTF-8 character that starts `text`, or 0 if none does.
std::size_t character_size(std::string_view text);

/// Whether `byte` is within a UTF-8 character, and not its first.
constexpr bool continues_a_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80; }
std::size_t character_count(std::string_view text);

/// What decode_text makes of one UTF-8 character: a line end, a space, nothing, or itself.
std::string_view plain_form(std::string_view character);
bool is_control(std::string_view character);

/// `text` in quotes for a message: cut if it is long, and with no control character.
std::string shown(std::string_view text);

/// The first character of `text` in words, for a message that says what was found there.
std::string shown_start(std::string_view text);

}  // namespace catchment::formats
