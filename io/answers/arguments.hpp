#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/run/run.hpp"
#include "io/formats/read_model.hpp"
#include "io/syntax/option_values.hpp"

namespace catchment {

using Texts = std::vector<std::string>;

/// The values that a caller gave, as text, by the identifier of their option. The readers throw InputError.
struct Arguments {
  std::map<std::string, Texts, std::less<>> given;

  bool has(std::string_view option) const { return given.contains(option); }
  std::optional<std::string> value(std::string_view option) const;
  Texts values(std::string_view option) const;
  /// A switch, which is "true" or "false".
  bool flag(std::string_view option, bool fallback = false) const;
  /// A whole number from `least` to `most`, or `fallback` if the option is absent.
  std::uint64_t number(std::string_view option, std::uint64_t fallback, std::uint64_t least = 0,
                       std::uint64_t most = UINT64_MAX) const;
  /// The position of the value among `choices`, or 0 if the option is absent.
  std::size_t choice(std::string_view option, const Texts& choices) const;

  /// From "store", "reduce", "threads", "memory" and "timeout".
  Settings settings() const;
  /// From "update", "set", "mutate", "from" and "scenario".
  ConditionsText conditions() const;
  /// From "format", "config" and "levels".
  ReadOptions reading() const;
};

}  // namespace catchment
