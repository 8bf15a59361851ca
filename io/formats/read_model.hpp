#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/model/network.hpp"

namespace catchment {

enum class Format { Bnet, Sbml, Aeon, BooleanNet, Ginml, Zginml, Bnd };

/// The name by which users choose a format, and the format of such a name. An unknown name throws InputError.
std::string_view format_name(Format format);
Format parse_format(std::string_view name);

struct ModelFile {
  std::shared_ptr<const Network> network;
  Format format = Format::Bnet;
  /// How the file was understood, where a reader may wonder: which names have no rule, what was ignored.
  std::vector<std::string> notes;
  /// What is probably a mistake, such as an undefined name one letter away from a defined one.
  std::vector<std::string> warnings;
};

/// Reads the bytes of a model file, telling the format by content unless one is given. `source` names the
/// file in messages. Throws InputError.
ModelFile parse_model(std::string_view bytes, const std::string& source, std::optional<Format> format = {});

/// As parse_model, from a file, or from standard input if `path` is "-".
ModelFile read_model(const std::string& path, std::optional<Format> format = {});

}  // namespace catchment
