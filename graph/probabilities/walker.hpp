#pragma once

#include <span>
#include <vector>

#include "engine/base/random.hpp"
#include "engine/model/subnetwork.hpp"

namespace catchment {

/// A subnetwork's rules, prepared for moving through its states one at a time.
class StepRules {
 public:
  explicit StepRules(const Subnetwork& network);

  Update update() const { return update_; }
  /// Its variables from the highest bit to the lowest. The order depends on the rules alone.
  std::vector<Variable> order() const { return {bits_.variables.rbegin(), bits_.variables.rend()}; }
  /// The length of Walker::key.
  std::size_t words() const { return bits_.bits() / 64 + 1; }
  unsigned bits() const { return bits_.bits(); }

 private:
  friend class Walker;
  struct Reader {
    std::uint32_t bit;
    std::uint32_t row_mask;
  };

  Update update_;
  BitNetwork bits_;
  std::vector<std::vector<Reader>> readers_;        // For each bit, those whose stability depends on it.
  std::vector<std::vector<std::uint64_t>> tables_;  // Where each bit is unstable. Empty if it reads too many.
};

/// One state, with its unstable bits kept up to date: a flip looks only at the rules that read that bit.
class Walker {
 public:
  /// Starts with every variable off. `rules` must outlive it.
  explicit Walker(const StepRules& rules);

  /// In the model's numbering, with the variables outside the subnetwork off.
  const State& state() const { return state_; }
  /// The same, as packed bits.
  std::span<const std::uint64_t> key() const { return key_; }
  /// In an order that depends on the moves so far.
  const std::vector<std::uint32_t>& unstable() const { return unstable_; }

  void move_to(const State& state);
  void move_to(std::span<const std::uint64_t> key);
  /// Goes to one of the asynchronous or mixed successors, each as likely as the others.
  void step(Random& random);

 private:
  void flip(std::uint32_t bit);
  void recheck(std::uint32_t bit);

  static constexpr std::uint32_t kStable = UINT32_MAX;
  const StepRules& rules_;
  State state_;
  std::vector<std::uint64_t> key_;
  std::vector<std::uint32_t> row_;  // For each bit, the row of its table.
  std::vector<std::uint32_t> unstable_;
  std::vector<std::uint32_t> place_;  // For each bit, where it stands in unstable_.
  std::vector<std::uint32_t> chosen_;
};

}  // namespace catchment
