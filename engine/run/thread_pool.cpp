#include "engine/run/thread_pool.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

#include <map>
#include <mutex>

#ifdef CATCHMENT_THREAD_SANITIZER
#include <sanitizer/tsan_interface.h>
#endif

namespace catchment {
namespace {

// The thread sanitizer cannot see into oneTBB, nor into this file, so it is told of each fork and join.
void announce_release([[maybe_unused]] void* point) {
#ifdef CATCHMENT_THREAD_SANITIZER
  __tsan_release(point);
#endif
}

void announce_acquire([[maybe_unused]] void* point) {
#ifdef CATCHMENT_THREAD_SANITIZER
  __tsan_acquire(point);
#endif
}

// Arenas are kept for the life of the process: making one costs more than analysing a small network.
tbb::task_arena& arena_of(unsigned threads) {
  static std::mutex mutex;
  static auto& arenas = *new std::map<unsigned, tbb::task_arena>;
  static std::unique_ptr<tbb::global_control>& allowance = *new std::unique_ptr<tbb::global_control>;
  const std::lock_guard lock(mutex);
  const auto [at, added] = arenas.try_emplace(threads, static_cast<int>(threads));
  if (added && threads > available_cores() && threads == arenas.rbegin()->first) {
    allowance.reset();
    allowance = std::make_unique<tbb::global_control>(tbb::global_control::max_allowed_parallelism, threads);
  }
  return at->second;
}

}  // namespace

unsigned available_cores() {
  static const auto cores = static_cast<unsigned>(tbb::info::default_concurrency());
  return cores;
}

void run_on_workers(unsigned threads, unsigned workers, const std::function<void()>& work) {
  char fork = 0;
  char join = 0;
  const auto announced_work = [&] {
    announce_acquire(&fork);
    work();
    announce_release(&join);
  };
  announce_release(&fork);
  arena_of(threads).execute([&] {
    tbb::this_task_arena::isolate([&] {
      tbb::task_group group;
      for (unsigned i = 1; i < workers; ++i) group.run(announced_work);
      announced_work();
      group.wait();
    });
  });
  announce_acquire(&join);
}

}  // namespace catchment
