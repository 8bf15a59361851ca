#pragma once

#include <string>
#include <string_view>

#include "engine/base/mention.hpp"

namespace catchment {

/// The fields of a mention. Each may be empty.
struct Mention {
  std::string_view question;
  std::string_view option;
  std::string_view value;
};

/// How one front end's users write an option or a question.
using Spelling = std::string (*)(const Mention&);

/// `text` with each of its mentions spelt.
std::string spelt(std::string_view text, Spelling spelling);

}  // namespace catchment
