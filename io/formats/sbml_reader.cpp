// Reads SBML Level 3 with the qual package: species, and transitions whose terms give their target levels.
#include <fmt/core.h>

#include <unordered_map>

#include "engine/base/mention.hpp"
#include "io/formats/mathml.hpp"
#include "io/formats/names.hpp"
#include "io/formats/readers.hpp"
#include "io/formats/source_text.hpp"
#include "io/text/characters.hpp"
#include "io/text/encoding.hpp"

namespace catchment::formats {
namespace {

class SbmlReader {
 public:
  explicit SbmlReader(const SourceText& source)
      : source_(source), document_(source, "sbml"), draft_(source) {}

  ModelFile read() {
    const auto models = children_named(document_.root(), "model");
    if (models.size() != 1) document_.refuse(document_.root(), "<sbml> must hold exactly one <model>");
    read_species(models[0]);
    std::vector<Transition> transitions;
    for (const auto element : list_items(models[0], "listOfTransitions", "transition")) {
      transitions.push_back(outline(element));
    }
    choose_names();
    declare_components(draft_, components_);
    for (const Transition& transition : transitions) read_terms(transition);
    define_inputs();
    for (const char* const list : {"listOfReactions", "listOfRules", "listOfEvents"}) {
      for (const auto element : children_named(models[0], list)) {
        if (!element_from(element.first_child())) continue;
        draft_.warn(document_.where(element),
                    [&] { return fmt::format("<{}> is ignored: only the qual transitions are read", list); });
      }
    }
    return draft_.finish();
  }

 private:
  struct Species {
    pugi::xml_node element;
    std::string_view id;
    std::optional<unsigned> max_level;
    bool constant = false;
    pugi::xml_node transition;
    bool has_rule = false;
  };
  struct Transition {
    pugi::xml_node element;
    std::vector<std::size_t> outputs;
    std::vector<pugi::xml_node> terms;
    std::optional<unsigned> default_level;
  };

  void read_species(pugi::xml_node model) {
    const auto lists = children_named(model, "listOfQualitativeSpecies");
    const auto elements = list_items(model, "listOfQualitativeSpecies", "qualitativeSpecies");
    if (elements.empty() || namespace_of(lists[0]).find("/qual/") == std::string_view::npos) {
      document_.refuse(model,
                       "this SBML has no qualitativeSpecies in the qual namespace, so it is not a logical "
                       "model. Export it as SBML-qual");
    }
    bool has_start = false;
    for (const auto element : elements) {
      const Species species{element, document_.required(element, "id"), document_.level(element, "maxLevel"),
                            document_.flag(element, "constant")};
      if (const auto [first, added] = by_id_.emplace(species.id, species_.size()); !added) {
        document_.refuse(element, fmt::format("the species {} is defined twice, first on line {}. Keep one",
                                              shown(species.id), line(species_[first->second].element)));
      }
      if (species_.size() == kMostVariables) refuse_too_many_variables(source_, document_.where(element));
      species_.push_back(species);
      components_.push_back({usable_name(attribute_text(element, "name")), species.max_level.value_or(1),
                             document_.where(element)});
      const auto start = document_.level(element, "initialLevel");
      if (start) allow_level(species_.size() - 1, *start, element);
      has_start = has_start || start;
    }
    if (has_start)
      draft_.note("Each initialLevel is ignored, since every state is analysed (" + mention("from") +
                  " and " + mention("set") + " restrict that).");
  }

  std::size_t line(pugi::xml_node element) const { return source_.line(document_.where(element)); }

  std::string describe(std::size_t index) const {
    const std::string_view id = species_[index].id;
    const std::string& name = components_[index].name;
    return name.empty() || name == id ? shown(id) : fmt::format("{} (id {})", shown(name), shown(id));
  }

  /// Without a maxLevel, the highest level that a species is given becomes its highest.
  void allow_level(std::size_t index, unsigned level, pugi::xml_node element) {
    unsigned& highest = components_[index].highest;
    if (level > highest && species_[index].max_level) {
      document_.refuse(
          element, fmt::format("the level {} is above the maxLevel of {}, which is {}. Correct one of them",
                               level, describe(index), highest));
    }
    highest = std::max(highest, level);
  }

  /// The species of an <input> or <output>, whose effect must be `effect`.
  std::size_t linked_species(pugi::xml_node link, std::string_view effect) const {
    const std::string_view id = document_.required(link, "qualitativeSpecies");
    const auto found = by_id_.find(id);
    if (found == by_id_.end()) {
      document_.refuse(
          link,
          fmt::format("this <{}> names the species {}, which the model lacks. Add it, or correct the id",
                      local_name(link), shown(id)));
    }
    if (const std::string_view given = attribute_text(link, "transitionEffect");
        !given.empty() && given != effect) {
      document_.refuse(
          link,
          fmt::format("the transitionEffect {} on {} belongs to a Petri net. A logical model has '{}' here",
                      shown(given), describe(found->second), effect));
    }
    return found->second;
  }

  /// All of a transition but its conditions, which need the names and levels of every species.
  Transition outline(pugi::xml_node element) {
    Transition transition{element, {}, list_items(element, "listOfFunctionTerms", "functionTerm")};
    const auto defaults = list_items(element, "listOfFunctionTerms", "defaultTerm");
    unsigned highest = 0;
    pugi::xml_node highest_term = element;
    for (const auto* terms : {&defaults, &std::as_const(transition.terms)}) {
      for (const auto term : *terms) {
        const unsigned level = document_.required_level(term, "resultLevel");
        if (level > highest) std::tie(highest, highest_term) = std::pair(level, term);
      }
    }
    for (const auto output : list_items(element, "listOfOutputs", "output")) {
      const std::size_t index = linked_species(output, "assignmentLevel");
      Species& species = species_[index];
      if (species.constant) {
        document_.refuse(output, describe(index) +
                                     " is constant, but is the output of a transition. Remove the "
                                     "transition, or set constant=\"false\"");
      }
      if (species.transition) {
        document_.refuse(
            output,
            fmt::format("{} is the output of two transitions, on line {} and on line {}. Join them into one",
                        describe(index), line(species.transition), line(element)));
      }
      species.transition = element;
      species.has_rule = !defaults.empty();
      allow_level(index, highest, highest_term);
      transition.outputs.push_back(index);
    }
    if (transition.outputs.empty())
      document_.refuse(element, "this transition has no output. Give it one, or remove it");
    if (defaults.size() > 1 || (defaults.empty() && !transition.terms.empty())) {
      document_.refuse(element, fmt::format("the transition of {} has {} defaultTerms. Give it exactly one",
                                            describe(transition.outputs[0]), defaults.size()));
    }
    if (!defaults.empty()) transition.default_level = document_.required_level(defaults[0], "resultLevel");
    return transition;
  }

  /// A species goes by its name if that tells it from all others, and else by its id.
  void choose_names() {
    std::unordered_map<std::string, unsigned> uses;
    for (const Component& component : components_) ++uses[component.name];
    std::vector<std::string> ambiguous;
    std::vector<std::string> cleaned;
    for (std::size_t i = 0; i < species_.size(); ++i) {
      const std::string_view id = species_[i].id;
      const std::string_view label = attribute_text(species_[i].element, "name");
      std::string& name = components_[i].name;
      // The id of a van Ham bit tells its level, which a description may not.
      const bool hides_level = !level_suffix(id).empty() && level_suffix(id) != level_suffix(name);
      if (name == id || name.empty() || hides_level || name.size() > kLongestName / 2 || uses[name] > 1 ||
          by_id_.contains(name)) {
        if (!label.empty() && name != id)
          ambiguous.push_back(fmt::format("{} for {}", usable_name(id), shown(label)));
        name = usable_name(id);
        if (name.empty())
          document_.refuse(species_[i].element,
                           "the id of this species is not readable text. Save the file as UTF-8");
      } else if (name != label) {
        cleaned.push_back(name);
      }
    }
    draft_.note_names("Species that go by their id, since their name is repeated or unusable",
                      std::move(ambiguous));
    draft_.note_names("Names in which blanks or punctuation became '_'", std::move(cleaned));
  }

  void read_terms(const Transition& transition) {
    const std::string context = "in the transition of " + describe(transition.outputs[0]);
    std::unordered_map<std::string_view, MathSymbol> inputs;
    for (const auto input : list_items(transition.element, "listOfInputs", "input")) {
      const std::size_t index = linked_species(input, "none");
      if (!transition.default_level && index != transition.outputs[0]) {
        document_.refuse(
            transition.element,
            context + ", there are regulators but no terms, so its function is unknown. Add its terms");
      }
      const std::string_view id = attribute_text(input, "id");
      if (id.empty()) continue;
      const MathSymbol meaning{&components_[index], document_.level(input, "thresholdLevel")};
      MathSymbol& known = inputs.emplace(id, meaning).first->second;
      if (known.species != meaning.species || known.threshold != meaning.threshold) known.threshold.reset();
    }
    if (!transition.default_level) return;
    const auto symbol = [&](pugi::xml_node ci, std::string_view name) {
      if (const auto species = by_id_.find(name); species != by_id_.end())
        return MathSymbol{&components_[species->second]};
      const auto input = inputs.find(name);
      if (input != inputs.end() && input->second.threshold) return input->second;
      document_.refuse(
          ci,
          fmt::format("{}, the <ci> {} {}", context, shown(name),
                      input == inputs.end()
                          ? "is the id of no species and of none of its inputs. Correct it"
                          : "is an input with no single thresholdLevel. Give it one, or name the species"));
    };
    const MathScope scope{document_, draft_, context, symbol};
    ExpressionBuilder builder;
    TargetLevel target(builder, *transition.default_level);
    for (const auto term : transition.terms) {
      const auto maths = children_named(term, "math");
      if (maths.size() != 1)
        document_.refuse(term, context + ", a functionTerm must hold exactly one <math>");
      target.add(document_.required_level(term, "resultLevel"), read_math(maths[0], scope, builder));
    }
    if (const auto levels = target.conflict()) {
      document_.refuse(
          transition.element,
          fmt::format("{}, the terms for levels {} and {} conflict: both can be true at once, and their "
                      "order gives no priority. Make them exclusive",
                      context, levels->first, levels->second));
    }
    for (const std::size_t output : transition.outputs) target.define(draft_, components_[output]);
  }

  void define_inputs() {
    std::vector<std::string> constant;
    std::vector<std::string> unruled;
    for (std::size_t i = 0; i < species_.size(); ++i) {
      if (species_[i].has_rule) continue;
      define_as_input(draft_, components_[i]);
      (species_[i].constant ? constant : unruled).push_back(components_[i].name);
    }
    draft_.note_names("Constant species, read as inputs with all their levels", std::move(constant));
    draft_.note_names("Species that are not constant but have no rule, read as inputs", std::move(unruled));
  }

  const SourceText& source_;
  XmlDocument document_;
  NetworkDraft draft_;
  std::vector<Species> species_;
  std::vector<Component> components_;  // One for each species.
  std::unordered_map<std::string_view, std::size_t> by_id_;
};

}  // namespace

ModelFile read_sbml(const SourceText& source) { return SbmlReader(source).read(); }

}  // namespace catchment::formats
