#include "engine/model/state.hpp"

namespace catchment {

std::string state_text(const State& state) {
  std::string text(state.size(), '0');
  for_each_on(state, [&](Variable v) { text[v] = '1'; });
  return text;
}

std::string pattern_text(const State& state, const State& varying) {
  std::string text = state_text(state);
  for_each_on(varying, [&](Variable v) { text[v] = '*'; });
  return text;
}

bool state_less(const State& a, const State& b) {
  thread_local State difference;  // It is reused, since sorting a million attractors must not allocate.
  difference = a;
  difference ^= b;
  const auto first = difference.find_first();
  return first != State::npos && b[first];
}

}  // namespace catchment
