#include "io/attractor_choice.hpp"

#include <fmt/core.h>

#include <charconv>

#include "engine/base/errors.hpp"
#include "graph/basins/analysis.hpp"
#include "io/syntax/option_values.hpp"
#include "io/text/wording.hpp"

namespace catchment {

std::size_t parse_attractor_index(std::string_view text) {
  std::size_t index = 0;
  const char* const last = text.data() + text.size();
  const auto [end, error] = std::from_chars(text.data() + (text.starts_with('A') ? 1 : 0), last, index);
  if (error == std::errc() && end == last) return index;
  throw InputError(fmt::format(
      "--attractor: '{}' names no attractor. Write A0, A1, ..., as 'catchment attractors' lists them", text));
}

State parse_attractor_state(const Model& model, const Run& run, std::string_view text) {
  // No index has a digit for each variable, or starts with a needless 0.
  const bool digits =
      text.size() > 1 && !text.starts_with('A') && (text.size() == model.size() || text.starts_with('0'));
  if (digits || text.find('=') != std::string_view::npos) return parse_state(model, text, "--attractor");
  const std::size_t index = parse_attractor_index(text);
  const std::vector<Attractor> attractors = analyze(model, run, {.basins = false}).attractors;
  if (index >= attractors.size())
    throw InputError(fmt::format("--attractor: there is no A{}. The model has {}, counted from A0", index,
                                 counted(attractors.size(), "attractor")));
  return attractors[index].state;
}

}  // namespace catchment
