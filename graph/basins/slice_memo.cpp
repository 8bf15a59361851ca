#include "graph/basins/slice_memo.hpp"

namespace catchment {

Core::Core(const Slice& slice, const Run& run) {
  Subnetwork network = slice.network;
  outputs = strip_slice_outputs(slice, run, network);
  const auto append = [&](const Expression& expression) {
    key.push_back(expression.gates().size());
    for (const auto [op, left, right] : expression.gates())
      key.insert(key.end(), {static_cast<std::uint32_t>(op), left, right});
  };
  key.push_back(network.variables.size());
  key.insert(key.end(), network.variables.begin(), network.variables.end());
  for (const Expression& rule : network.rules) append(rule);
  append(network.admissible);
  if (slice.from) append(*slice.from);
}

std::optional<std::size_t> CoreMemo::find(const Core& core) {
  const std::lock_guard lock(mutex_);
  const auto found = solved_.find(core.key);
  return found == solved_.end() ? std::nullopt : std::optional(found->second);
}

void CoreMemo::add(Core core, std::size_t slice) {
  constexpr std::uint64_t kAlwaysAffordable = 1U << 16U;
  constexpr std::uint64_t kMostBytes = 32U << 20U;
  const std::lock_guard lock(mutex_);
  const std::uint64_t bytes = core.key.capacity() * sizeof(std::uint32_t) + 64;
  const std::uint64_t total = reservation_.bytes() + bytes;
  if (total > kAlwaysAffordable && total > std::min(kMostBytes, run_.memory_available() / 16)) return;
  reservation_.grow(bytes);
  solved_.emplace(std::move(core.key), slice);
}

}  // namespace catchment
