#include "io/formats/npy_header.hpp"

#include <fmt/core.h>

#include <bit>

namespace catchment {

std::string npy_header(std::uint64_t size, unsigned width) {
  // The data must start at a multiple of 64 bytes. These 10 are the signature, the version, and the length of
  // the rest.
  constexpr std::size_t kHeaderBytes = 128;
  std::string header{'\x93', 'N', 'U', 'M', 'P', 'Y', 1, 0, kHeaderBytes - 10, 0};
  const char byte_order = std::endian::native == std::endian::little ? '<' : '>';
  header += fmt::format("{{'descr': '{}i{}', 'fortran_order': False, 'shape': ({},), }}",
                        width == 1 ? '|' : byte_order, width, size);
  header.resize(kHeaderBytes - 1, ' ');
  return header + '\n';
}

}  // namespace catchment
