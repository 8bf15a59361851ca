#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/formats/model_file.hpp"

namespace catchment {

/// The name by which users choose a format, and the format of such a name. An unknown name throws InputError.
std::string_view format_name(Format format);
Format parse_format(std::string_view name);

/// Reads the bytes of a model file, telling the format by content unless one is given. `source` names the
/// file in messages. Throws InputError.
ModelFile parse_model(std::string_view bytes, const std::string& source, std::optional<Format> format = {});

/// As parse_model, from a file, or from standard input if `path` is "-".
ModelFile read_model(const std::string& path, std::optional<Format> format = {});

}  // namespace catchment
