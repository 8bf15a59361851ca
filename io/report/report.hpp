#pragma once

#include "io/questions/questions.hpp"

namespace catchment {

Question report_question();

}  // namespace catchment
