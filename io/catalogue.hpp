#pragma once

// All that a front end calls: every question by its name, and the ways to get an answer.

#include <span>

#include "io/questions/questions.hpp"
#include "io/shards/shard.hpp"

namespace catchment {

const std::vector<Question>& questions();
/// Throws InputError if there is none of this name.
const Question& find_question(std::string_view name);

/// Throws InputError if the question lacks one of these options, or takes fewer values for it. Only a front
/// end that accepts any option needs this.
void check_options(const Question& question, const Arguments& arguments);

/// The answer, with the warnings and the advice that all questions share. It writes no file.
SharedAnswer ask(const Question& question, const Request& request, const Run& run);

/// The job with this description, and the job of these shard files. Both throw InputError.
std::unique_ptr<Job> parse_job(std::string_view description);
MergedShards read_shards(std::span<const std::string> paths, const Run& run);
/// As ask, from the records of all the job's units.
SharedAnswer join_job(const Job& job, Texts records, const Request& request, const Run& run);

}  // namespace catchment
