#pragma once

#include "io/text/spelling.hpp"

namespace catchment::python {

/// The package's Spelling: a keyword with the method that takes it, or a call.
std::string as_keywords(const Mention& mention);

}  // namespace catchment::python
