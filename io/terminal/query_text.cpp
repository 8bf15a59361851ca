#include "io/terminal/query_text.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/terminal/analysis_text.hpp"
#include "io/terminal/description_text.hpp"
#include "io/text/wording.hpp"

namespace catchment {
namespace {

void print_evidence(std::ostream& out, const Model& model, const Evidence& evidence, std::size_t max_steps,
                    std::size_t rows) {
  const char* const kind = evidence.witness ? "witness" : "counterexample";
  const std::vector<State>& path = evidence.states;
  if (path.empty()) {
    out << fmt::format("\nEvery {} has more than {}; --max-steps raises the limit.\n", kind,
                       counted(max_steps, "step"));
    return;
  }
  const std::size_t steps = path.size() - 1;
  out << fmt::format("\nA shortest {}: {}\n", kind,
                     steps == 0 ? "an initial state itself" : counted(steps, "step"));
  print_wrapped(out, "  start  ", state_in_words(model, path.front()));
  for (std::size_t step = 1; step <= std::min(steps, rows); ++step) {
    std::vector<std::string> changes;
    for_each_on(path[step] ^ path[step - 1], [&](Variable v) {
      changes.push_back(model.network().name(v) + (path[step][v] ? " on" : " off"));
    });
    print_wrapped(out, fmt::format("  {:>5}  ", step), listed(changes));
  }
  print_cut_note(out, std::min(steps, rows), steps, "steps");
  if (steps > 0) print_wrapped(out, "    end  ", state_in_words(model, path.back()));
}

using NamedBasins = std::vector<std::pair<std::string, const TargetBasins*>>;

void print_basin_descriptions(std::ostream& out, const Model& model, const Basins& basins,
                              const NamedBasins& shown, std::size_t rows) {
  const DescriptionOptions& options = basins.options.describe;
  print_descriptions_heading(out, options);
  const auto print = [&](const std::string& label, const DescribedSet& set) {
    print_description(out, model, label, set.size, set.description, options);
  };
  for (const auto& [name, target] : shown) {
    print(name, target->target);
    print("weak basin of " + name, target->weak);
    print("strong basin of " + name, target->strong);
    if (basins.options.cycle_free) print("cycle-free basin of " + name, target->cycle_free);
  }
  for (const std::uint32_t i : largest_sets(basins.commitment, rows)) {
    print(index_name("C", i), {basins.commitment.sets[i].size, basins.commitment_descriptions[i]});
  }
}

}  // namespace

void print_check(std::ostream& out, const Model& model, const CheckResult& result,
                 const CheckOptions& options, std::size_t rows) {
  if (result.init.size.is_zero()) {
    out << "\nYes, but only because there is no initial state.\n";
  } else if (result.answer()) {
    out << "\nYes: the formula holds in every initial state.\n";
  } else {
    out << fmt::format("\nNo: the formula fails in {} of {}.\n",
                       grouped(result.init.size - result.init_accepting.size),
                       counted(result.init.size, "initial state"));
  }
  const std::initializer_list<std::pair<const char*, const DescribedSet*>> sets = {
      {"initial", &result.init},
      {"accepting", &result.accepting},
      {"initial and accepting", &result.init_accepting}};
  std::vector<std::vector<std::string>> table{{"", "states", ""}};
  for (const auto& [name, set] : sets)
    table.push_back({name, grouped(set->size), percent(set->size, result.states)});
  print_table(out, "lrr", table);
  if (options.describe.any()) {
    print_descriptions_heading(out, options.describe);
    for (const auto& [name, set] : sets)
      print_description(out, model, name, set->size, set->description, options.describe);
  }
  if (result.failing) {
    out << "\nAn initial state that fails\n";
    print_wrapped(out, "  ", state_in_words(model, *result.failing));
  }
  if (result.evidence) print_evidence(out, model, *result.evidence, options.max_steps, rows);
}

void print_target_basins(std::ostream& out, const Model& model, const Basins& basins,
                         const std::function<std::string(std::size_t)>& label, std::size_t rows) {
  out << '\n' << counted(basins.targets.size(), "target") << '\n';
  NamedBasins shown;
  const IndexList largest =
      largest_items(basins.targets.size(), rows, [&](std::size_t i) { return basins.targets[i].weak.size; });
  for (const std::uint32_t i : largest) {
    shown.emplace_back(index_name("T", i), &basins.targets[i]);
    print_wrapped(out, fmt::format("  {:{}}  ", shown.back().first, index_name("T", largest.back()).size()),
                  label(i));
  }
  print_cut_note(out, shown.size(), basins.targets.size(), "targets with smaller basins");
  if (basins.targets.size() > 1) shown.emplace_back("union", &basins.together);

  const bool cycle_free = basins.options.cycle_free;
  out << "\nBasins (weak: can reach it; strong: can always still reach it"
      << (cycle_free ? "; cycle-free: must reach it" : "") << ")\n";
  std::vector<std::vector<std::string>> table{
      {"", "size", "weak", "", "strong", "", cycle_free ? "cycle-free" : "", ""}};
  for (const auto& [name, target] : shown) {
    auto& row = table.emplace_back(std::vector{name, grouped(target->target.size)});
    for (const DescribedSet* set : {&target->weak, &target->strong, &target->cycle_free}) {
      if (cycle_free || set != &target->cycle_free)
        row.insert(row.end(), {grouped(set->size), percent(set->size, basins.states)});
    }
  }
  print_table(out, "lrrrrrrr", table);

  out << fmt::format("\n{} (the states that can reach exactly these targets, and never lose them all)\n",
                     counted(basins.commitment.sets.size(), "commitment set"));
  print_diagram(
      out, basins.commitment, basins.states, "C",
      [](const IndexList& members) { return members_text("T", members); }, rows);
  out << fmt::format("\nIn no commitment set: {} ({})\n", counted(basins.rest(), "state"),
                     percent(basins.rest(), basins.states));
  if (basins.options.describe.any()) print_basin_descriptions(out, model, basins, shown, rows);
}

void print_trap_spaces(std::ostream& out, const Model& model, std::span<const Subspace> spaces,
                       std::size_t rows) {
  const auto steady =
      std::count_if(spaces.begin(), spaces.end(), [](const Subspace& space) { return space.varying.none(); });
  out << fmt::format("\n{}, of which {} steady\n", counted(spaces.size(), "minimal trap space"),
                     grouped(steady));
  const std::size_t shown = std::min(rows, spaces.size());
  for (std::size_t i = 0; i < shown; ++i) {
    print_wrapped(out, fmt::format("  {:{}}  ", index_name("T", i), index_name("T", shown - 1).size()),
                  subspace_in_words(model, spaces[i]));
  }
  print_cut_note(out, shown, spaces.size(), "trap spaces");
}

}  // namespace catchment
