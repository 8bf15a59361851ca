// Reads GINsim's regulatory graphs. The thresholds of the edges from one node to another cut the regulator's
// levels into intervals, and a node's parameters and expressions speak of which intervals are active.
#include <fmt/core.h>

#include <map>
#include <set>
#include <unordered_map>

#include "engine/base/errors.hpp"
#include "engine/model/satisfiability.hpp"
#include "io/formats/ginsim_scenarios.hpp"
#include "io/formats/multi_valued.hpp"
#include "io/formats/names.hpp"
#include "io/formats/readers.hpp"
#include "io/formats/source_text.hpp"
#include "io/formats/xml_document.hpp"
#include "io/text/characters.hpp"
#include "io/text/encoding.hpp"

namespace catchment::formats {
namespace {

constexpr Dialect kGinmlDialect{.leading_digits = true, .name_characters = "-+.:#"};

/// The conjunction of any range of conditions in a logarithmic number of gates, from a segment tree. A
/// parameter lists the few active regulators, so its cost should not be that of all the inactive ones.
class RangeConjunctions {
 public:
  using Id = ExpressionBuilder::Id;

  RangeConjunctions(ExpressionBuilder& builder, const std::vector<Id>& conditions)
      : builder_(builder), tree_(conditions.size()) {
    tree_.insert(tree_.end(), conditions.begin(), conditions.end());
    for (std::size_t i = conditions.size(); i-- > 1;)
      tree_[i] = builder.conjunction(tree_[2 * i], tree_[2 * i + 1]);
  }

  Id between(std::size_t begin, std::size_t end) const {
    Id all = ExpressionBuilder::kTrue;
    for (begin += tree_.size() / 2, end += tree_.size() / 2; begin < end; begin /= 2, end /= 2) {
      if (begin % 2 == 1) all = builder_.conjunction(all, tree_[begin++]);
      if (end % 2 == 1) all = builder_.conjunction(all, tree_[--end]);
    }
    return all;
  }

 private:
  ExpressionBuilder& builder_;
  std::vector<Id> tree_;
};

class GinmlReader {
 public:
  using Id = ExpressionBuilder::Id;

  explicit GinmlReader(const SourceText& source)
      : source_(source), document_(source, "gxl"), draft_(source) {}

  ModelFile read(std::span<const ArchiveEntry> saved) {
    const auto graphs = children_named(document_.root(), "graph");
    if (graphs.size() != 1) document_.refuse(document_.root(), "<gxl> must hold exactly one <graph>");
    if (const std::string_view kind = attribute_text(graphs[0], "class"); kind != "regulatory") {
      document_.refuse(
          graphs[0],
          fmt::format(
              "the class of this graph is {}, not 'regulatory'. Save the regulatory graph from GINsim",
              shown(kind)));
    }
    for (const auto element : children_named(graphs[0], "node")) read_node(element);
    declare_components(draft_, components_);
    const auto edges = children_named(graphs[0], "edge");
    for (const auto element : edges) read_edge(element);
    for (const auto element : edges) check_edge_end(element);
    std::vector<std::string> inputs;
    std::vector<std::string> unruled;
    for (std::size_t node = 0; node < nodes_.size(); ++node) {
      if (document_.flag(nodes_[node].element, "input")) {
        define_as_input(draft_, components_[node]);
        inputs.push_back(components_[node].name);
      } else if (!read_rules(node)) {
        unruled.push_back(components_[node].name);
      }
    }
    draft_.note_names("Marked as inputs, so they keep their level", std::move(inputs));
    draft_.note_names("Nodes with no rule that are not marked as inputs, so they fall to 0",
                      std::move(unruled));
    draft_.note_names("Nodes in which parameters override other rules, as in GINsim", std::move(overridden_));
    read_scenarios(saved);
    return draft_.finish();
  }

 private:
  struct Regulator {
    std::set<unsigned> thresholds;
    std::size_t position = 0;  // Among the regulators of its target.
  };
  struct Node {
    pugi::xml_node element;
    std::map<std::size_t, Regulator> regulators;
    /// The regulator and threshold of each name that a parameter may give to an edge into this node.
    std::unordered_map<std::string, std::pair<std::size_t, unsigned>> interactions;
  };

  struct Rule {
    unsigned level;
    Id condition;
  };

  /// The model is whole without them, so a damaged entry only costs its scenarios.
  void read_scenarios(std::span<const ArchiveEntry> saved) {
    GinsimNodes nodes;
    for (const auto& [id, node] : by_id_)
      nodes.emplace(id, GinsimNode{&components_[node], document_.flag(nodes_[node].element, "input")});
    for (const ArchiveEntry& entry : saved) {
      try {
        read_ginsim_scenarios({entry.bytes, entry.name}, nodes, draft_);
      } catch (const InputError& error) {
        draft_.warn_elsewhere([&] { return error.what() + std::string(". Its scenarios are left out"); });
      }
    }
  }

  void warn_of_unknown_children(pugi::xml_node parent, std::initializer_list<std::string_view> known) {
    for (auto child = element_from(parent.first_child()); child; child = element_from(child.next_sibling())) {
      if (std::ranges::find(known, local_name(child)) != known.end()) continue;
      draft_.warn(document_.where(child), [&] {
        return fmt::format("the element {} is unknown in a <{}>, and is ignored", shown(local_name(child)),
                           local_name(parent));
      });
    }
  }

  void read_node(pugi::xml_node element) {
    warn_of_unknown_children(element, {"parameter", "value", "annotation", "nodevisualsetting", "attr"});
    const std::string_view id = document_.required(element, "id");
    if (const auto [first, added] = by_id_.emplace(id, nodes_.size()); !added) {
      document_.refuse(element, fmt::format("the node {} is defined twice, first on line {}. Keep one",
                                            shown(id), source_.line(components_[first->second].where)));
    }
    if (nodes_.size() == kMostVariables) refuse_too_many_variables(source_, document_.where(element));
    nodes_.push_back({element});
    components_.push_back(
        {usable_name(id), document_.level(element, "maxvalue").value_or(1), document_.where(element)});
    if (components_.back().name.empty())
      document_.refuse(element, "the id of this node is not readable text. Save the file as UTF-8");
  }

  std::size_t edge_end(pugi::xml_node edge, std::string_view end) const {
    const std::string_view id = document_.required(edge, end);
    const auto found = by_id_.find(id);
    if (found == by_id_.end()) {
      document_.refuse(
          edge, fmt::format("this edge leads {} {}, which is no node. Add the node, or correct the id", end,
                            shown(id)));
    }
    return found->second;
  }

  void read_edge(pugi::xml_node edge) {
    const std::size_t from = edge_end(edge, "from");
    Node& target = nodes_[edge_end(edge, "to")];
    std::set<unsigned> thresholds;
    for (std::string_view effects = attribute_text(edge, "effects"); !effects.empty();
         effects = skipped(effects)) {
      std::string_view effect = take_until(effects, ' ');
      thresholds.insert(whole_number(take_until(effect, ':')).value_or(0));
    }
    if (thresholds.empty()) thresholds.insert(document_.level(edge, "minvalue").value_or(1));
    if (thresholds.contains(0) || *thresholds.rbegin() > components_[from].highest) {
      document_.refuse(
          edge, fmt::format("each threshold of this edge must be a level of {} from 1 to its maxvalue, {}",
                            shown(components_[from].name), components_[from].highest));
    }
    const std::string id(attribute_text(edge, "id"));
    const auto name_interaction = [&](const std::string& name, unsigned threshold) {
      const std::pair interaction(from, threshold);
      if (id.empty() || target.interactions.emplace(name, interaction).first->second == interaction) return;
      document_.refuse(edge,
                       fmt::format("two edges into one node have the id {}. Give each its own", shown(name)));
    };
    for (const unsigned threshold : thresholds) {
      target.regulators[from].thresholds.insert(threshold);
      name_interaction(fmt::format("{}:{}", id, threshold), threshold);
      if (thresholds.size() == 1) name_interaction(id, threshold);
    }
  }

  /// The first level after the interval that starts at `threshold`.
  unsigned interval_end(std::size_t from, const Regulator& regulator, unsigned threshold) const {
    const auto next = regulator.thresholds.upper_bound(threshold);
    return next == regulator.thresholds.end() ? components_[from].highest + 1 : *next;
  }

  /// Old files also say where an interval ends, which the next threshold decides.
  void check_edge_end(pugi::xml_node edge) {
    const auto stated = whole_number(attribute_text(edge, "maxvalue"));
    if (!stated) return;
    const std::size_t from = edge_end(edge, "from");
    const unsigned last = interval_end(from, nodes_[edge_end(edge, "to")].regulators.at(from),
                                       document_.level(edge, "minvalue").value_or(1)) -
                          1;
    if (*stated == last) return;
    draft_.warn(document_.where(edge), [&] {
      return fmt::format("the maxvalue of this edge is {}, but it is active up to level {}, as in GINsim",
                         *stated, last);
    });
  }

  Id active(ExpressionBuilder& builder, std::size_t from, const Regulator& regulator,
            unsigned threshold) const {
    const Id past = level_at_least(builder, components_[from], interval_end(from, regulator, threshold));
    const Id reached = level_at_least(builder, components_[from], threshold);
    return builder.conjunction(reached, builder.negation(past));
  }

  Id any_active(ExpressionBuilder& builder, std::size_t from, const Regulator& regulator) const {
    return level_at_least(builder, components_[from], *regulator.thresholds.begin());
  }

  /// Where exactly the listed interactions are active.
  Id parameter_condition(ExpressionBuilder& builder, std::size_t node, pugi::xml_node parameter,
                         const RangeConjunctions& inactive) const {
    const Node& target = nodes_[node];
    std::set<std::pair<std::size_t, unsigned>> listed;
    for (std::string_view list = attribute_text(parameter, "idActiveInteractions"); !list.empty();
         list = skipped(list)) {
      const std::string item(take_until(list, ' '));
      const auto found = target.interactions.find(item);
      if (found == target.interactions.end()) {
        document_.refuse(
            parameter,
            fmt::format("a parameter of {} lists {}, which is the id of no edge into that node, or of no "
                        "threshold of one. Correct or remove it",
                        shown(components_[node].name), shown(item)));
      }
      listed.insert(found->second);
    }
    Id all = ExpressionBuilder::kTrue;
    std::size_t next = 0;
    for (const auto& [from, threshold] : listed) {
      const Regulator& regulator = target.regulators.at(from);
      all = builder.conjunction(all, inactive.between(next, regulator.position));
      all = builder.conjunction(all, active(builder, from, regulator, threshold));
      next = regulator.position + 1;
    }
    return builder.conjunction(all, inactive.between(next, target.regulators.size()));
  }

  /// X, X:threshold or X#interval. Nothing if no edge matches.
  std::optional<Id> operand(ExpressionBuilder& builder, std::size_t node, std::string_view text) const {
    const std::size_t mark = by_id_.contains(text) ? std::string_view::npos : text.find_last_of(":#");
    const auto from = by_id_.find(text.substr(0, mark));
    if (from == by_id_.end() || !nodes_[node].regulators.contains(from->second)) return std::nullopt;
    const Regulator& regulator = nodes_[node].regulators.at(from->second);
    if (mark == std::string_view::npos) return any_active(builder, from->second, regulator);
    const auto wanted = whole_number(text.substr(mark + 1));
    unsigned interval = 0;
    for (const unsigned threshold : regulator.thresholds) {
      if (wanted == (text[mark] == ':' ? threshold : ++interval))
        return active(builder, from->second, regulator, threshold);
    }
    return std::nullopt;
  }

  Id expression_condition(ExpressionBuilder& builder, std::size_t node, pugi::xml_node expression) const {
    std::string_view text = attribute_text(expression, "str");
    const auto context = [&] { return "in an expression of " + shown(components_[node].name); };
    const RuleScope scope{
        [&](std::string_view name) {
          if (const auto condition = operand(builder, node, name)) return *condition;
          document_.refuse(
              expression,
              fmt::format("{}, {} matches no edge into that node, or no threshold of one. Add the edge, or "
                          "correct the operand",
                          context(), shown(name)));
        },
        [&](std::string_view name) { return by_id_.contains(name); },
        [&](std::string_view) { return source_.place(document_.where(expression)) + ", " + context(); }};
    return take_rule(text, kGinmlDialect, scope, builder);
  }

  /// GINsim's precedence: the first parameter for a set of active interactions wins. Where there is none,
  /// expressions apply only if they agree.
  TargetLevel by_precedence(ExpressionBuilder& builder, const Component& component,
                            std::span<const Rule> parameters, std::span<const Rule> expressions) {
    TargetLevel target(builder, 0);
    // Equal sets of interactions are one gate, and different ones never hold together.
    std::set<Id> seen;
    Id decided = ExpressionBuilder::kFalse;
    for (const auto [level, condition] : parameters) {
      if (seen.insert(condition).second) target.add(level, condition);
      decided = builder.disjunction(decided, condition);
    }
    std::map<unsigned, Id> by_level;
    for (const auto [level, condition] : expressions)
      by_level[level] = builder.disjunction(by_level[level], condition);
    Id some = ExpressionBuilder::kFalse;
    Id disputed = ExpressionBuilder::kFalse;
    for (const auto& [level, condition] : by_level) {
      disputed = builder.disjunction(disputed, builder.conjunction(some, condition));
      some = builder.disjunction(some, condition);
    }
    const Id open = builder.negation(builder.disjunction(decided, disputed));
    for (const auto& [level, condition] : by_level) target.add(level, builder.conjunction(condition, open));
    if (!is_satisfiable(builder.build(builder.conjunction(disputed, builder.negation(decided))))) {
      overridden_.push_back(component.name);
      return target;
    }
    draft_.warn(component.where, [&] {
      return fmt::format(
          "expressions of {} for different values overlap. As in GINsim, its target is 0 where "
          "they do. Make them exclusive",
          shown(component.name));
    });
    return target;
  }

  /// False if the node has none.
  bool read_rules(std::size_t node) {
    const pugi::xml_node element = nodes_[node].element;
    const Component& component = components_[node];
    ExpressionBuilder builder;
    std::vector<Id> each_inactive;
    for (auto& [from, regulator] : nodes_[node].regulators) {
      regulator.position = each_inactive.size();
      each_inactive.push_back(builder.negation(any_active(builder, from, regulator)));
    }
    const RangeConjunctions inactive(builder, each_inactive);
    TargetLevel target(builder, 0);
    std::vector<Rule> parameters;
    std::vector<Rule> expressions;
    const auto add = [&](pugi::xml_node rule, unsigned level, Id condition) {
      if (level > component.highest) {
        document_.refuse(
            rule, fmt::format("the value {} is above the maxvalue of {}, which is {}. Correct one of them",
                              level, shown(component.name), component.highest));
      }
      target.add(level, condition);
      (local_name(rule) == "value" ? expressions : parameters).push_back({level, condition});
    };
    if (const unsigned base = document_.level(element, "basevalue").value_or(0); base > 0) {
      add(element, base, inactive.between(0, each_inactive.size()));
    }
    for (const auto parameter : children_named(element, "parameter")) {
      add(parameter, document_.required_level(parameter, "val"),
          parameter_condition(builder, node, parameter, inactive));
    }
    for (const auto value : children_named(element, "value")) {
      const unsigned level = document_.required_level(value, "val");
      warn_of_unknown_children(value, {"exp"});
      for (const auto expression : children_named(value, "exp"))
        add(value, level, expression_condition(builder, node, expression));
    }
    (target.conflict() ? by_precedence(builder, component, parameters, expressions) : target)
        .define(draft_, component);
    return !parameters.empty() || !expressions.empty();
  }

  const SourceText& source_;
  XmlDocument document_;
  NetworkDraft draft_;
  std::vector<Node> nodes_;
  std::vector<Component> components_;  // One for each node.
  std::unordered_map<std::string_view, std::size_t> by_id_;
  std::vector<std::string> overridden_;
};

}  // namespace

ModelFile read_ginml(const SourceText& source, std::span<const ArchiveEntry> saved) {
  return GinmlReader(source).read(saved);
}

}  // namespace catchment::formats
