#include "io/text/atomic_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <random>

#include "engine/base/errors.hpp"

namespace catchment {
namespace {

[[noreturn]] void refuse_to_write(const std::filesystem::path& path, int error) {
  throw InputError(
      fmt::format("{}: cannot write the file: {}. Check that its folder exists, is writable and has room",
                  path.string(), std::generic_category().message(error)));
}

void write_stream(const std::filesystem::path& file, const std::filesystem::path& shown,
                  std::span<const std::string_view> pieces, const std::function<void()>& poll) {
  std::ofstream out(file, std::ios::binary);
  for (std::size_t i = 0; out && i < pieces.size(); ++i) {
    poll();
    out << pieces[i];
  }
  if (out) out.close();
  if (!out) refuse_to_write(shown, errno);
}

}  // namespace

void write_file(const std::filesystem::path& path, std::string_view content) {
  write_file(path, {&content, 1}, [] {});
}

void write_file(const std::filesystem::path& path, std::span<const std::string_view> pieces,
                const std::function<void()>& poll) {
  namespace fs = std::filesystem;
  std::error_code error;
  // Renaming onto a device or a pipe would replace it.
  if (fs::is_other(fs::status(path, error))) return write_stream(path, path, pieces, poll);
  fs::path target = fs::weakly_canonical(path, error);
  if (error) target = path;
  // The name is random since machines that share a folder may have equal process ids.
  const fs::path temporary =
      target.parent_path() / fmt::format(".catchment-{}-{:08x}.tmp", getpid(), std::random_device()());
  try {
    write_stream(temporary, path, pieces, poll);
    if (const int descriptor = open(temporary.c_str(), O_RDONLY | O_CLOEXEC); descriptor >= 0) {
      fsync(descriptor);
      close(descriptor);
    }
    fs::rename(temporary, target, error);
    if (error) refuse_to_write(path, error.value());
  } catch (...) {
    fs::remove(temporary, error);
    throw;
  }
}

}  // namespace catchment
