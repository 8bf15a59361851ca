#pragma once

#include <mutex>
#include <optional>
#include <unordered_map>
#include <vector>

#include "engine/base/hash.hpp"
#include "engine/slices/slices.hpp"

namespace catchment {

/// A slice without its outputs. Slices that differ only in the rules of their outputs have equal keys.
struct Core {
  Core(const Slice& slice, const Run& run);

  OutputRules outputs;
  std::vector<std::uint32_t> key;
};

/// Which slice was solved for each core, as far as a share of the memory budget allows. Threads may share it.
class CoreMemo {
 public:
  explicit CoreMemo(const Run& run) : run_(run), reservation_(run, "remembering solved slices") {}

  std::optional<std::size_t> find(const Core& core);
  void add(Core core, std::size_t slice);

 private:
  Run run_;
  Reservation reservation_;
  std::mutex mutex_;
  std::unordered_map<std::vector<std::uint32_t>, std::size_t, SequenceHash> solved_;
};

}  // namespace catchment
