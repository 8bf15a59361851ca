#pragma once

#include "io/formats/model_file.hpp"
#include "io/formats/source_text.hpp"

// One reader for each format. A reader may blank out parts of its source, such as comments.
namespace catchment::formats {

/// Tells the format of a text by its content. Text that is like no format is taken for .bnet.
Format detect_format(const SourceText& source);

ModelFile read_bnet(SourceText& source);
ModelFile read_sbml(const SourceText& source);
ModelFile read_aeon(const SourceText& source);
ModelFile read_booleannet(const SourceText& source);
ModelFile read_ginml(const SourceText& source);
ModelFile read_bnd(SourceText& source);

/// The GINML file within a .zginml archive.
std::string unpack_zginml(std::string_view bytes, const std::string& source);

}  // namespace catchment::formats
