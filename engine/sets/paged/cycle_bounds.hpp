#pragma once

#include <vector>

#include "engine/sets/paged/page_tree.hpp"

namespace catchment {

/// For each bit, a set that holds every state on a cycle that flips it, among the cycles that flip only
/// `moving` bits. The sets start full and are narrowed on demand.
class CycleBounds {
 public:
  CycleBounds(PageTree& tree, const BitNetwork& network, const State& moving);

  PageId of(unsigned bit) const { return bounds_[bit]; }
  /// Narrows the sets until they settle, or until about `work` has been spent.
  void narrow(std::uint64_t work);

 private:
  PageId can_hold(const Expression& expression);

  PageTree& tree_;
  const BitNetwork& network_;
  std::vector<unsigned> moving_;
  std::vector<PageId> bounds_;
  PageTree::Pin pin_;
  std::size_t next_ = 0;
  std::size_t unchanged_ = 0;
};

}  // namespace catchment
