#include <fmt/core.h>

#include <cmath>

#include "engine/base/errors.hpp"
#include "graph/control/screen.hpp"
#include "io/figures/analysis_view.hpp"
#include "io/questions/questions.hpp"
#include "io/shards/shard.hpp"
#include "io/shards/stored_values.hpp"
#include "io/text/analysis_text.hpp"
#include "io/text/wording.hpp"

namespace catchment {
namespace {

// The wild type's sets that fit a line. What else a mutant has is in its last cell.
constexpr std::size_t kScreenColumns = 6;

// One of Screen::sets by its phenotypes: "GA + P", or "GA + P + 3 more" past `limit` of them.
std::string screen_set_text(const Screen& screen, std::size_t column, const PhenotypeNames& names,
                            std::size_t limit = SIZE_MAX) {
  const std::vector<std::string>& patterns = screen.sets[column];
  std::string text;
  for (std::size_t i = 0; i < std::min(limit, patterns.size()); ++i)
    text += (i > 0 ? " + " : "") + names.of(patterns[i]);
  return patterns.size() > limit ? fmt::format("{} + {} more", text, grouped(patterns.size() - limit)) : text;
}

// A difference of two shares in percentage points, with its sign: "+12.1".
std::string points_text(double shift) {
  if (shift == 0) return "0";
  return std::abs(shift) < 0.0005 ? fmt::format("{:+.1g}", 100 * shift) : fmt::format("{:+.1f}", 100 * shift);
}

std::string other_sets_text(const Screen& screen, const Screen::Row& row, std::size_t columns,
                            const PhenotypeNames& names) {
  IndexList others;
  std::copy_if(row.columns.begin(), row.columns.end(), std::back_inserter(others),
               [&](auto c) { return c >= columns; });
  std::stable_sort(others.begin(), others.end(), [&](auto a, auto b) { return row.size(a) > row.size(b); });
  std::vector<std::string> items;
  for (const std::uint32_t column : others)
    items.push_back(fmt::format("{}: {}", screen_set_text(screen, column, names, 3),
                                percent(row.size(column), row.result.states)));
  return listed(items, 2);
}

void print_unsolved(std::ostream& out, const Screen& screen, std::size_t rows) {
  if (screen.unsolved() == 0) return;
  out << fmt::format("\n{} reached a limit\n", counted(screen.unsolved(), "mutant"));
  std::size_t shown = 0;
  for (const Screen::Row& row : screen.rows) {
    if (row.result.solved() || shown == rows) continue;
    print_wrapped(out, "  " + mutant_text(row.result.mutant) + ": ", row.result.limit);
    ++shown;
  }
  print_cut_note(out, shown, screen.unsolved(), "such mutants");
}

// The root makes a shift of a few points visible.
Colour shift_colour(double shift) {
  return tint(shift > 0 ? kPositive : kNegative, std::sqrt(std::abs(shift)));
}

// The sets that hold most in any of the first `rows` rows, in their old order. The wild type's come first.
IndexList screen_columns(const Screen& screen, std::size_t rows, std::size_t most) {
  std::vector<std::uint64_t> weight(screen.sets.size());
  for (const Screen::Row& row : std::span(screen.rows).first(rows)) {
    for (const std::uint32_t column : row.columns) {
      const double share =
          row.size(column).share_of(row.result.states) + (&row == &screen.wild_type() ? 1 : 0);
      weight[column] = std::max(weight[column], static_cast<std::uint64_t>(std::ldexp(share, 60)) + 1);
    }
  }
  IndexList columns = largest_items(weight.size(), most, [&](std::size_t i) { return weight[i]; });
  std::erase_if(columns, [&](std::uint32_t column) { return weight[column] == 0; });
  return columns;
}

Figure screen_figure(const Model& model, const Screen& screen, const PhenotypeNames& names) {
  constexpr std::size_t kReadableMutants = 80;
  constexpr std::size_t kReadableSets = 16;
  const std::size_t mutants = std::min(screen.rows.size() - 1, kReadableMutants);
  const IndexList columns = screen_columns(screen, mutants + 1, kReadableSets);
  const bool has_others = columns.size() < screen_columns(screen, mutants + 1, SIZE_MAX).size();
  HeatMap map;
  for (const std::uint32_t column : columns) map.columns.push_back(screen_set_text(screen, column, names, 4));
  if (has_others) map.columns.emplace_back("other sets");
  for (const Screen::Row& row : std::span(screen.rows).first(mutants + 1)) {
    HeatMap::Row& shown = map.rows.emplace_back(HeatMap::Row{{mutant_text(row.result.mutant)}});
    if (row.result.states.is_zero()) {
      shown.label.detail = row.result.solved() ? "no state" : "reached a limit";
      continue;
    }
    Count others = row.result.states;
    double shifted = 0;
    const auto add_cell = [&](const Count& size, double shift) {
      const bool unchanged = std::abs(shift) < 1e-12;
      shown.cells.push_back({unchanged ? kPale : shift_colour(shift),
                             size.is_zero() && unchanged ? "" : percent(size, row.result.states)});
    };
    for (const std::uint32_t column : columns) {
      add_cell(row.size(column), screen.shift(row, column));
      others -= row.size(column);
      shifted += screen.shift(row, column);
    }
    if (has_others) add_cell(others, -shifted);
  }
  for (const double shift : {-0.5, -0.1, 0.0, 0.1, 0.5})
    map.legend.push_back({shift == 0 ? "as in the wild type" : fmt::format("{:+.0f} points", 100 * shift),
                          "",
                          {shift == 0 ? kPale : shift_colour(shift)}});
  std::string caption =
      "Each cell gives the share of a mutant's states in one phenotype set, if it or the wild type has any. "
      "Its colour is the difference from the wild type. Mutants are ranked by their total change.";
  if (mutants + 1 < screen.rows.size())
    caption += fmt::format(" {} left out; the CSV file has all.",
                           counted(screen.rows.size() - 1 - mutants, "more is", "more are"));
  if (screen.unsolved() > 0) caption += fmt::format(" {} reached a limit.", grouped(screen.unsolved()));
  return heat_map_figure(
      {"Phenotype sets of the mutants", caption,
       fmt::format("Under {}. A phenotype gives {} as 0, 1 or * (oscillating).", conditions_phrase(model),
                   markers_text(model.network(), screen.markers))},
      map);
}

struct ScreenAnswer : Answer {
  ScreenAnswer(const Request& request, Screen found)
      : Answer(request), screen(std::move(found)), names(request.values("name"), screen.markers.size()) {
    const MutantResult& wild = screen.wild_type().result;
    states = wild.solved() || model.conditions().from ? wild.states : model.admissible_count();
    if (screen.unsolved() == screen.rows.size()) {
      limit = "no mutant was solved: " + wild.limit;
    } else if (screen.unsolved() > 0) {
      warnings.push_back(fmt::format("{} of {} mutants reached a limit, and are listed as such",
                                     screen.unsolved(), screen.rows.size()));
    }
    std::vector<const Phenotypes*> phenotypes;
    for (const Screen::Row& row : screen.rows) phenotypes.push_back(&row.result.phenotypes);
    warn_of_unused_names(names, phenotypes);
  }

  Screen screen;
  PhenotypeNames names;

  bool counts_states() const override { return screen.wild_type().result.solved(); }

  void write_fields(JsonWriter& json) const override {
    json.field("complete", screen.unsolved() == 0).key("mutants").begin_array();
    for (const Screen::Row& row : screen.rows) {
      json.begin_object().key("mutate").begin_object();
      for (const Mutation& mutation : row.result.mutant) json.field(mutation.name, mutation.level);
      json.end_object();
      if (row.result.solved()) {
        json.field("states", row.result.states).field("change", row.change);
        write_phenotypes(json, model.network(), row.result.phenotypes, /*with_diagram=*/true);
      } else {
        json.field("limit", spelt(row.result.limit, spelling));
      }
      json.end_object();
    }
    json.end_array();
  }

  void print(std::ostream& out, std::size_t rows) const override {
    const Screen::Row& wild = screen.wild_type();
    if (wild.result.solved()) print_model_summary(out, model, wild.result.states);
    print_markers(out, model, screen.markers);
    const auto unchanged = std::count_if(screen.rows.begin() + 1, screen.rows.end(),
                                         [](const auto& row) { return row.change == 0.0; });
    out << fmt::format("\n{}; {} without any change\n", counted(screen.rows.size() - 1, "mutant"),
                       grouped(unchanged));
    out << "The share of the states in each phenotype set (change: the percentage points that move between "
           "sets)\n";
    const std::size_t columns = std::min(wild.columns.size(), kScreenColumns);
    std::vector<std::vector<std::string>> table{{"", "change"}};
    for (std::size_t c = 0; c < columns; ++c) table[0].push_back(screen_set_text(screen, c, names, 3));
    table[0].emplace_back(screen.sets.size() > columns ? "other sets" : "");
    for (const Screen::Row& row : screen.rows) {
      if (!row.result.solved() || table.size() - 1 > rows) continue;
      auto& cells = table.emplace_back(1, mutant_text(row.result.mutant));
      cells.push_back(row.change && &row != &wild ? points_text(*row.change) : "");
      if (cells.back().starts_with('+')) cells.back().erase(0, 1);
      for (std::size_t c = 0; c < columns; ++c) cells.push_back(percent(row.size(c), row.result.states));
      cells.push_back(row.result.states.is_zero() ? "no state"
                                                  : other_sets_text(screen, row, columns, names));
    }
    print_table(out, "l" + std::string(columns + 1, 'r') + "l", table);
    print_cut_note(out, table.size() - 1, screen.rows.size() - screen.unsolved(), "mutants with less change");
    print_unsolved(out, screen, rows);
  }

  Table table() const override {
    const std::size_t columns = screen.sets.size();
    Table table{{"mutant", "states", "change"}};
    for (std::size_t column = 0; column < columns; ++column) {
      // Programs read the columns by name, and a phenotype may have that of another.
      std::string name = screen_set_text(screen, column, names);
      while (name == "limit" || std::ranges::count(table.header, name) != 0)
        name = fmt::format("{{{}}}", name);
      table.header.push_back(std::move(name));
    }
    table.header.emplace_back("limit");
    for (const Screen::Row& row : screen.rows) {
      std::vector<Cell> cells{text_cell(mutant_text(row.result.mutant))};
      if (row.result.solved()) cells.push_back(count_cell(row.result.states));
      if (!row.result.states.is_zero()) {
        cells.push_back(row.change ? number_cell(points_text(*row.change), *row.change) : Cell());
        for (std::size_t column = 0; column < columns; ++column)
          cells.push_back(share_cell(row.size(column), row.result.states));
      }
      cells.resize(table.header.size());
      cells.back() = text_cell(spelt(row.result.limit, spelling));
      table.rows.push_back({"", std::move(cells)});
    }
    return table;
  }

  Picture figure(bool /*whole*/, const Run& /*run*/) const override {
    return screen_figure(model, screen, names);
  }

  void fill_section(ReportSection& section, std::size_t /*rows*/) const override {
    section.paragraph(
        "Each variable in turn is held at each of its values, as by a knock-out or a knock-in. All shares "
        "are exact.");
    section.figure(screen_figure(model, screen, names));
  }
};

std::string screen_options_record(const std::vector<Variable>& markers, std::vector<Variable> genes,
                                  unsigned depth) {
  std::sort(genes.begin(), genes.end());
  return RecordWriter().indices(markers).indices(genes).number(depth).take();
}

// Its units are the mutants, in the order of list_mutants.
class ScreenJob : public Job {
 public:
  ScreenJob(Model model, std::vector<Variable> markers, const std::vector<Variable>& genes, unsigned depth)
      : Job(std::move(model), "screen", screen_options_record(markers, genes, depth)),
        markers_(std::move(markers)),
        mutants_(list_mutants(this->model(), genes, depth)) {}

  static std::unique_ptr<Job> read(Model model, RecordReader& options) {
    std::vector<Variable> markers = options.indices(model.size());
    const std::vector<Variable> genes = options.indices(model.size());
    return std::make_unique<ScreenJob>(std::move(model), std::move(markers), genes,
                                       options.index(UINT32_MAX));
  }

  std::size_t units() const override { return mutants_.size(); }
  const char* unit_name() const override { return "mutants"; }
  Count states(std::size_t unit, std::string_view record) const override {
    return mutants_.at(unit).empty() ? RecordReader(record).count() : Count();
  }

  void solve(const Run& run, std::span<const std::size_t> units, const UnitDone& done) const override {
    std::vector<Mutant> mutants;
    mutants.reserve(units.size());
    for (const std::size_t unit : units) mutants.push_back(mutants_.at(unit));
    solve_mutants(model(), run, mutants, markers_, [&](std::size_t i, const MutantResult& result) {
      RecordWriter record;
      store_phenotypes(record.count(result.states).text(result.limit), result.phenotypes);
      done(units[i], record.take(), result.solved());
    });
  }

  SharedAnswer join(Texts records, const Request& request, const Run& run) const override {
    request.check_output(false, run);
    std::vector<MutantResult> results;
    results.reserve(mutants_.size());
    for (std::size_t unit = 0; unit < mutants_.size(); ++unit) {
      RecordReader record(records.at(unit));
      MutantResult& result = results.emplace_back(MutantResult{mutants_[unit], record.count()});
      result.limit = record.text();
      result.phenotypes = load_phenotypes(record, markers_, UINT32_MAX);
    }
    return std::make_shared<ScreenAnswer>(request, rank_mutants(std::move(results), markers_));
  }

 private:
  std::vector<Variable> markers_;
  std::vector<Mutant> mutants_;
};

std::unique_ptr<Job> screen_job(const Request& request, const Run& run) {
  request.check_output(false, run);
  return std::make_unique<ScreenJob>(request.model, request.markers().variables, request.variables("genes"),
                                     request.number("depth", 1, 1, 2));
}

SharedAnswer answer_screen(const Request& request, const Run& run) {
  return solve_job(screen_job(request, run), request, run);
}

}  // namespace

Question screen_question() {
  return {"screen",
          "The phenotype sets of every knock-out and knock-in; " + mention("timeout") + " is for each mutant",
          with_job_parameters({
              markers_parameter("The variables that make a phenotype", true),
              name_parameter(),
              {Takes::List, "genes", "A,B", "Mutate only these variables"},
              {Takes::Value, "depth", "1|2", "2 adds every double mutant"},
              output_parameter("Also write a heat map (.svg, .pdf, .png), or all shares (.csv)"),
          }),
          answer_screen,
          screen_job,
          ScreenJob::read};
}

}  // namespace catchment
