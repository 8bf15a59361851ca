#pragma once

#include <span>

#include "io/formats/model_file.hpp"
#include "io/formats/source_text.hpp"

// One reader for each format. A reader may blank out parts of its source, such as comments.
namespace catchment::formats {

struct ArchiveEntry {
  std::string name;  ///< For messages.
  std::string bytes;
};

/// Tells the format of a text by its content. Text that is like no format is taken for .bnet.
Format detect_format(const SourceText& source);

ModelFile read_bnet(SourceText& source);
ModelFile read_sbml(const SourceText& source);
ModelFile read_aeon(const SourceText& source);
ModelFile read_booleannet(const SourceText& source);
/// `saved` are the entries of its archive that hold states and perturbations.
ModelFile read_ginml(const SourceText& source, std::span<const ArchiveEntry> saved = {});
/// `config` is its .cfg file, or null.
ModelFile read_bnd(SourceText& source, SourceText* config);
ModelFile read_cnet(const SourceText& source);
ModelFile read_bma(SourceText& source);
ModelFile read_mnet(const SourceText& source);
ModelFile read_boolesim(SourceText& source);
ModelFile read_zginml(std::string_view bytes, const std::string& source);

}  // namespace catchment::formats
