#include "io/shards/job.hpp"

#include <fmt/core.h>

#include "engine/base/errors.hpp"
#include "io/shards/stored_values.hpp"

namespace catchment {

Job::Job(Model model, std::string_view question, std::string_view options)
    : question_(question), model_(std::move(model)) {
  RecordWriter record;
  store_model(record.number(kRecordFormat).text(question), model_);
  description_ = record.take().append(options);
  id_ = checksum(description_);
}

std::unique_ptr<Job> Job::parse(std::string_view description,
                                Reader (*reader_of)(std::string_view question)) {
  RecordReader record(description);
  if (record.index(UINT32_MAX) != kRecordFormat)
    throw InputError("the job comes from a later version of Catchment; install that version here too");
  const Reader read = reader_of(record.text());
  if (read == nullptr)
    throw InputError("this version of Catchment does not know the job's kind; install a later one");
  std::unique_ptr<Job> job = read(load_model(record), record);
  // Its seals must hold even if this version would simplify the rules further.
  job->description_ = description;
  job->id_ = checksum(description);
  return job;
}

std::string Job::seal(std::size_t unit, std::string_view record) const {
  return checksum(fmt::format("{} {} {}", id_, unit, checksum(record)));
}

}  // namespace catchment
