#include <fmt/core.h>
#include <zip.h>

#include <array>
#include <memory>

#include "engine/base/errors.hpp"
#include "io/formats/readers.hpp"
#include "io/formats/source_text.hpp"

namespace catchment::formats {
namespace {

[[noreturn]] void refuse_archive(const std::string& source, std::string_view cause) {
  throw InputError(fmt::format(
      "{}: the zip archive cannot be read ({}). Save or download the .zginml file again", source, cause));
}

std::unique_ptr<zip_t, decltype(&zip_discard)> open_archive(std::string_view bytes,
                                                            const std::string& source) {
  zip_error_t error;
  zip_error_init(&error);
  const std::unique_ptr<zip_error_t, decltype(&zip_error_fini)> release(&error, zip_error_fini);
  zip_source_t* const data = zip_source_buffer_create(bytes.data(), bytes.size(), 0, &error);
  zip_t* const archive = data != nullptr ? zip_open_from_source(data, ZIP_RDONLY, &error) : nullptr;
  if (archive == nullptr) {
    zip_source_free(data);  // An archive that opens owns it.
    refuse_archive(source, zip_error_strerror(&error));
  }
  return {archive, zip_discard};
}

}  // namespace

std::string unpack_zginml(std::string_view bytes, const std::string& source) {
  constexpr const char* kEntry = "GINsim-data/regulatoryGraph.ginml";
  const auto archive = open_archive(bytes, source);
  zip_stat_t entry;
  if (zip_stat(archive.get(), kEntry, 0, &entry) != 0 && zip_stat(archive.get(), "ginml", 0, &entry) != 0) {
    throw InputError(
        fmt::format("{}: this zip archive has no entry {}, so it is not a GINsim model. Unpack it, or "
                    "save a spreadsheet as CSV",
                    source, kEntry));
  }
  if (entry.size > kMostFileBytes) {
    throw LimitError(
        fmt::format("{}: the model unpacks to more than the limit of {} MiB", source, kMostFileBytes >> 20U));
  }
  const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(
      zip_fopen_index(archive.get(), entry.index, 0), zip_fclose);
  if (!file) refuse_archive(source, zip_strerror(archive.get()));
  std::string text;
  std::array<char, 65536> block;
  while (const zip_int64_t size = zip_fread(file.get(), block.data(), block.size())) {
    if (size < 0) refuse_archive(source, zip_file_strerror(file.get()));
    text.append(block.data(), static_cast<std::size_t>(size));
    if (text.size() > entry.size) refuse_archive(source, "the model is longer than the archive says");
  }
  return text;
}

}  // namespace catchment::formats
