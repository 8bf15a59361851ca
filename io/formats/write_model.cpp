#include "io/formats/write_model.hpp"

#include <fmt/core.h>

#include "engine/base/errors.hpp"
#include "engine/model/network_extras.hpp"
#include "engine/model/truth_table.hpp"
#include "io/formats/names.hpp"
#include "io/formats/writers.hpp"
#include "io/text/characters.hpp"
#include "io/text/escaping.hpp"

namespace catchment {
namespace formats {
namespace {

bool is_reserved(std::string_view name, OutputFormat format) {
  if (format == OutputFormat::Smv) return is_smv_keyword(name);
  if (is_word(name, {"true", "false"})) return true;
  if (format == OutputFormat::Aeon) return false;
  const bool by_maboss = is_word(name, {"node", "and", "or", "not", "xor"});
  return is_boolnet_keyword(name) ||
         (format == OutputFormat::Bnet && (by_maboss || is_word(name, {"targets"})));
}

void add_export_note(Export& exported, const std::vector<std::string>& items, std::string_view start,
                     std::string_view end = {}) {
  if (items.empty()) return;
  exported.notes.push_back(fmt::format("{}: {}.{}", start, joined_text(items, ", "), end));
}

void note_losses(Export& exported, OutputFormat format) {
  const Model& model = exported.model;
  std::vector<std::string> renamed;
  std::vector<std::string> fixed;
  for (Variable v = 0; v < model.size(); ++v) {
    const std::string& name = model.network().name(v);
    if (name != (format == OutputFormat::Sbml ? exported.label(v) : exported.identifiers[v]))
      renamed.push_back(fmt::format("{} is {}", name, exported.identifiers[v]));
    if (model.fixed(v)) fixed.push_back(fmt::format("{}={:d}", name, model.fixed(v) == true));
  }
  std::vector<std::string> groups;
  for (const LevelGroup& group : model.levels().accepted) groups.push_back(group.name);

  add_export_note(exported, renamed, "Renamed, since the format or its tools cannot take these names");
  const bool has_initial_states = format == OutputFormat::Smv;
  add_export_note(exported, groups, "Multi-valued, and written as one Boolean variable for each level",
                  has_initial_states ? " INIT leaves out the states that encode no level."
                                     : " Other tools also count the states that encode no level.");
  add_export_note(exported, fixed, "Fixed, and written as constant rules",
                  has_initial_states ? " INIT leaves out the states with other values."
                                     : " The format cannot leave out the states with other values.");
  if (!model.network().reads_levels() && format != OutputFormat::Smv)
    exported.notes.emplace_back("The format cannot say that no variables are levels, whatever their names.");
  if (model.network().extras().kinetics)
    exported.notes.emplace_back("Rates and start values are not written.");
  if (model.conditions().from) exported.notes.emplace_back("The chosen start states are not written.");
  if (format != OutputFormat::Smv && model.update() != Update::Asynchronous) {
    exported.notes.push_back(
        fmt::format("The format cannot hold the update mode: choose {} update in the tool that reads it.",
                    update_name(model.update())));
  }
}

}  // namespace

const std::string& Export::label(Variable v) const {
  const std::string& name = model.network().name(v);
  return is_boolnet_keyword(name) ? identifiers[v] : name;
}

std::string Export::comments(std::string_view mark) const {
  std::string text;
  for (const std::string& note : notes) text += fmt::format("{}{}\n", mark, note);
  return text;
}

}  // namespace formats

OutputFormat output_format(const std::filesystem::path& path) {
  const std::string extension = path.extension().string();
  if (formats::is_word(extension, {".bnet"})) return OutputFormat::Bnet;
  if (formats::is_word(extension, {".sbml", ".xml"})) return OutputFormat::Sbml;
  if (formats::is_word(extension, {".aeon"})) return OutputFormat::Aeon;
  if (formats::is_word(extension, {".smv"})) return OutputFormat::Smv;
  throw InputError(fmt::format(
      "{}: the extension picks the format to write, so end the name in .bnet, .sbml, .xml, .aeon or .smv",
      path.string()));
}

WrittenModel write_model(const Model& model, OutputFormat format) {
  using namespace formats;
  const Network& network = model.network();
  Export exported{
      model,
      portable_names(network.names(), [&](std::string_view name) { return is_reserved(name, format); }),
      network.rules()};
  for (Variable v = 0; v < model.size(); ++v) {
    const auto value = model.fixed(v);
    // AEON will not analyse a .bnet or SBML file in which a regulator has no effect.
    exported.rules[v] = value ? Expression::constant(*value) : without_idle_variables(network.rule(v));
  }
  note_losses(exported, format);
  const auto write = format == OutputFormat::Bnet   ? bnet_text
                     : format == OutputFormat::Aeon ? aeon_text
                     : format == OutputFormat::Sbml ? sbml_text
                                                    : smv_text;
  return {write(exported), exported.notes};
}

}  // namespace catchment
