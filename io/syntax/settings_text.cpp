#include "io/syntax/settings_text.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>

#include "engine/base/errors.hpp"
#include "io/text/characters.hpp"
#include "io/text/suggestion.hpp"

namespace catchment {
namespace {

const std::vector<std::string> kStoreNames = {"auto", "dense", "paged"};

// Removes a leading positive number from `text`. Returns 0 if there is none.
double take_positive_number(std::string_view& text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  text.remove_prefix(end - text.data());
  return error == std::errc() && std::isfinite(value) && value > 0 ? value : 0;
}

}  // namespace

StoreKind parse_store(std::string_view name) {
  for (std::size_t i = 0; i < kStoreNames.size(); ++i) {
    if (name == kStoreNames[i]) return static_cast<StoreKind>(i);
  }
  throw InputError(fmt::format("{}: '{}' is not auto, dense or paged.{}", mention("store"), name,
                               did_you_mean(name, kStoreNames)));
}

std::string_view store_name(StoreKind kind) { return kStoreNames[static_cast<std::size_t>(kind)]; }

std::uint64_t parse_memory(std::string_view text) {
  std::string_view rest = text;
  double bytes = take_positive_number(rest);
  std::string unit;
  for (const char c : rest) {
    if (c != ' ') unit += formats::to_lower(c);
  }
  if (const auto power = unit.empty() ? std::string::npos : std::string_view("kmgt").find(unit[0]);
      power != std::string::npos) {
    bytes *= std::pow(1024, power + 1);
    unit.erase(0, unit.ends_with("ib") ? 2 : 1);
  }
  if (bytes < 1 || bytes > 0x1p62 || !(unit.empty() || unit == "b")) {
    throw InputError(fmt::format("{}: '{}' is not a size. Write a number and a unit, such as 500M or 4G",
                                 mention("memory"), text));
  }
  return static_cast<std::uint64_t>(bytes);
}

double parse_seconds(std::string_view text) {
  std::string_view rest = text;
  const double seconds = take_positive_number(rest);
  if (seconds == 0 || !(rest.empty() || rest == "s")) {
    throw InputError(fmt::format("{}: '{}' is not a positive number of seconds, such as 60 or 0.5",
                                 mention("timeout"), text));
  }
  return seconds;
}

}  // namespace catchment
