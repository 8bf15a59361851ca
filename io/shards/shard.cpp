#include "io/shards/shard.hpp"

#include <fmt/core.h>

#include <charconv>
#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>

#include "engine/base/errors.hpp"
#include "io/json/analysis_json.hpp"
#include "io/text/wording.hpp"

namespace catchment {
namespace {

constexpr std::size_t kMostShards = 1'000'000;

nlohmann::json read_shard_file(const std::string& path) {
  std::error_code error;
  if (std::filesystem::is_directory(path, error))
    throw InputError("this is a folder; name the shard files in it");
  std::ifstream file(path, std::ios::binary);
  if (!file)
    throw InputError(fmt::format("cannot read the file: {}", std::generic_category().message(errno)));
  nlohmann::json content = nlohmann::json::parse(file, nullptr, false);
  if (content.is_discarded()) {
    throw InputError(
        "the file is cut off, or is not JSON. A shard is the standard output, alone, of a run with "
        "--shard K/N that finished; run it again");
  }
  if (!content.contains("shard"))
    throw InputError("this is not a shard. Merge takes the output of 'analyze' or 'screen' with --shard K/N");
  if (content["shard"].at("format").get<int>() != kRecordFormat)
    throw InputError("the shard's format is unknown here; merge with the version of Catchment that wrote it");
  return std::move(content["shard"]);
}

class ShardMerger {
 public:
  explicit ShardMerger(const Run& run) : reservation_(run, "the results of the shards") {}

  void add(const std::string& path) {
    const nlohmann::json content = read_shard_file(path);
    const Shard shard = Shard::parse(content.at("part").get<std::string>());
    const auto description = content.at("job").get<std::string>();
    if (checksum(description) != content.at("hash").get<std::string>()) refuse_as_damaged();
    if (!merged_.job) start(description, shard, path);
    if (description != merged_.job->description()) {
      throw InputError(
          fmt::format("this shard is of another model or other options than {}. Give every shard "
                      "the same command, but for K",
                      first_path_));
    }
    if (shard.count != path_of_.size()) {
      throw InputError(
          fmt::format("this is one of {} shards, but {} is one of {}. Give every shard the same N",
                      shard.count, first_path_, path_of_.size()));
    }
    std::string& seen = path_of_[shard.index - 1];
    if (!seen.empty())
      throw InputError(fmt::format("shard {}/{} is repeated: {} holds it too. Name it once", shard.index,
                                   shard.count, seen));
    seen = path;
    if (shard.index == 1) merged_.print = content.at("print").get<PrintOptions>();
    add_units(content.at("units"), shard);
  }

  MergedShards finish() {
    if (!merged_.job) throw InputError("name the shard files to merge");
    std::vector<std::string> missing;
    for (std::size_t i = 0; i < path_of_.size(); ++i) {
      if (path_of_[i].empty()) missing.push_back(fmt::format("{}/{}", i + 1, path_of_.size()));
    }
    if (!missing.empty()) {
      throw InputError(fmt::format("{} missing: {}. Run each with --shard, and name all {} files",
                                   counted(missing.size(), "shard is", "shards are"), listed(missing, 20),
                                   path_of_.size()));
    }
    return std::move(merged_);
  }

 private:
  [[noreturn]] static void refuse_as_damaged() {
    throw InputError(
        "the shard was changed after it was written, since its checksums do not match; run it again");
  }

  void start(const std::string& description, Shard shard, const std::string& path) {
    merged_.job = Job::parse(description);
    merged_.records.resize(merged_.job->units());
    path_of_.resize(shard.count);
    first_path_ = path;
  }

  void add_units(const nlohmann::json& stored, Shard shard) {
    const std::vector<std::size_t> units = shard.units(*merged_.job);
    if (stored.size() != units.size()) refuse_as_damaged();
    for (std::size_t i = 0; i < units.size(); ++i) {
      std::string& record = merged_.records[units[i]] = stored.at(i).at("record").get<std::string>();
      if (merged_.job->seal(units[i], record) != stored.at(i).at("seal").get<std::string>())
        refuse_as_damaged();
      reservation_.grow(record.size());
    }
  }

  Reservation reservation_;
  MergedShards merged_;
  std::string first_path_;
  std::vector<std::string> path_of_;
};

}  // namespace

Shard Shard::parse(std::string_view text) {
  const auto number = [](std::string_view digits) {
    std::size_t value = 0;
    const char* const end = digits.data() + digits.size();
    return std::from_chars(digits.data(), end, value).ptr == end ? value : 0;
  };
  const std::size_t slash = std::min(text.find('/'), text.size());
  const Shard shard{number(text.substr(0, slash)), number(text.substr(std::min(slash + 1, text.size())))};
  if (shard.index < 1 || shard.index > shard.count || shard.count > kMostShards) {
    throw InputError(fmt::format("--shard: '{}' is not K/N with K from 1 to N, such as 3/10. N is at most {}",
                                 text, grouped(kMostShards)));
  }
  return shard;
}

std::vector<std::size_t> Shard::units(const Job& job) const {
  std::vector<std::size_t> own;
  for (std::size_t unit = index - 1; unit < job.units(); unit += count) own.push_back(unit);
  return own;
}

void write_shard(std::ostream& out, const Job& job, Shard shard, std::span<const std::string> records,
                 const PrintOptions& print) {
  const std::vector<std::size_t> units = shard.units(job);
  Count states;
  for (std::size_t i = 0; i < units.size(); ++i) states += job.states(units[i], records[i]);
  JsonWriter json(out);
  begin_result(json, job.model(), states);
  json.key("shard").begin_object().field("format", kRecordFormat);
  json.field("part", fmt::format("{}/{}", shard.index, shard.count)).field("hash", job.id());
  json.key("print").begin_object();
  for (const auto& [name, values] : print) json.field(name, values);
  json.end_object().field("job", job.description()).key("units").begin_array();
  for (std::size_t i = 0; i < units.size(); ++i)
    json.begin_object()
        .field("seal", job.seal(units[i], records[i]))
        .field("record", records[i])
        .end_object();
  json.end_array().end_object().end_object();
}

MergedShards merge_shards(std::span<const std::string> paths, const Run& run) {
  ShardMerger merger(run);
  for (const std::string& path : paths) {
    run.poll();
    try {
      merger.add(path);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", path, error.what()));
    } catch (const nlohmann::json::exception&) {
      throw InputError(fmt::format("{}: a field of the shard is missing or damaged; run it again", path));
    }
  }
  return merger.finish();
}

}  // namespace catchment
