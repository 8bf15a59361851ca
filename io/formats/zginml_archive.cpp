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

/// Nothing if the archive has no such entry, in GINsim's folder or, as in old files, outside it.
std::optional<std::string> unpack_entry(zip_t* archive, const std::string& name, const char* old_name,
                                        const std::string& source) {
  zip_stat_t entry;
  if (zip_stat(archive, ("GINsim-data/" + name).c_str(), 0, &entry) != 0 &&
      zip_stat(archive, old_name, 0, &entry) != 0)
    return std::nullopt;
  if (entry.size > kMostFileBytes) {
    throw LimitError(
        fmt::format("{}: the model unpacks to more than the limit of {} MiB", source, kMostFileBytes >> 20U));
  }
  const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(zip_fopen_index(archive, entry.index, 0),
                                                                zip_fclose);
  if (!file) refuse_archive(source, zip_strerror(archive));
  std::string text;
  std::array<char, 65536> block;
  while (const zip_int64_t size = zip_fread(file.get(), block.data(), block.size())) {
    if (size < 0) refuse_archive(source, zip_file_strerror(file.get()));
    text.append(block.data(), static_cast<std::size_t>(size));
    if (text.size() > entry.size) refuse_archive(source, "the model is longer than the archive says");
  }
  return text;
}

}  // namespace

ModelFile read_zginml(std::string_view bytes, const std::string& source) {
  const auto archive = open_archive(bytes, source);
  const auto graph = unpack_entry(archive.get(), "regulatoryGraph.ginml", "ginml", source);
  if (!graph) {
    throw InputError(
        source +
        ": this zip archive has no entry GINsim-data/regulatoryGraph.ginml, so it is not a GINsim "
        "model. Unpack it, or save a spreadsheet as CSV");
  }
  std::vector<ArchiveEntry> saved;
  for (const char* const name : {"initialState", "mutant"}) {
    if (auto entry = unpack_entry(archive.get(), name, name, source); entry && !entry->empty())
      saved.push_back({fmt::format("{} (its {} entry)", source, name), std::move(*entry)});
  }
  ModelFile file = read_ginml({*graph, source + " (its GINML entry)"}, saved);
  if (zip_name_locate(archive.get(), "reg2dyn_parameters", ZIP_FL_NODIR) >= 0) {
    file.notes.push_back("Saved simulation settings, such as priority classes, are not read: " +
                         mention("update") + " decides the order of updates.");
  }
  return file;
}

}  // namespace catchment::formats
