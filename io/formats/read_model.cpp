#include "io/formats/read_model.hpp"

#include <fmt/core.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>

#include "engine/base/errors.hpp"
#include "io/formats/readers.hpp"
#include "io/formats/source_text.hpp"
#include "io/text/characters.hpp"
#include "io/text/encoding.hpp"

namespace catchment {
namespace {

// In the order of Format.
constexpr std::array<std::string_view, 7> kFormatNames{"bnet",  "sbml",   "aeon", "booleannet",
                                                       "ginml", "zginml", "bnd"};

void check_file_size(std::uintmax_t bytes, const std::string& source) {
  if (bytes <= formats::kMostFileBytes) return;
  throw LimitError(fmt::format("{}: the file is larger than the limit of {} MiB for a model", source,
                               formats::kMostFileBytes >> 20U));
}

[[noreturn]] void refuse_unreadable(const std::string& source) {
  throw InputError(fmt::format("{}: cannot read the model: {}", source, std::strerror(errno)));
}

std::string read_to_end(std::FILE* file, const std::string& source) {
  std::string bytes;
  std::array<char, 65536> block;
  while (const std::size_t size = std::fread(block.data(), 1, block.size(), file)) {
    check_file_size(bytes.size() + size, source);
    bytes.append(block.data(), size);
  }
  if (std::ferror(file) != 0) refuse_unreadable(source);
  return bytes;
}

ModelFile read_text_as(Format format, formats::SourceText& text) {
  switch (format) {
    case Format::Sbml:
      return formats::read_sbml(text);
    case Format::Aeon:
      return formats::read_aeon(text);
    case Format::BooleanNet:
      return formats::read_booleannet(text);
    case Format::Ginml:
      return formats::read_ginml(text);
    case Format::Bnd:
      return formats::read_bnd(text);
    default:
      return formats::read_bnet(text);
  }
}

}  // namespace

std::string_view format_name(Format format) { return kFormatNames.at(static_cast<std::size_t>(format)); }

Format parse_format(std::string_view name) {
  std::string known;
  for (std::size_t i = 0; i < kFormatNames.size(); ++i) {
    if (formats::is_word(name, {kFormatNames[i]})) return static_cast<Format>(i);
    known += fmt::format("{}{}", i == 0 ? "" : ", ", kFormatNames[i]);
  }
  throw InputError(
      fmt::format("{}: {} is not a format. Choose from {}", mention("format"), formats::shown(name), known));
}

ModelFile parse_model(std::string_view bytes, const std::string& source, std::optional<Format> format) {
  check_file_size(bytes.size(), source);
  const bool zipped = bytes.starts_with("PK\x03\x04") || bytes.starts_with("PK\x05\x06");
  if (format ? format == Format::Zginml || (zipped && format == Format::Ginml) : zipped) {
    ModelFile file =
        formats::read_ginml({formats::unpack_zginml(bytes, source), source + " (its GINML entry)"});
    file.notes.emplace_back("Start states and perturbations in the archive are not read; use " +
                            mention("from") + " and " + mention("mutate") + ".");
    file.format = Format::Zginml;
    return file;
  }
  formats::SourceText text(bytes, source);
  const Format chosen = format ? *format : formats::detect_format(text);
  ModelFile file = read_text_as(chosen, text);
  file.format = chosen;
  return file;
}

ModelFile read_model(const std::string& path, std::optional<Format> format) {
  if (path == "-") return parse_model(read_to_end(stdin, "standard input"), "standard input", format);
  std::error_code no_size;  // A pipe has none, and is measured as it is read.
  if (const auto size = std::filesystem::file_size(path, no_size); !no_size) check_file_size(size, path);
  const auto close = [](std::FILE* file) { std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"), close);
  if (!file) refuse_unreadable(path);
  return parse_model(read_to_end(file.get(), path), path, format);
}

}  // namespace catchment
