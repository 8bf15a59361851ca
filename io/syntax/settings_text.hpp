#pragma once

#include <string_view>

#include "engine/run/run.hpp"

// The settings of a run as users write them. Each parser throws InputError.
namespace catchment {

StoreKind parse_store(std::string_view name);
std::string_view store_name(StoreKind kind);

/// Bytes, from text such as "500M", "1.5G" or "4GiB". The units are powers of 1,024.
std::uint64_t parse_memory(std::string_view text);

double parse_seconds(std::string_view text);

}  // namespace catchment
