#include "tools/cli/unit_options.hpp"

#include <fmt/core.h>

#include "io/shards/checkpoint.hpp"
#include "io/shards/shard.hpp"
#include "io/text/wording.hpp"

namespace catchment::cli {

std::vector<Option> with_unit_options(std::vector<Option> options) {
  options.push_back({"--shard", "K/N", "Do only the K-th of N shares, and print it for 'catchment merge'"});
  options.push_back({"--checkpoint", "DIR", "Keep finished work in this folder, and resume from it"});
  return options;
}

std::optional<std::vector<std::string>> run_job(Invocation& call, const Job& job) {
  const Shard shard = Shard::parse(call.value("--shard").value_or("1/1"));
  const std::vector<std::size_t> units = shard.units(job);
  if (units.empty()) {
    call.warn(
        fmt::format("this shard has no work, since the job has only {} ({}). Merge still needs its output",
                    counted(job.units(), "unit"), job.unit_name()));
  }
  std::vector<std::string> records =
      solve_units(job, call.run(), units, call.value("--checkpoint"), [&](std::size_t kept) {
        call.warn(fmt::format("resuming: the checkpoint has {} of {} {}", grouped(kept),
                              grouped(units.size()), job.unit_name()));
      });
  if (!call.has("--shard")) return records;
  PrintOptions print;
  for (const char* option : kPrintOptions) {
    if (call.has(option)) print[option] = call.values(option);
  }
  write_shard(call.out(), job, shard, records, print);
  return std::nullopt;
}

}  // namespace catchment::cli
