// Preloaded into the program, this makes system calls fail or stall as the environment says.
#include <dlfcn.h>
#include <pthread.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>

extern "C" int fsync(int /*descriptor*/) {
  while (std::getenv("FSYNC_STALLS") != nullptr) pause();
  const char* const error = std::getenv("FSYNC_ERROR");
  if (error == nullptr) return 0;
  errno = std::atoi(error);
  return -1;
}

// This stands for `ulimit -u`, which does not bind root. Only oneTBB gives its threads attributes.
// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
extern "C" int pthread_create(pthread_t* thread, const pthread_attr_t* attributes, void* (*start)(void*),
                              void* argument) noexcept {
  const char* const most =
      std::getenv(attributes != nullptr && std::getenv("MOST_FOR_WORKERS") != nullptr ? "MOST_FOR_WORKERS"
                                                                                      : "MOST_THREADS");
  struct stat tasks {};
  if (most != nullptr && stat("/proc/self/task", &tasks) == 0 &&
      static_cast<int>(tasks.st_nlink) - 2 >= std::atoi(most))
    return EAGAIN;
  const auto real = reinterpret_cast<decltype(&pthread_create)>(dlsym(RTLD_NEXT, "pthread_create"));
  return real(thread, attributes, start, argument);
}
