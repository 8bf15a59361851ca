#include "tools/cli/invocation.hpp"

#include <fmt/core.h>

#include <charconv>
#include <iostream>

#include "engine/base/errors.hpp"
#include "io/syntax/settings_text.hpp"
#include "tools/cli/interruption.hpp"
#include "tools/cli/progress_display.hpp"

namespace catchment::cli {
namespace {

std::string narrowing_advice(const Model* model) {
  if (model == nullptr || model->open_inputs().empty()) return "Ctrl-C stops it.";
  return fmt::format(
      "To narrow it, choose input values, for example --set '{}=1,*=0'; each input that is set halves the "
      "work.",
      model->network().name(model->open_inputs().front()));
}

}  // namespace

Invocation::Invocation(Arguments arguments, std::vector<std::string> command_line)
    : arguments_(std::move(arguments)), command_line_(std::move(command_line)) {
  Settings settings;
  if (const auto store = value("--store")) settings.store = parse_store(*store);
  if (const auto memory = value("--memory")) settings.memory = parse_memory(*memory);
  if (const auto timeout = value("--timeout")) settings.timeout_seconds = parse_seconds(*timeout);
  settings.reduce = !has("--no-reduce");
  settings.threads = static_cast<unsigned>(number("--threads", 0, 1, 1024));
  rows_ = has("--all") ? SIZE_MAX : number("--rows", rows_, 1);
  run_.emplace(settings);
}

Invocation::~Invocation() { watch_for_interrupts(nullptr); }

std::optional<std::string> Invocation::value(std::string_view option) const {
  const std::vector<std::string> given = values(option);
  return given.empty() ? std::nullopt : std::optional(given.back());
}

std::vector<std::string> Invocation::values(std::string_view option) const {
  const auto found = arguments_.find(option);
  return found == arguments_.end() ? std::vector<std::string>() : found->second;
}

std::vector<std::string> Invocation::list(std::string_view option) const {
  std::vector<std::string> items;
  for (const std::string& text : values(option)) {
    for (std::size_t start = 0, end = 0; start <= text.size(); start = end + 1) {
      end = std::min(text.find(',', start), text.size());
      const std::size_t first = text.find_first_not_of(" \t", start);
      if (first < end) items.push_back(text.substr(first, text.find_last_not_of(" \t", end - 1) + 1 - first));
    }
  }
  if (has(option) && items.empty())
    throw InputError(fmt::format("{}: the list is empty; name something, or drop the option", option));
  return items;
}

std::uint64_t Invocation::number(std::string_view option, std::uint64_t fallback, std::uint64_t least,
                                 std::uint64_t most) const {
  const auto text = value(option);
  if (!text) return fallback;
  std::uint64_t parsed = 0;
  const auto [end, error] = std::from_chars(text->data(), text->data() + text->size(), parsed);
  if (error != std::errc() || *end != '\0' || parsed < least || parsed > most) {
    const std::string range =
        most == UINT64_MAX ? fmt::format("of at least {}", least) : fmt::format("from {} to {}", least, most);
    throw InputError(fmt::format("{}: '{}' is not a whole number {}", option, *text, range));
  }
  return parsed;
}

const ModelFile& Invocation::file() {
  if (!file_) {
    const auto format = value("--format");
    file_ =
        read_model(value("MODEL").value_or(""), format ? std::optional(parse_format(*format)) : std::nullopt);
    for (const std::string& warning : file_->warnings) warn(warning);
  }
  return *file_;
}

const Model& Invocation::model() {
  if (!model_) {
    const ConditionsText conditions{value("--update").value_or(ConditionsText().update), list("--set"),
                                    list("--mutate"), value("--from")};
    model_.emplace(make_model(file().network, conditions));
  }
  return *model_;
}

const Run& Invocation::run() {
  if (!started_) {
    started_ = true;
    progress_ = std::make_unique<ProgressDisplay>(*run_, narrowing_advice(has("MODEL") ? &model() : nullptr));
    watch_for_interrupts(&*run_);
  }
  return *run_;
}

std::ostream& Invocation::out() {
  progress_.reset();
  return std::cout;
}

void Invocation::warn(std::string_view message) {
  const std::string line = fmt::format("warning: {}", message);
  if (progress_) return progress_->print_line(line);
  std::cerr << line << '\n';
}

}  // namespace catchment::cli
