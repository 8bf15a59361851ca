#include "io/shards/shard.hpp"

#include <fmt/core.h>

#include <charconv>
#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>

#include "engine/base/errors.hpp"
#include "io/shards/checkpoint.hpp"
#include "io/text/characters.hpp"
#include "io/text/wording.hpp"

namespace catchment {
namespace {

constexpr std::size_t kMostShards = 1'000'000;

// The options that say how a result is shown, and so are no part of its job, with their keys in a shard.
constexpr std::array<std::pair<const char*, const char*>, 7> kDisplayOptions{{{"all", "--all"},
                                                                              {"expression", "--expression"},
                                                                              {"json", "--json"},
                                                                              {"list", "--list"},
                                                                              {"max_terms", "--max-terms"},
                                                                              {"name", "--name"},
                                                                              {"rows", "--rows"}}};

// One of `count` shares of a job's units. `index` starts at 1.
struct Shard {
  std::size_t index = 1;
  std::size_t count = 1;

  explicit Shard(std::string_view text) {
    const auto number = [](std::string_view digits) {
      std::size_t value = 0;
      const char* const end = digits.data() + digits.size();
      return std::from_chars(digits.data(), end, value).ptr == end ? value : 0;
    };
    std::string_view rest = text;
    index = number(formats::take_until(rest, '/'));
    count = number(rest);
    if (index >= 1 && index <= count && count <= kMostShards) return;
    throw InputError(fmt::format("{}: '{}' is not K/N with K from 1 to N, such as 3/10. N is at most {}",
                                 mention("shard"), text, grouped(kMostShards)));
  }

  std::vector<std::size_t> units(const Job& job) const {
    std::vector<std::size_t> own;
    for (std::size_t unit = index - 1; unit < job.units(); unit += count) own.push_back(unit);
    return own;
  }
};

struct ShardAnswer : Answer {
  ShardAnswer(const Request& request, Shard part) : Answer(request), shard(part), display{request.given} {}

  Shard shard;
  Arguments display;
  std::unique_ptr<const Job> job;
  Texts records;

  void write_fields(JsonWriter& json) const override {
    json.key("shard").begin_object().field("format", kRecordFormat);
    json.field("part", fmt::format("{}/{}", shard.index, shard.count)).field("hash", job->id());
    json.key("print").begin_object();
    for (const auto& [option, key] : kDisplayOptions) {
      if (display.has(option)) json.field(key, display.values(option));
    }
    json.end_object().field("job", job->description()).key("units").begin_array();
    const std::vector<std::size_t> units = shard.units(*job);
    for (std::size_t i = 0; i < units.size(); ++i)
      json.begin_object()
          .field("seal", job->seal(units[i], records[i]))
          .field("record", records[i])
          .end_object();
    json.end_array().end_object();
  }

  void print(std::ostream& out, std::size_t /*rows*/) const override { write_json(out); }
};

// A shard may hold a list as it was typed, with commas.
Arguments read_display_options(const nlohmann::json& stored) {
  Arguments display;
  for (const auto& [option, key] : kDisplayOptions) {
    for (const std::string& value : stored.value(key, Texts())) {
      for (std::string& item : split_list(value)) display.given[option].push_back(std::move(item));
    }
  }
  return display;
}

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
        "the file is cut off, or is not JSON. A shard is the standard output, alone, of a run with " +
        mention("shard", "K/N") + " that finished; run it again");
  }
  if (!content.contains("shard"))
    throw InputError("this is not a shard. Merge takes the output of a run with " + mention("shard", "K/N"));
  if (content["shard"].at("format").get<int>() != kRecordFormat)
    throw InputError("the shard's format is unknown here; merge with the version of Catchment that wrote it");
  return std::move(content["shard"]);
}

class ShardMerger {
 public:
  ShardMerger(std::unique_ptr<Job> (*parse)(std::string_view), const Run& run)
      : parse_(parse), reservation_(run, "the results of the shards") {}

  void add(const std::string& path) {
    const nlohmann::json content = read_shard_file(path);
    const Shard shard(content.at("part").get<std::string>());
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
    if (shard.index == 1) merged_.display = read_display_options(content.at("print"));
    add_units(content.at("units"), shard);
  }

  MergedShards finish() {
    if (!merged_.job) throw InputError("name the shard files to merge");
    std::vector<std::string> missing;
    for (std::size_t i = 0; i < path_of_.size(); ++i) {
      if (path_of_[i].empty()) missing.push_back(fmt::format("{}/{}", i + 1, path_of_.size()));
    }
    if (!missing.empty()) {
      throw InputError(fmt::format("{} missing: {}. Run each with {}, and name all {} files",
                                   counted(missing.size(), "shard is", "shards are"), listed(missing, 20),
                                   mention("shard"), path_of_.size()));
    }
    return std::move(merged_);
  }

 private:
  [[noreturn]] static void refuse_as_damaged() {
    throw InputError(
        "the shard was changed after it was written, since its checksums do not match; run it again");
  }

  void start(const std::string& description, Shard shard, const std::string& path) {
    merged_.job = parse_(description);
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

  std::unique_ptr<Job> (*parse_)(std::string_view);
  Reservation reservation_;
  MergedShards merged_;
  std::string first_path_;
  std::vector<std::string> path_of_;
};

}  // namespace

std::vector<Parameter> with_job_parameters(std::vector<Parameter> own) {
  own.push_back({Takes::Value, "shard", "K/N",
                 "Do only the K-th of N shares, and print it for " + mention_question("merge")});
  own.push_back({Takes::Value, "checkpoint", "DIR", "Keep finished work in this folder, and resume from it"});
  return own;
}

SharedAnswer solve_job(std::unique_ptr<const Job> job, const Request& request, const Run& run) {
  if (request.has("output") && request.has("shard")) {
    throw InputError(fmt::format("a shard is no whole result: give {} to {}", mention("output"),
                                 mention_question("merge")));
  }
  const Shard shard(request.value("shard").value_or("1/1"));
  const std::vector<std::size_t> units = shard.units(*job);
  Texts records = solve_units(*job, run, units, request.value("checkpoint"));
  if (!request.has("shard")) return job->join(std::move(records), request, run);
  auto answer = std::make_shared<ShardAnswer>(request, shard);
  if (units.empty()) {
    answer->warnings.push_back(
        fmt::format("this shard has no work, since the job has only {} ({}). Merge still needs its output",
                    counted(job->units(), "unit"), job->unit_name()));
  }
  for (std::size_t i = 0; i < units.size(); ++i) answer->states += job->states(units[i], records[i]);
  answer->job = std::move(job);
  answer->records = std::move(records);
  return answer;
}

MergedShards merge_shards(std::span<const std::string> paths,
                          std::unique_ptr<Job> (*parse)(std::string_view description), const Run& run) {
  ShardMerger merger(parse, run);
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
