#include "engine/explicit/unstable_bits.hpp"

namespace catchment {

class UnstableBits::Batch final : public StateBatch {
 public:
  Batch(const UnstableBits& rules, const Bitmap& states, std::atomic<std::size_t>& next_word)
      : rules_(rules),
        words_(states.words()),
        next_word_(next_word),
        rows_(rules.run_, "evaluating the rules", rules.program_.rows()) {}

 private:
  bool next() override {
    rules_.run_.poll();
    const std::size_t count = gather();
    if (count == 0) return false;
    rules_.program_.evaluate(numbers_, rows_.items(), bits_);
    show(std::span(numbers_).first(count), std::span(bits_).first(count));
    return true;
  }

  /// Fills numbers_ from the words that this share claims, and returns how many states that gave.
  std::size_t gather() {
    const std::size_t claim = std::clamp<std::size_t>(words_.size() / 256, 16, 4096);
    std::size_t count = 0;
    while (count + 64 <= numbers_.size()) {
      if (word_ == end_) {
        word_ = std::min(next_word_.fetch_add(claim), words_.size());
        end_ = std::min(word_ + claim, words_.size());
        if (word_ == end_) break;
      }
      const auto first = static_cast<StateNumber>(word_ * 64);
      const std::uint64_t members = words_[word_++];
      if (members == UINT64_MAX) {
        for (unsigned bit = 0; bit < 64; ++bit) numbers_[count + bit] = first + bit;
        count += 64;
      } else {
        for_each_bit(members, [&](unsigned bit) { numbers_[count++] = first + bit; });
      }
    }
    return count;
  }

  const UnstableBits& rules_;
  std::span<const std::uint64_t> words_;
  std::atomic<std::size_t>& next_word_;
  std::size_t word_ = 0;
  std::size_t end_ = 0;
  ReservedVector<RowProgram::Row> rows_;
  RowProgram::Words numbers_{};
  RowProgram::Words bits_{};
};

UnstableBits::UnstableBits(const BitNetwork& network, Run run)
    : run_(std::move(run)), program_(network.unstable, run_.settings().tuning.instruction_set) {}

void UnstableBits::scan(const Bitmap& states, const std::function<void(StateBatch&)>& work) const {
  std::atomic<std::size_t> next_word = 0;
  const std::size_t shares = std::clamp<std::size_t>(states.words().size() / 32, 1, run_.threads());
  run_.parallel_for(shares, [&](std::size_t) {
    if (next_word >= states.words().size()) return;
    Batch batch(*this, states, next_word);
    work(batch);
  });
}

ReservedVector<StateNumber> UnstableBits::table(const Bitmap& states) const {
  ReservedVector<StateNumber> table(run_, "a table of each state's transitions", std::size_t{1} << bits());
  scan(states, [&](StateBatch& batch) {
    batch.for_each([&](StateNumber state, StateNumber unstable) { table[state] = unstable; });
  });
  return table;
}

}  // namespace catchment
