// While the analysis runs, each distinct slice leaves an array of its classes, without inputs or outputs.
// Once the sets have their final numbers, those arrays are spread over the whole one, chunk after chunk.
// Since all have their variables in one order, a chunk reads one range of a slice's array for each input
// combination in it.
#include "graph/basins/every_state.hpp"

#include <fmt/core.h>

#include <bit>
#include <cmath>
#include <cstring>

#include "engine/base/errors.hpp"
#include "engine/explicit/word_bits.hpp"
#include "engine/run/reserved_vector.hpp"
#include "graph/basins/slice_attractors.hpp"

namespace catchment {
namespace {

constexpr const char* kNumberingSets = "numbering the sets of every state";

// Some bits of an index into the whole array.
using AxisMask = std::uint64_t;

// The bits of `index` that are in `mask`, packed together.
std::uint64_t packed_bits(std::uint64_t index, AxisMask mask) {
  std::uint64_t packed = 0;
  unsigned place = 0;
  for_each_bit(mask, [&](unsigned bit) { packed |= ((index >> bit) & 1U) << place++; });
  return packed;
}

// Calls `visit` for each number that has only bits of `mask`, in increasing order.
template <typename Visit>
void for_each_subset(AxisMask mask, Visit visit) {
  std::uint64_t subset = 0;
  do {
    visit(subset);
    subset = (subset - mask) & mask;
  } while (subset != 0);
}

struct SliceClasses {
  AxisMask axes = 0;  ///< The variables that index `classes`.
  std::optional<LabelArray> classes;
  std::vector<IndexList> members;  ///< For each class, the positions of its attractors in the slice.
};

class EveryStateLabeller {
 public:
  EveryStateLabeller(const Model& model, const Run& run)
      : run_(run), axes_(free_variables(model)), inputs_(mask_of(model.open_inputs())), model_(model) {}

  EveryState label(const AnalysisOptions& options) && {
    const SlicePlan plan = plan_analysis(model_, run_);
    reservation_.grow(plan.size() * sizeof(SliceClasses));
    slices_.resize(plan.size());
    Analysis analysis = analyze(plan, run_, options, [&](const SlicePart& part, SliceSolution& solution) {
      slices_[part.index] = {};
      slices_[part.index] = classes_of(part.slice, solution);
    });
    const Diagram& diagram = analysis.phenotypes ? analysis.phenotypes->diagram : analysis.commitment;
    number_sets(analysis, diagram);

    // An array that already has the shape of the whole is renumbered where it is.
    const auto bits = static_cast<unsigned>(axes_.size());
    std::optional<LabelArray> fresh;
    std::optional<LabelArray>& whole = is_whole(diagram.sets.size()) ? slices_[0].classes : fresh;
    if (!whole) whole.emplace(run_, bits, diagram.sets.size());
    whole->with_cells([&](auto* cells) { spread(cells); });
    return {std::move(analysis), std::move(*whole)};
  }

 private:
  static constexpr std::uint32_t kNoSlice = UINT32_MAX;
  struct Combination {
    std::uint32_t slice = kNoSlice;
    std::size_t first_set = 0;  ///< Where the sets of its classes start in set_of_class_, just after a -1.
  };

  AxisMask mask_of(const std::vector<Variable>& variables) const {
    AxisMask mask = 0;
    for (const Variable v : variables)
      mask |= AxisMask{1} << (axes_.end() - std::ranges::lower_bound(axes_, v) - 1);
    return mask;
  }

  SliceClasses classes_of(const Slice& slice, SliceSolution& solution) {
    if (solution.attractors().empty()) return {};
    if (solution.attractors().size() == 1 &&
        solution.states() == Count::power_of_two(slice.network.variables.size())) {
      LabelArray one_class(run_, 0, 1);
      one_class.with_cells([](auto* cells) { cells[0] = 0; });
      return {0, std::move(one_class), {{0}}};
    }
    const Partition& partition = solution.commitment();
    const StateSpace& space = *solution.reduced().space;
    SliceClasses found{mask_of(space.network().variables), array_of_classes(space, partition)};
    for (const Diagram::Set& set : partition.classes()) {
      reservation_.grow(48 + set.members.size() * sizeof(std::uint32_t));
      found.members.push_back(set.members);
    }
    return found;
  }

  void number_sets(const Analysis& analysis, const Diagram& diagram) {
    const IndexList phenotype_of =
        analysis.phenotypes ? phenotype_of_attractors(*analysis.phenotypes) : IndexList();
    combinations_ = {run_, kNumberingSets, std::size_t{1} << model_.open_inputs().size()};
    for (const auto& [slice, attractors] : attractors_by_combination(analysis)) {
      run_.poll();
      std::size_t number = 0;
      for (const Variable input : model_.open_inputs())
        number = 2 * number + static_cast<std::size_t>(analysis.attractors[attractors[0]].state[input]);
      set_of_class_.push_back(-1);
      combinations_[number] = {static_cast<std::uint32_t>(slice), set_of_class_.size()};
      const IndexList rename = analysis.phenotypes ? picked_from(phenotype_of, attractors) : attractors;
      for (const IndexList& members : slices_[slice].members) {
        set_of_class_.push_back(
            static_cast<std::int32_t>(index_of_set(diagram, renamed_list(members, rename))));
      }
    }
  }

  bool is_whole(std::size_t sets) const {
    return inputs_ == 0 && slices_.size() == 1 && slices_[0].classes &&
           slices_[0].classes->bits() == axes_.size() &&
           slices_[0].classes->width() == LabelArray::width_for(sets);
  }

  template <typename Cell>
  void spread(Cell* cells) const {
    constexpr unsigned kChunkBits = 12;
    const unsigned asked = run_.settings().tuning.tile_bits;
    const AxisMask all = (AxisMask{1} << axes_.size()) - 1;
    const AxisMask low = all & ((AxisMask{1} << (asked == 0 ? kChunkBits : asked)) - 1);
    // Chunks that differ only in variables that no slice depends on are copies of the first.
    AxisMask idle = all & ~low & ~inputs_;
    for (const SliceClasses& slice : slices_) idle &= ~slice.axes;
    for_each_chunk(low, [&](std::uint64_t chunk) {
      if ((chunk & idle) != 0) return;
      for_each_subset(inputs_ & low,
                      [&](std::uint64_t inputs) { write_part(cells, chunk | inputs, low & ~inputs_); });
    });
    if (idle == 0) return;
    for_each_chunk(low, [&](std::uint64_t chunk) {
      if ((chunk & idle) != 0) std::copy_n(cells + (chunk & ~idle), low + 1, cells + chunk);
    });
  }

  // A task covers whole huge pages, so that threads do not wait for each other's page faults.
  template <typename Visit>
  void for_each_chunk(AxisMask low, Visit visit) const {
    const std::uint64_t size = std::uint64_t{1} << axes_.size();
    const std::uint64_t task_size = std::min(size, (low + 1) << 9U);
    run_.parallel_for(size / task_size, [&](std::size_t task) {
      run_.poll();
      for (std::uint64_t at = 0; at < task_size; at += low + 1) visit(task * task_size + at);
    });
  }

  // Writes the states that differ from `first` only in `varying`, which has no input.
  template <typename Cell>
  void write_part(Cell* cells, std::uint64_t first, AxisMask varying) const {
    Cell* const out = cells + first;
    const Combination combination = combinations_[packed_bits(first, inputs_)];
    if (combination.slice == kNoSlice) return fill_part(out, varying, Cell{-1});
    const SliceClasses& slice = slices_[combination.slice];
    const std::int32_t* const set_of = &set_of_class_[combination.first_set];
    const AxisMask read = varying & slice.axes;
    const AxisMask outputs = varying & ~slice.axes;
    const std::size_t count = std::size_t{1} << count_bits(read);
    slice.classes->with_cells([&](const auto* classes) {
      classes += packed_bits(first, slice.axes);
      if (std::equal(classes + 1, classes + count, classes))
        return fill_part(out, varying, static_cast<Cell>(set_of[classes[0]]));
      if (outputs == 0 && count == varying + 1) return renumber(classes, count, set_of, out);
      for_each_subset(outputs, [=](std::uint64_t copy) {
        const auto* next = classes;
        for_each_subset(read, [&](std::uint64_t at) { out[copy | at] = static_cast<Cell>(set_of[*next++]); });
      });
    });
  }

  template <typename Class, typename Cell>
  static void renumber(const Class* classes, std::size_t count, const std::int32_t* set_of, Cell* out) {
#pragma GCC unroll 8
    for (std::size_t i = 0; i < count; ++i) out[i] = static_cast<Cell>(set_of[classes[i]]);
  }

  template <typename Cell>
  static void fill_part(Cell* out, AxisMask varying, Cell value) {
    constexpr std::uint64_t kShortRun = 16;
    const std::uint64_t run = std::uint64_t{1} << std::countr_one(varying);
    if (run < kShortRun) return for_each_subset(varying, [=](std::uint64_t at) { out[at] = value; });
    for_each_subset(varying & ~(run - 1), [=](std::uint64_t at) { std::fill_n(out + at, run, value); });
  }

  const Run& run_;
  std::vector<Variable> axes_;
  AxisMask inputs_;
  const Model& model_;
  Reservation reservation_{run_, kNumberingSets};
  std::vector<SliceClasses> slices_;
  ReservedVector<Combination> combinations_{run_, kNumberingSets};
  ReservedVector<std::int32_t> set_of_class_{run_, kNumberingSets};
};

}  // namespace

std::vector<Variable> free_variables(const Model& model) {
  std::vector<Variable> free;
  for (Variable v = 0; v < model.size(); ++v) {
    if (!model.fixed(v)) free.push_back(v);
  }
  return free;
}

void check_room_for_every_state(const Model& model, const Run& run) {
  constexpr std::size_t kMostAxes = 60;
  const std::size_t axes = free_variables(model).size();
  if (axes <= kMostAxes && std::uint64_t{1} << axes < run.memory_available()) return;
  throw LimitError(fmt::format(
      "a label for each of the 2^{} states needs at least {} of memory, and the budget is {}. Each variable "
      "that {} or {} fixes halves the array. Raise {} if the machine has more, or label only chosen states",
      axes, bytes_text(std::exp2(axes)), bytes_text(static_cast<double>(run.memory_budget())), mention("set"),
      mention("mutate"), mention("memory")));
}

EveryState label_every_state(const Model& model, const Run& run, const AnalysisOptions& options) {
  check_room_for_every_state(model, run);
  return EveryStateLabeller(model, run).label(options);
}

}  // namespace catchment
