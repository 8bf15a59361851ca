#include "io/formats/bma/bma_document.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "engine/base/errors.hpp"
#include "io/text/characters.hpp"
#include "io/text/encoding.hpp"

namespace catchment::formats {
namespace {

/// Collects the items from the parser's events, so that no tree is built of the parts that are skipped.
class BmaEvents : public nlohmann::json_sax<nlohmann::json> {
 public:
  explicit BmaEvents(const SourceText& source) : source_(source), rest_(source.text()) {}

  BmaDocument document;

  bool null() override { return true; }
  bool boolean(bool value) override { return keep(value ? "true" : "false"); }
  bool number_integer(number_integer_t value) override { return keep(std::to_string(value)); }
  bool number_unsigned(number_unsigned_t value) override { return keep(std::to_string(value)); }
  bool number_float(number_float_t value, const string_t& /*text*/) override {
    return keep(fmt::format("{}", value));
  }
  bool string(string_t& value) override { return keep(std::move(value)); }
  bool binary(binary_t& /*value*/) override { return true; }
  bool start_array(std::size_t /*size*/) override { return open(); }
  bool end_array() override { return close(); }
  bool end_object() override { return close(); }

  bool start_object(std::size_t /*size*/) override {
    open();
    if (std::vector<BmaItem>* const items = list()) items->push_back({bracket_});
    return true;
  }

  bool key(string_t& name) override {
    std::transform(name.begin(), name.end(), name.begin(), to_lower);
    path_.back() = std::move(name);
    return true;
  }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const nlohmann::json::exception& /*error*/) override {
    source_.refuse(source_.text().substr(std::min(position - 1, source_.text().size())),
                   "the JSON is damaged or cut short. Export the model again");
  }

 private:
  /// The list whose item is the innermost open object, if it is one.
  std::vector<BmaItem>* list() {
    if (path_.size() != 4 || !path_[2].empty()) return nullptr;
    if (path_[0] == "layout" && path_[1] == "variables") return &document.layout;
    if (path_[0] != "model") return nullptr;
    return path_[1] == "variables"       ? &document.variables
           : path_[1] == "relationships" ? &document.relationships
                                         : nullptr;
  }

  bool keep(std::string value) {
    std::vector<BmaItem>* const items = list();
    if (items == nullptr || path_.back().empty()) return true;
    if (!items->back().fields.emplace(path_.back(), std::move(value)).second)
      source_.refuse(items->back().where,
                     fmt::format("this object has {} twice. Keep one", shown(path_.back())));
    return true;
  }

  // The parser tells no places, so the text is followed from one opening bracket to the next.
  bool open() {
    for (bool quoted = false; quoted || !is_among(rest_[0], "{[");
         rest_.remove_prefix(rest_[0] == '\\' ? 2 : 1))
      quoted = quoted != (rest_[0] == '"');
    bracket_ = rest_.substr(0, 1);
    rest_.remove_prefix(1);
    if (path_.size() >= kDeepestNesting) {
      throw LimitError(fmt::format("{}: the JSON is nested more than {} deep, which is the limit",
                                   source_.place(bracket_), kDeepestNesting));
    }
    if (path_.size() == 2 && path_[0] == "model" && bracket_ == "{" &&
        is_word(path_[1], {"variables", "relationships"}))
      source_.refuse(bracket_, "this must be a list in '[' and ']'. Export the model again");
    if (list() != nullptr && is_word(path_[3], {"formula", "function", "targetfunction"}))
      source_.refuse(bracket_, "a formula must be text in quotes. Export the model again");
    path_.emplace_back();
    return true;
  }

  bool close() {
    path_.pop_back();
    return true;
  }

  const SourceText& source_;
  std::string_view rest_;
  std::string_view bracket_;
  std::vector<std::string> path_;  // The last key of each open object, and nothing for each open list.
};

}  // namespace

std::string_view BmaItem::field(std::initializer_list<std::string_view> keys) const {
  for (const std::string_view key : keys) {
    const auto found = fields.find(key);
    if (found != fields.end() && !trimmed(found->second).empty()) return trimmed(found->second);
  }
  return {};
}

BmaDocument read_bma_document(SourceText& source) {
  blank_comments(source);
  BmaEvents events(source);
  nlohmann::json::sax_parse(source.text(), &events);
  if (events.document.variables.empty()) {
    source.refuse(
        skipped(source.text()),
        "this JSON has no Model.Variables, so it is not a BMA model. Export the model as SBML-qual");
  }
  return std::move(events.document);
}

}  // namespace catchment::formats
