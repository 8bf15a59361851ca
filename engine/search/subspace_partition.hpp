#pragma once

#include <vector>

#include "engine/base/random.hpp"
#include "engine/sets/state_set.hpp"

namespace catchment {

/// Cuts the states of a paged store into subspaces, which need not have the same free bits, and drops the
/// asynchronous transitions between them. Each operation works in all the subspaces at once, however many
/// they are. At first there is one, in which every bit is free.
class SubspacePartition {
 public:
  /// Whether a bit is fixed only if that can be done in all subspaces, which is cheap, or in any one.
  enum class Where { Everywhere, Anywhere };

  explicit SubspacePartition(const std::shared_ptr<Store>& store);

  /// The union of the subspaces in which `bit` is free.
  const StateSet& free(unsigned bit) const { return free_[bit]; }
  /// Halves along `bit` each subspace in which it is free.
  void fix(unsigned bit);
  /// Halves subspaces, again and again, along bits that do not both rise and fall between their members of
  /// `part`. No cycle within `part` is cut. Returns `part` without the subspaces that lost a `required` bit.
  StateSet fix_one_way_bits(StateSet part, std::span<const unsigned> required, Where where);

  /// The members of `part` from which `bit` can flip to another member.
  StateSet flipping(unsigned bit, const StateSet& part) const;
  /// The members of `part` where `bit` has `value`.
  StateSet with(const StateSet& part, unsigned bit, bool value) const;
  StateSet flipped(const StateSet& part, unsigned bit) const;
  /// As Store::close, without leaving a subspace.
  StateSet close(Direction direction, const StateSet& set, const StateSet& within) const;
  /// The union of the subspaces that meet `set`.
  StateSet spread(const StateSet& set) const;
  /// One member of `set` from each subspace that meets it.
  StateSet pick(const StateSet& set, Random& random) const;
  /// How many members of `set` each subspace has, in binary: entry i is the union of the subspaces whose
  /// number has the digit of 2^i.
  std::vector<StateSet> count_digits(const StateSet& set) const;

 private:
  void set_free(unsigned bit, StateSet where);
  bool fix_if_one_way(unsigned bit, const StateSet& part, Where where);

  StateSet all_;
  std::vector<StateSet> on_;
  // For each bit: where it is free, and the masks of its steps there.
  std::vector<StateSet> free_;
  std::vector<StateSet> backward_;
  std::vector<StateSet> forward_;
};

}  // namespace catchment
