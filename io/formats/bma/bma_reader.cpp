// Reads the JSON of BioModelAnalyzer. A variable moves one level at a time towards the value of its formula,
// in which each regulator is first scaled to the variable's own range. The value is rounded and then clamped.
#include <fmt/core.h>

#include <array>
#include <set>
#include <unordered_map>

#include "engine/model/satisfiability.hpp"
#include "io/formats/arithmetic_parser.hpp"
#include "io/formats/bma/bma_document.hpp"
#include "io/formats/bma/target_function.hpp"
#include "io/formats/multi_valued.hpp"
#include "io/formats/names.hpp"
#include "io/formats/readers.hpp"
#include "io/text/characters.hpp"
#include "io/text/encoding.hpp"

namespace catchment::formats {
namespace {

class BmaReader {
 public:
  explicit BmaReader(SourceText& source)
      : source_(source), document_(read_bma_document(source)), draft_(source), budget_(source) {}

  ModelFile read() {
    for (const BmaItem& item : document_.variables) read_variable(item);
    choose_names();
    declare_components(draft_, components_);
    for (const BmaItem& item : document_.relationships) read_relationship(item);
    for (std::size_t i = 0; i < nodes_.size(); ++i) define_rule(i);
    draft_.note("BMA itself updates all variables at once, as " + mention("update", "synchronous") +
                " does.");
    return draft_.finish();
  }

 private:
  using Op = Arithmetic::Op;
  struct Node {
    unsigned id;
    std::int64_t low;
    std::int64_t high;
    std::string_view label;
    std::array<std::set<std::uint32_t>, 2> regulators;  // The activators, and then the inhibitors.
  };
  static constexpr std::uint32_t kAmbiguous = UINT32_MAX;

  unsigned number(const BmaItem& item, std::string_view name,
                  std::initializer_list<std::string_view> keys) const {
    const std::string_view text = item.field(keys);
    if (const auto value = whole_number(text)) return *value;
    source_.refuse(item.where, fmt::format("{} is {}, but must be a whole number from 0 up", name,
                                           text.empty() ? "missing" : shown(text)));
  }

  void read_variable(const BmaItem& item) {
    const Node node{number(item, "Id", {"id"}), number(item, "RangeFrom", {"rangefrom"}),
                    number(item, "RangeTo", {"rangeto"}), item.field({"name"})};
    if (nodes_.size() == kMostVariables) refuse_too_many_variables(source_, item.where);
    if (!by_id_.emplace(node.id, nodes_.size()).second)
      source_.refuse(item.where, fmt::format("two variables have the Id {}. Give each its own", node.id));
    if (node.low > node.high) source_.refuse(item.where, "RangeFrom is above RangeTo. Correct one of them");
    if (node.high > kHighestLevel) {
      throw LimitError(fmt::format("{}: RangeTo is {}, but the limit for a level is {}",
                                   source_.place(item.where), node.high, kHighestLevel));
    }
    nodes_.push_back(node);
    // A range of one level is a constant, which may start at another value, as in every format.
    const std::int64_t highest =
        node.low == node.high ? std::max<std::int64_t>(node.high, 1) : node.high - node.low;
    components_.push_back({"", static_cast<unsigned>(highest), item.where});
  }

  void choose_names() {
    for (const BmaItem& item : document_.layout) {
      const auto id = whole_number(item.field({"id"}));
      if (!id || !by_id_.contains(*id)) continue;
      if (Node& node = nodes_[by_id_[*id]]; node.label.empty()) node.label = item.field({"name"});
    }
    std::unordered_map<std::string, unsigned> uses;
    for (std::uint32_t i = 0; i < nodes_.size(); ++i) {
      ++uses[components_[i].name = usable_name(nodes_[i].label)];
      if (const auto [at, added] = by_label_.emplace(nodes_[i].label, i); !added) at->second = kAmbiguous;
    }
    std::vector<std::string> numbered;
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      std::string& name = components_[i].name;
      if (!name.empty() && uses[name] == 1) continue;
      for (name = fmt::format("{}_{}", name.empty() ? "v" : name, nodes_[i].id); uses.contains(name);)
        name += '_';
      numbered.push_back(name);
    }
    draft_.note_names("Variables whose Id is added, since their name is missing or repeated",
                      std::move(numbered));
  }

  void read_relationship(const BmaItem& item) {
    const auto end = [&](unsigned id) {
      if (const auto found = by_id_.find(id); found != by_id_.end()) return found->second;
      source_.refuse(item.where,
                     fmt::format("no variable has the Id {}. Correct or remove this relationship", id));
    };
    const std::uint32_t from = end(number(item, "FromVariable", {"fromvariable", "fromvariableid"}));
    const std::uint32_t to = end(number(item, "ToVariable", {"tovariable", "tovariableid"}));
    const std::string_view type = item.field({"type"});
    if (!is_word(type, {"activator", "inhibitor"}))
      source_.refuse(item.where,
                     fmt::format("the Type is {}, but must be Activator or Inhibitor", shown(type)));
    if (nodes_[to].regulators.at(is_word(type, {"activator"}) ? 0 : 1).insert(from).second ||
        !formula(to).empty())
      return;
    draft_.warn(item.where, [] { return "this relationship is repeated, and counts once in the average"; });
  }

  std::string_view formula(std::size_t index) const {
    return document_.variables[index].field({"formula", "function", "targetfunction"});
  }

  Arithmetic::Id parse_formula(std::size_t index, Arithmetic& arithmetic) const {
    const auto place = [&](std::string_view) {
      return source_.place(components_[index].where) + ", in the formula of " +
             shown(components_[index].name);
    };
    const auto operand = [&](std::string_view name) {
      if (const auto id = whole_number(name); id && by_id_.contains(*id))
        return arithmetic.add({Op::Var, by_id_.at(*id)});
      const auto found = by_label_.find(name);
      if (!name.empty() && found != by_label_.end() && found->second != kAmbiguous)
        return arithmetic.add({Op::Var, found->second});
      throw InputError(fmt::format("{}: {} is the Id or name of no single variable. Correct it", place(name),
                                   shown(name)));
    };
    std::string text(formula(index));
    std::replace(text.begin(), text.end(), '\r', ' ');
    std::string_view rest = text;
    const Arithmetic::Id root =
        take_arithmetic(rest, {ArithmeticScope::Language::Bma, operand, {}, place}, arithmetic);
    if (rest.empty()) return root;
    throw InputError(fmt::format("{}: expected +, -, * or /, but found {}", place(rest), shown_start(rest)));
  }

  static Arithmetic::Id default_formula(const Node& node, Arithmetic& arithmetic) {
    const auto average = [&](const std::set<std::uint32_t>& regulators) {
      Arithmetic::Id sum = arithmetic.number(0);
      for (const std::uint32_t from : regulators)
        sum = arithmetic.add({Op::Add, sum, arithmetic.add({Op::Var, from})});
      const auto count = static_cast<double>(std::max<std::size_t>(regulators.size(), 1));
      return arithmetic.add({Op::Divide, sum, arithmetic.number(count)});
    };
    return arithmetic.add({Op::Subtract, average(node.regulators[0]), average(node.regulators[1])});
  }

  Cases<Fraction> scaled_levels(std::size_t from, const Node& target, ExpressionBuilder& builder) const {
    const Node& node = nodes_[from];
    if (node.low == node.high) return {{Fraction{node.low}, ExpressionBuilder::kTrue}};
    const std::int64_t span = node.high - node.low;
    Cases<Fraction> cases;
    for (std::int64_t level = 0; level <= span; ++level) {
      add_case(cases, Fraction{level * (target.high - target.low) + target.low * span, span}.reduced(),
               level_is(builder, components_[from], level), builder);
    }
    return cases;
  }

  void define_rule(std::size_t index) {
    const Node& node = nodes_[index];
    const Component& component = components_[index];
    if (node.low == node.high) return define_as_constant(draft_, component, node.low);
    if (node.low > 0) {
      draft_.warn(component.where, [&] {
        return fmt::format("{} ranges from {} to {}, and these levels are called 0 to {} here",
                           shown(component.name), node.low, node.high, component.highest);
      });
    }
    Arithmetic arithmetic;
    const auto root =
        formula(index).empty() ? default_formula(node, arithmetic) : parse_formula(index, arithmetic);
    ExpressionBuilder builder;
    TargetLevel target(builder, 0);
    const auto levels = [&](std::uint32_t from) { return scaled_levels(from, node, builder); };
    for (const auto& [value, condition] :
         exact_values(arithmetic, root, levels, builder, budget_, component.where)) {
      if (value.denominator != 0) {
        target.add(std::clamp(value.rounded(), node.low, node.high) - node.low, condition);
      } else if (is_satisfiable(builder.build(condition))) {
        source_.refuse(
            component.where,
            fmt::format("in some state, the formula of {} divides by 0, or has a number too large or "
                        "too fine to be exact. Correct it",
                        shown(component.name)));
      }
    }
    target.define(draft_, component);
  }

  const SourceText& source_;
  BmaDocument document_;
  NetworkDraft draft_;
  CaseBudget budget_;
  std::vector<Node> nodes_;
  std::vector<Component> components_;  // One for each node.
  std::unordered_map<unsigned, std::uint32_t> by_id_;
  std::unordered_map<std::string_view, std::uint32_t> by_label_;
};

}  // namespace

ModelFile read_bma(SourceText& source) { return BmaReader(source).read(); }

}  // namespace catchment::formats
