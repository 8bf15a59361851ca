#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/model/model.hpp"

// Turns the text of options into the engine's terms. Each function throws InputError with a message that
// starts with the option's name and suggests the nearest name. Multi-valued variables may be named whole.
namespace catchment {

Update parse_update(std::string_view name);

/// The conditions as users write them. Each item of `set` and `mutate` is one "NAME=VALUE".
struct ConditionsText {
  std::string update = "asynchronous";
  std::vector<std::string> set;
  std::vector<std::string> mutate;
  std::optional<std::string> from;
};

Model make_model(std::shared_ptr<const Network> network, const ConditionsText& text);

/// The named variables in the order given. A multi-valued variable stands for all its bits.
std::vector<Variable> parse_variables(const Model& model, std::span<const std::string> names,
                                      std::string_view option);

/// A state that the model admits: one digit for each variable, or "A=1,X=2,*=0".
State parse_state(const Model& model, std::string_view text, std::string_view option);

}  // namespace catchment
