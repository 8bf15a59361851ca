#include "io/formats/names.hpp"

#include <unordered_map>
#include <unordered_set>

#include "io/formats/source_text.hpp"
#include "io/text/characters.hpp"
#include "io/text/encoding.hpp"

namespace catchment::formats {
namespace {

constexpr std::size_t kRoomForSuffixes = 32;

std::string_view name_stem(std::string_view name) {
  return name.substr(0, name.size() - level_suffix(name).size());
}

bool starts_with_time_predicate(std::string_view text) {
  return is_word(text.substr(0, 6), {"timeis", "timelt", "timegt"});
}

std::string with_time_predicates_split(std::string name) {
  for (std::size_t at = 0; at < name.size(); ++at) {
    if (starts_with_time_predicate(std::string_view(name).substr(at))) name.insert(at + 4, 1, '_');
  }
  return name.substr(0, kLongestName - kRoomForSuffixes);
}

std::string spelt_in_ascii(std::string_view name) {
  std::string result = is_digit(name[0]) ? "_" : "";
  for (const char& c : name) {
    if (is_word_character(c)) {
      result += c;
    } else if (c == '+' || (c == '-' && &c == &name.back())) {
      result += c == '+' ? "_plus" : "_minus";
      if (&c != &name.back()) result += '_';
    } else if (!result.ends_with('_')) {
      result += '_';
    }
  }
  return result.substr(0, kLongestName - kRoomForSuffixes);
}

}  // namespace

std::string usable_name(std::string_view label) {
  std::string name;
  bool gap = false;
  while (!label.empty()) {
    const std::string_view character = label.substr(0, character_size(label));
    if (character.empty() || character == kUnknownCharacter) return {};
    label.remove_prefix(character.size());
    const std::string_view plain = plain_form(character);
    if (plain.empty()) continue;
    if (is_control(plain) || is_among(plain[0], " ,=\"*\\")) {
      gap = !name.empty();
      continue;
    }
    if (gap) name += '_';
    name += plain;
    gap = false;
  }
  return name;
}

std::string_view level_suffix(std::string_view name) {
  const std::size_t cut = name.rfind('_');
  if (cut == std::string_view::npos || cut == 0) return {};
  const std::string_view suffix = name.substr(cut);
  const auto numbered = [&](std::string_view start) {
    return suffix.starts_with(start) && whole_number(suffix.substr(start.size()));
  };
  return numbered("_b") || numbered("_level") || suffix == "_medium" || suffix == "_high" ? suffix : "";
}

bool is_boolnet_keyword(std::string_view name) {
  for (std::size_t at = 0; at < name.size(); ++at) {
    if (starts_with_time_predicate(name.substr(at))) return true;
  }
  return is_word(name, {"all", "any", "maj", "sumis", "sumgt", "sumlt"});
}

std::vector<std::string> portable_names(std::span<const std::string> names,
                                        const std::function<bool(std::string_view)>& reserved) {
  std::unordered_set<std::string> taken(names.begin(), names.end());
  for (const std::string& name : names) taken.emplace(name_stem(name));
  std::unordered_map<std::string_view, std::string> new_stems;
  std::unordered_map<std::string, unsigned> uses;
  std::vector<std::string> result;
  for (const std::string& name : names) {
    if (!is_digit(name[0]) && std::all_of(name.begin(), name.end(), is_word_character) && !reserved(name)) {
      result.push_back(name);
      continue;
    }
    std::string& stem = new_stems[name_stem(name)];
    if (stem.empty()) {
      std::string base = spelt_in_ascii(name_stem(name));
      if (reserved(base)) base = with_time_predicates_split(std::move(base));
      if (reserved(base) || !level_suffix(base).empty()) base += '_';
      for (stem = base; !taken.insert(stem).second;) stem = base + '_' + std::to_string(++uses[base] + 1);
    }
    result.push_back(stem + std::string(level_suffix(name)));
  }
  return result;
}

}  // namespace catchment::formats
