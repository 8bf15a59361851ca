#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/formats/model_file.hpp"

namespace catchment {

/// The name by which users choose a format, and the format of such a name. An unknown name throws InputError.
std::string_view format_name(Format format);
Format parse_format(std::string_view name);

struct ReadOptions {
  std::optional<Format> format;       ///< By default, it is told by content.
  std::optional<std::string> config;  ///< The path of a MaBoSS .cfg file.
  bool levels = true;                 ///< False: every variable is Boolean, whatever its name.
};

/// Reads the bytes of a model file. `source` names the file in messages. Throws InputError.
ModelFile parse_model(std::string_view bytes, const std::string& source, const ReadOptions& options = {});

/// As parse_model, from a file, or from standard input if `path` is "-". Unless the options name a .cfg file,
/// a MaBoSS model takes the one of its own name beside it.
ModelFile read_model(const std::string& path, const ReadOptions& options = {});

}  // namespace catchment
