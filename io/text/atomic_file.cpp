#include "io/text/atomic_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <random>
#include <system_error>
#include <tuple>
#include <utility>

#include "engine/base/errors.hpp"

namespace catchment {
namespace {

using FileStatus = struct stat;

[[noreturn]] void throw_system_error(int error = errno) {
  throw std::system_error(error, std::generic_category());
}

class OpenFile {
 public:
  OpenFile(const char* path, int flags, mode_t mode = 0)
      : descriptor_(open(path, flags | O_WRONLY | O_CLOEXEC, mode)) {
    if (descriptor_ < 0) throw_system_error();
  }
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;
  ~OpenFile() {
    if (descriptor_ >= 0) ::close(descriptor_);
  }

  void write(std::string_view content) const {
    while (!content.empty()) {
      const ssize_t count =
          ::write(descriptor_, content.data(), std::min<std::size_t>(content.size(), 1U << 30U));
      if (count < 0 && errno != EINTR) throw_system_error();
      if (count > 0) content.remove_prefix(count);
    }
  }

  // Only root may give a file away, and some file systems have no owners or modes, so none of this must
  // succeed.
  void take_access_of(const FileStatus& old) const {
    const bool same_group = fchown(descriptor_, old.st_uid, old.st_gid) == 0 ||
                            fchown(descriptor_, static_cast<uid_t>(-1), old.st_gid) == 0;
    const mode_t mode = old.st_mode & 0777U;
    // Another group gets no more than everyone had.
    fchmod(descriptor_, same_group ? mode : mode & (0707U | mode << 3U));
  }

  // A full disk or quota may show only here. Some file systems cannot sync at all, which is no fault of the
  // write.
  void sync() const {
    while (fsync(descriptor_) != 0 && errno != EINVAL && errno != ENOTSUP && errno != ENOSYS) {
      if (errno != EINTR) throw_system_error();
    }
  }

  void close() {
    if (::close(std::exchange(descriptor_, -1)) != 0 && errno != EINTR) throw_system_error();
  }

 private:
  int descriptor_;
};

// Whoever takes a name out of its slot owns it. A write that finds no free slot goes unlisted.
std::array<std::atomic<const std::string*>, 64> unfinished_files{};

// A name beside `target`. Whatever still has that name at the end is removed.
class TemporaryName {
 public:
  // The name is random since machines that share a folder may have equal process ids.
  explicit TemporaryName(const std::filesystem::path& target)
      : name_(std::make_unique<std::string>(target.parent_path() / fmt::format(".catchment-{}-{:08x}.tmp",
                                                                               getpid(),
                                                                               std::random_device()()))) {
    for (auto& slot : unfinished_files) {
      if (const std::string* none = nullptr; slot.compare_exchange_strong(none, name_.get())) {
        slot_ = &slot;
        break;
      }
    }
  }
  TemporaryName(const TemporaryName&) = delete;
  TemporaryName& operator=(const TemporaryName&) = delete;
  ~TemporaryName() {
    unlink(c_str());
    if (const std::string* own = name_.get();
        slot_ != nullptr && !slot_->compare_exchange_strong(own, nullptr))
      std::ignore = name_.release();
  }

  const char* c_str() const { return name_->c_str(); }

 private:
  std::unique_ptr<std::string> name_;
  std::atomic<const std::string*>* slot_ = nullptr;
};

std::filesystem::path end_of_links(std::filesystem::path path) {
  constexpr int kMostLinks = 40;
  for (int links = 0; links <= kMostLinks; ++links) {
    std::error_code no_link;
    const std::filesystem::path next = read_symlink(path, no_link);
    if (no_link) return path;
    path = path.parent_path() / next;
  }
  throw_system_error(ELOOP);
}

// A write past the limit would kill a process that does not handle SIGXFSZ, and leave the temporary file.
void check_size_limit(std::size_t bytes) {
  if (rlimit limit{}; getrlimit(RLIMIT_FSIZE, &limit) == 0 && bytes > limit.rlim_cur)
    throw_system_error(EFBIG);
}

void write_or_replace(const std::filesystem::path& path, std::span<const std::string_view> pieces,
                      const std::function<void()>& poll) {
  const auto write_to = [&](const OpenFile& file) {
    for (const std::string_view piece : pieces) {
      poll();
      file.write(piece);
    }
  };
  FileStatus old{};
  const bool exists = stat(path.c_str(), &old) == 0;
  // The system may refuse to follow a stranger's link, and then so do we.
  if (!exists && errno != ENOENT) throw_system_error();
  // Renaming onto a device or a pipe would replace it, and a file that is open but deleted has no name.
  if (exists && (!S_ISREG(old.st_mode) || old.st_nlink == 0)) {
    OpenFile file(path.c_str(), O_TRUNC);
    write_to(file);
    return file.close();
  }
  std::size_t bytes = 0;
  for (const std::string_view piece : pieces) bytes += piece.size();
  check_size_limit(bytes);
  const std::filesystem::path target = end_of_links(path);
  const TemporaryName temporary(target);
  OpenFile file(temporary.c_str(), O_CREAT | O_EXCL, exists ? 0600 : 0666);
  if (exists) file.take_access_of(old);
  write_to(file);
  file.sync();
  file.close();
  if (rename(temporary.c_str(), target.c_str()) != 0) throw_system_error();
}

}  // namespace

void write_file(const std::filesystem::path& path, std::string_view content) {
  write_file(path, {&content, 1}, [] {});
}

void write_file(const std::filesystem::path& path, std::span<const std::string_view> pieces,
                const std::function<void()>& poll) {
  try {
    write_or_replace(path, pieces, poll);
  } catch (const std::system_error& error) {
    throw InputError(fmt::format("{}: cannot write the file: {}. {}", path.string(), error.code().message(),
                                 error.code() == std::errc::file_too_large
                                     ? "Raise the limit on a file's size (ulimit -f)"
                                     : "Check that its folder exists, is writable and has room"));
  }
}

void remove_unfinished_files() {
  for (auto& slot : unfinished_files) {
    if (const std::string* const name = slot.exchange(nullptr)) unlink(name->c_str());
  }
}

}  // namespace catchment
