#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "io/answers/answer.hpp"
#include "io/shards/record.hpp"

namespace catchment {

/// A computation cut into units that need nothing from each other. Its description holds the model and every
/// option that affects a result, so any process can solve any unit, or join their records.
class Job {
 public:
  /// Sees the record of a finished unit, from any thread. It is not `lasting` if it only tells of a limit,
  /// which another try may pass.
  using UnitDone = std::function<void(std::size_t unit, std::string record, bool lasting)>;

  /// Makes the job of one question from the record of its options.
  using Reader = std::unique_ptr<Job> (*)(Model model, RecordReader& options);

  /// The job with this description. `reader_of` gives null for an unknown question. Throws InputError.
  static std::unique_ptr<Job> parse(std::string_view description,
                                    Reader (*reader_of)(std::string_view question));

  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;
  virtual ~Job() = default;

  const std::string& question() const { return question_; }
  const Model& model() const { return model_; }
  const std::string& description() const { return description_; }
  /// A hash of the description.
  const std::string& id() const { return id_; }
  /// The checksum that ties a record to its place in this job.
  std::string seal(std::size_t unit, std::string_view record) const;

  virtual std::size_t units() const = 0;
  /// What the units are, in the plural. A literal.
  virtual const char* unit_name() const = 0;
  virtual void solve(const Run& run, std::span<const std::size_t> units, const UnitDone& done) const = 0;
  /// The number of the model's states that a unit accounts for.
  virtual Count states(std::size_t unit, std::string_view record) const = 0;

  /// What one run would have answered, from the records of all units. `request` only says how to show it.
  virtual SharedAnswer join(Texts records, const Request& request, const Run& run) const = 0;

 protected:
  /// `options` is the record from which Job::parse makes the job again.
  Job(Model model, std::string_view question, std::string_view options);

 private:
  std::string question_;
  Model model_;
  std::string description_;
  std::string id_;
};

}  // namespace catchment
