#include "engine/run/instruction_set.hpp"

namespace catchment {

std::vector<InstructionSet> supported_instruction_sets() {
  std::vector<InstructionSet> sets{InstructionSet::Portable};
#if defined(__x86_64__)
  // The features that Highway's targets of these names let the compiler use.
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi") || !__builtin_cpu_supports("bmi2") ||
      !__builtin_cpu_supports("fma") || !__builtin_cpu_supports("popcnt")) {
    return sets;
  }
  sets.push_back(InstructionSet::Avx2);
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw")) {
    sets.push_back(InstructionSet::Avx512);
  }
#elif defined(__aarch64__) && defined(__ARM_NEON) && !defined(__ARM_BIG_ENDIAN)
  sets.push_back(InstructionSet::Neon);
#endif
  return sets;
}

std::string_view instruction_set_name(InstructionSet set) {
  if (set == InstructionSet::Best) set = supported_instruction_sets().back();
  if (set == InstructionSet::Portable) return "portable";
  if (set == InstructionSet::Neon) return "NEON";
  return set == InstructionSet::Avx2 ? "AVX2" : "AVX-512";
}

}  // namespace catchment
