#include "graph/slices/slice_walk.hpp"

#include "graph/logic/input_conditions.hpp"

namespace catchment {
namespace {

// Gives a constant rule to each variable without influence on what is observed, which makes it an output.
void keep_cone_of_influence(Slice& slice) {
  Subnetwork& network = slice.network;
  std::vector<bool> matters(network.model_size);
  std::vector<Variable> waiting;
  const auto include = [&](const Expression& expression) {
    for (const Variable v : expression.support()) {
      if (!matters[v]) waiting.push_back(v);
      matters[v] = true;
    }
  };
  for (const Expression& expression : slice.observed) include(expression);
  if (slice.from) include(*slice.from);
  include(network.admissible);
  while (!waiting.empty()) {
    const Variable v = waiting.back();
    waiting.pop_back();
    include(network.rules[network.position(v)]);
  }
  for (std::size_t i = 0; i < network.variables.size(); ++i) {
    if (!matters[network.variables[i]]) network.rules[i] = Expression::constant(false);
  }
}

// Past some number of combinations, one space that shares pages among them beats a space for each.
bool prefers_one_space(const Model& model, const Run& run, const Expression& relevant) {
  constexpr std::uint64_t kManyCombinations = 1024;
  constexpr std::size_t kFitsEverySpace = 20;
  const bool can_page = model.update() == Update::Asynchronous && run.settings().store != StoreKind::Dense;
  if (!can_page && model.size() > kFitsEverySpace) return false;
  Bdd diagram(model.open_inputs(), run);
  return diagram.count(diagram.insert(relevant)) > kManyCombinations;
}

}  // namespace

Observes observed_by(const Formula& formula) {
  using Op = Formula::Op;
  Observes observes = Observes::Reachability;
  for (const Formula::Node& node : formula.nodes) {
    if (node.op == Op::EX || node.op == Op::AX) return Observes::Steps;
    if (node.op == Op::AF || node.op == Op::EG || node.op == Op::AU) observes = Observes::Paths;
  }
  return observes;
}

void walk_slices(const Model& model, const Run& run, const SliceQuestion& question,
                 const std::function<void(const WalkedSlice&)>& visit) {
  if (question.relevant.constant_value() == false) return;
  const auto open = [&](Slice slice, InputCombinations placement) {
    if (question.observes == Observes::Reachability && may_reduce(slice.network, run)) {
      keep_cone_of_influence(slice);
    }
    WalkedSlice walked{
        open_slice(slice, run, question.observes == Observes::Steps ? Outputs::Keep : Outputs::Strip),
        {},
        std::move(placement)};
    for (const Expression& expression : slice.observed)
      walked.observed.push_back(walked.space().where(expression));
    visit(walked);
  };
  const auto& from = model.conditions().from;
  if (prefers_one_space(model, run,
                        from ? question.relevant & inputs_allowing(model, *from) : question.relevant)) {
    Slice whole = whole_model(model, question.observed);
    if (!question.relevant.constant_value())
      whole.from = whole.from ? *whole.from & question.relevant : question.relevant;
    open(std::move(whole), InputCombinations::whole(model));
    return;
  }
  const SlicePlan plan(model, run, question.observed, question.relevant, sizeof(State) + model.size() / 8);
  plan.for_each([&](std::size_t index, const Slice& slice) {
    open(slice, InputCombinations::of_slice(model, plan, index));
  });
}

}  // namespace catchment
