#include "io/formats/ginsim_scenarios.hpp"

#include <fmt/core.h>

#include <map>
#include <set>

#include "engine/base/mention.hpp"
#include "io/formats/xml_document.hpp"
#include "io/text/characters.hpp"
#include "io/text/encoding.hpp"
#include "io/text/escaping.hpp"

namespace catchment::formats {
namespace {

/// One saved state or perturbation while it is read.
class ScenarioDraft {
 public:
  ScenarioDraft(Scenario::Kind kind, const GinsimNodes& nodes) : nodes_(nodes) { scenario_.kind = kind; }

  /// "A;1 B;0;2" lists each node with its allowed levels.
  void read_state(std::string_view text) {
    for (; !text.empty(); text = skipped(text)) {
      std::string_view item = take_until(text, ' ');
      const GinsimNode* const node = find(take_until(item, ';'));
      if (node == nullptr) continue;
      std::set<unsigned> levels;
      while (!item.empty()) {
        // GINsim writes "m" for the highest level, whatever it is.
        const std::string_view word = take_until(item, ';');
        levels.insert(word == "m" ? node->component->highest : level(*node->component, word));
      }
      if (levels.empty() || levels.size() > node->component->highest) continue;
      describe(*node->component, levels);
      scenario_.kind == Scenario::Kind::Start ? allow(*node->component, levels) : set_input(*node, levels);
    }
  }

  void read_change(pugi::xml_node change) {
    const std::string_view target = attribute_text(change, "target");
    if (local_name(change) == "regulatorChange") {
      parts_.push_back(
          fmt::format("{} as {} sees it", shown(attribute_text(change, "regulator")), shown(target)));
      obstruct("it changes one regulation, and " + mention("mutate") + " can only hold a whole variable");
      return;
    }
    if (local_name(change) != "change") {
      if (!is_word(local_name(change), {"annotation", "comment"}))
        obstruct(fmt::format("its element {} is unknown", shown(local_name(change))));
      return;
    }
    const GinsimNode* const node = find(target);
    if (node == nullptr) return;
    const Component& component = *node->component;
    const unsigned least = level(component, attribute_text(change, "min"));
    const unsigned most = level(component, attribute_text(change, "max"));
    if (least == 0 && most == component.highest) return;
    if (least == most) {
      describe(component, {least});
      hold(component, least, most);
      return;
    }
    parts_.push_back(fmt::format("{}={}..{}", component.name, least, most));
    obstruct(fmt::format("it keeps {} in a range of levels, and {} can only hold it at one",
                         shown(component.name), mention("mutate")));
  }

  Scenario finish() {
    scenario_.description = joined_text(parts_, ",");
    scenario_.start = builder_.build(start_);
    return std::move(scenario_);
  }

 private:
  void obstruct(std::string cause) {
    if (scenario_.obstacle.empty()) scenario_.obstacle = std::move(cause);
  }

  const GinsimNode* find(std::string_view id) {
    const auto found = nodes_.find(id);
    if (found != nodes_.end()) return &found->second;
    obstruct(fmt::format("it names {}, which is no node. Correct it in GINsim", shown(id)));
    return nullptr;
  }

  unsigned level(const Component& component, std::string_view text) {
    const auto value = whole_number(text);
    if (value && *value <= component.highest) return *value;
    obstruct(fmt::format("{} is no level of {}. Correct it in GINsim", shown(text), shown(component.name)));
    return 0;
  }

  static bool is_range(const std::set<unsigned>& levels) {
    return *levels.rbegin() - *levels.begin() + 1 == levels.size();
  }

  void describe(const Component& component, const std::set<unsigned>& levels) {
    std::vector<std::string> each;
    each.reserve(levels.size());
    for (const unsigned value : levels) each.push_back(std::to_string(value));
    const bool upwards = levels.size() > 1 && is_range(levels) && *levels.rbegin() == component.highest;
    parts_.push_back(component.name + (upwards ? ">=" + each[0] : "=" + joined_text(each, "|")));
  }

  void allow(const Component& component, const std::set<unsigned>& levels) {
    auto any = ExpressionBuilder::kFalse;
    for (const unsigned value : levels) any = builder_.disjunction(any, level_is(builder_, component, value));
    start_ = builder_.conjunction(start_, any);
  }

  void set_input(const GinsimNode& node, const std::set<unsigned>& levels) {
    if (!node.is_input) obstruct(shown(node.component->name) + " is not an input. Correct it in GINsim");
    if (!is_range(levels)) {
      obstruct(fmt::format("the levels of {} have a gap. Choose them with {}", shown(node.component->name),
                           mention("from")));
    }
    hold(*node.component, *levels.begin(), *levels.rbegin());
  }

  void hold(const Component& component, unsigned least, unsigned most) {
    for (unsigned i = 0; i < component.highest; ++i) {
      if (i < least || i >= most) scenario_.values.push_back({component.first_bit + i, i < least});
    }
  }

  const GinsimNodes& nodes_;
  Scenario scenario_;
  std::vector<std::string> parts_;
  ExpressionBuilder builder_;
  ExpressionBuilder::Id start_ = ExpressionBuilder::kTrue;
};

/// The name as one line of valid text, or the kind if it has none.
std::string scenario_name(std::string_view label, const Scenario& scenario) {
  std::string name;
  while (!label.empty()) {
    const std::string_view character = label.substr(0, character_size(label));
    name += character.empty() ? kUnknownCharacter : is_control(character) ? " " : character;
    label.remove_prefix(std::max<std::size_t>(character.size(), 1));
  }
  return name.empty() ? std::string(scenario.kind_name()) : name;
}

}  // namespace

void read_ginsim_scenarios(const SourceText& entry, const GinsimNodes& nodes, NetworkDraft& draft) {
  const XmlDocument document(entry, "");
  std::map<std::pair<Scenario::Kind, std::string>, unsigned> uses;
  const auto keep = [&](pugi::xml_node element, ScenarioDraft& read) {
    Scenario scenario = read.finish();
    scenario.name = scenario_name(attribute_text(element, "name"), scenario);
    if (const unsigned use = ++uses[{scenario.kind, scenario.name}]; use > 1)
      scenario.name += fmt::format(" ({})", use);
    draft.extras().scenarios.push_back(std::move(scenario));
  };
  for (const auto element : document.root().children()) {
    const bool is_start = local_name(element) == "initialState";
    if (!is_start && local_name(element) != "input") continue;
    ScenarioDraft state(is_start ? Scenario::Kind::Start : Scenario::Kind::Inputs, nodes);
    state.read_state(attribute_text(element, "value"));
    keep(element, state);
  }
  // Older files have their mutants right below the root.
  auto mutants = list_items(document.root(), "listOfPerturbations", "mutant");
  if (mutants.empty()) mutants = children_named(document.root(), "mutant");
  for (const auto element : mutants) {
    ScenarioDraft mutant(Scenario::Kind::Mutant, nodes);
    for (auto change = element_from(element.first_child()); change;
         change = element_from(change.next_sibling()))
      mutant.read_change(change);
    keep(element, mutant);
  }
}

}  // namespace catchment::formats
