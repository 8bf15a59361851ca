// Times reading and analysing one model within the process, with any tuning.
//
//   measure MODEL [store=dense] [threads=2] [set=A=1,*=0] [cycle_free=0] [seconds=0.3] [timeout=60]
//                 [memory=1G] [instructions=portable] [tile=12] [directory=4] [block=6]  [joint_cycles=1]
#include <iostream>
#include <map>
#include <sstream>

#include "bench/timing.hpp"
#include "engine/base/errors.hpp"
#include "io/formats/read_model.hpp"
#include "io/syntax/option_values.hpp"
#include "io/syntax/settings_text.hpp"

namespace {

using namespace catchment;

struct Request {
  Settings settings;
  ConditionsText conditions;
  AnalysisOptions options;
  double seconds = 0;  // Repeat until this much time has passed.
};

Request parse_request(std::span<char*> words) {
  Request request;
  Tuning& tuning = request.settings.tuning;
  const std::map<std::string, unsigned*> numbers = {{"threads", &request.settings.threads},
                                                    {"tile", &tuning.tile_bits},
                                                    {"directory", &tuning.directory_bits},
                                                    {"block", &tuning.block_bits}};
  for (const std::string word : words) {
    const std::string key = word.substr(0, word.find('='));
    const std::string value = word.substr(word.find('=') + 1);
    if (numbers.contains(key)) {
      *numbers.at(key) = std::stoul(value);
    } else if (key == "store") {
      request.settings.store = parse_store(value);
    } else if (key == "timeout") {
      request.settings.timeout_seconds = parse_seconds(value);
    } else if (key == "memory") {
      request.settings.memory = parse_memory(value);
    } else if (key == "seconds") {
      request.seconds = std::stod(value);
    } else if (key == "cycle_free") {
      request.options.cycle_free = value != "0";
    } else if (key == "joint_cycles") {
      tuning.joint_cycles = value != "0";
    } else if (word == "instructions=portable") {
      tuning.instruction_set = InstructionSet::Portable;
    } else if (key == "set") {
      std::istringstream items(value);
      for (std::string item; std::getline(items, item, ',');) request.conditions.set.push_back(item);
    } else {
      throw InputError("unknown argument " + word);
    }
  }
  return request;
}

void measure(const std::string& path, const Request& request) {
  const auto solve = [&] {
    Model model = make_model(read_model(path).network, request.conditions);
    Analysis analysis = analyze(model, Run(request.settings), request.options);
    return std::pair(std::move(model), std::move(analysis));
  };
  print_best_run(
      request.seconds, [] {}, solve);
}

}  // namespace

int main(int argc, char** argv) {
  try {
    if (argc < 2) throw InputError("usage: measure MODEL [KEY=VALUE]...");
    measure(argv[1], parse_request({argv + 2, argv + argc}));
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "measure: " << error.what() << '\n';
    return 1;
  }
}
