#include "engine/run/memory_block.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <memory>
#include <new>
#include <utility>

namespace catchment {
namespace {

constexpr std::align_val_t kCacheLine{64};

bool comes_from_the_system(std::size_t bytes) { return bytes > 0 && bytes % MemoryBlock::kHugePage == 0; }

void* map_huge_pages(std::size_t bytes) {
  std::size_t room = bytes + MemoryBlock::kHugePage;
  void* const mapped = mmap(nullptr, room, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr)
  void* start = mapped;
  std::align(MemoryBlock::kHugePage, bytes, start, room);
  if (start != mapped) munmap(mapped, bytes + MemoryBlock::kHugePage - room);
  munmap(static_cast<char*>(start) + bytes, room - bytes);
#ifdef MADV_HUGEPAGE
  madvise(start, bytes, MADV_HUGEPAGE);
#endif
  return start;
}

}  // namespace

MemoryBlock::MemoryBlock(std::size_t bytes)
    : start_(comes_from_the_system(bytes) ? map_huge_pages(bytes) : operator new(bytes, kCacheLine)),
      bytes_(bytes) {}

MemoryBlock::MemoryBlock(MemoryBlock&& other) noexcept
    : start_(std::exchange(other.start_, nullptr)), bytes_(std::exchange(other.bytes_, 0)) {}

MemoryBlock& MemoryBlock::operator=(MemoryBlock other) noexcept {
  std::swap(start_, other.start_);
  std::swap(bytes_, other.bytes_);
  return *this;
}

MemoryBlock::~MemoryBlock() {
  if (comes_from_the_system(bytes_)) {
    munmap(start_, bytes_);
  } else {
    operator delete(start_, kCacheLine);
  }
}

void* Arena::allocate(std::size_t bytes) {
  if (blocks_.empty() || used_ + bytes > blocks_.back().bytes()) {
    const std::uint64_t held = reservation_.bytes();
    const std::size_t usual = held >= MemoryBlock::kHugePage / 4 ? MemoryBlock::kHugePage
                                                                 : std::clamp<std::size_t>(held, 8192, 65536);
    const std::size_t size = std::max(bytes, usual);
    reservation_.grow(size);
    blocks_.emplace_back(size);
    used_ = 0;
  }
  return blocks_.back().as<char>() + std::exchange(used_, used_ + bytes);
}

}  // namespace catchment
