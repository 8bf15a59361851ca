// A report is a page of answers. It analyses the model once, and asks the other questions on that analysis.

#include "io/questions/phenotypes/phenotypes.hpp"

#include <fmt/core.h>

#include <set>

#include "engine/base/errors.hpp"
#include "graph/basins/slice_attractors.hpp"
#include "graph/control/interventions.hpp"
#include "io/report/contents.hpp"
#include "io/text/escaping.hpp"
#include "io/text/suggestion.hpp"
#include "io/text/wording.hpp"

namespace catchment {
namespace {

struct ReportAnswer : Answer {
  ReportAnswer(const Request& request)
      : Answer(request), page{request.spelling}, path(request.value("output").value_or("")) {}

  Report page;
  std::string path;

  std::string file(const std::filesystem::path& /*path*/, const Run& /*run*/) const override {
    return report_html(page);
  }

  void print(std::ostream& out, std::size_t /*rows*/) const override { out << "Wrote " << path << '\n'; }

  // This is the JSON of `analyze`, so it lacks what only the page asked for.
  void write_fields(JsonWriter& json) const override {
    Analysis plain = *analysis;
    plain.refined.reset();
    for (Diagram::Edge& edge : plain.commitment.edges) edge.flips.clear();
    if (plain.phenotypes) {
      for (Diagram::Edge& edge : plain.phenotypes->diagram.edges) edge.flips.clear();
    }
    write_analysis(json, model.network(), plain);
  }
};

// A refined set lists commitment sets, so the work can grow with the square of their number. The model must
// be small, since this analyses it.
bool is_quick_to_refine(const Model& model, const Run& run) {
  constexpr std::size_t kMostSets = 1024;
  return model.admissible_count() <= kMostSets ||
         analyze(model, run, {.cycle_free = false}).commitment.sets.size() <= kMostSets;
}

// The costly sections that are cheap for this model, and those that the request names.
std::set<std::string> chosen_sections(const Request& request, bool has_markers, const Run& run) {
  const Texts known{"all", "attractors", "cycles", "intervene", "probabilities", "refine", "screen"};
  const double bits = request.model.admissible_count().log2();
  std::set<std::string> chosen;
  for (const std::string& wanted : request.values("with")) {
    if (std::ranges::find(known, wanted) == known.end())
      throw InputError(fmt::format("{}: '{}' is none of {}.{}", mention("with"), wanted, listed(known),
                                   did_you_mean(wanted, known)));
    if (wanted == "screen" && !has_markers)
      throw InputError(fmt::format("{}: a screen compares phenotypes. Choose their variables with {}",
                                   mention("with", "screen"), mention("markers", "A,B")));
    chosen.insert(wanted);
  }

  if (bits <= 36) chosen.insert("probabilities");
  const bool must_refine = chosen.contains("refine") || chosen.contains("all");
  if (bits <= 14 || chosen.contains("all")) chosen.insert(known.begin(), known.end());
  if (!has_markers) chosen.erase("screen");
  if (chosen.contains("refine") && !must_refine && !is_quick_to_refine(request.model, run))
    chosen.erase("refine");

  return chosen;
}

// With many inputs a report does without attractors, unless something that was asked for needs them.
bool does_without_attractors(const Request& request) {
  const Texts with = request.values("with");
  const bool asked_for =
      std::ranges::any_of(with, [](const std::string& name) { return name != "probabilities"; });
  if (!request.flag("attractors", true)) return true;
  return has_many_inputs(request.model) && !asked_for && !request.flag("json") &&
         !(request.values("markers").empty() && unread_variables(request.model).empty());
}

class ReportWriter {
 public:
  ReportWriter(const Request& request, const Run& run)
      : run_(run),
        shared_(request),
        alone_(does_without_attractors(request)),
        markers_(alone_ ? markers_or_outputs(request, run) : request.markers()),
        top_(request.number("top", 200, 1)),
        expressions_(request.flag("expressions", true)),
        chosen_(chosen_sections(request, !markers_.variables.empty(), run)),
        answer_(std::make_shared<ReportAnswer>(request)),
        page_(answer_->page) {}

  SharedAnswer write() && {
    Texts& marker_names = shared_.given["markers"] = {};
    for (const Variable marker : markers_.variables)
      marker_names.push_back(shared_.model.network().name(marker));
    shared_.analysis = alone_
                           ? phenotypes_alone(shared_, {.markers = markers_.variables, .flips = true}, run_)
                           : shared_.analysis_with({.cycle_free = shared_.flag("cycle_free", true),
                                                    .flips = true,
                                                    .refine = chosen_.contains("refine"),
                                                    .markers = markers_.variables},
                                                   run_);
    answer_->rest_on(shared_.analysis, markers_.names);
    const AnalysisView view(shared_.model, *shared_.analysis, markers_.names);
    page_.title =
        fmt::format("Where {} can end up", shared_.origin.name.empty() ? "the network" : shared_.origin.name);
    page_.command = shared_.call;
    page_.summary = report_summary(view);
    if (shared_.analysis->phenotypes && !shared_.model.open_inputs().empty())
      add_regimes(page_.add_section("Regimes"));
    add_analysis_sections(page_, view, top_, run_);
    add_section("Decisions", "", [&](ReportSection& section) {
      constexpr std::size_t kDescribedBorders = 4;
      ask(decisions_question(), {{{"expression", {expressions_ ? "true" : "false"}}, {"max_terms", {"100"}}}},
          kDescribedBorders)
          ->fill_section(section, top_);
    });
    add_answer("Probabilities", probabilities_question());
    add_section("Interventions", "intervene",
                [&](ReportSection& section) { add_interventions(section, view); });
    add_answer("Mutant screen", screen_question());
    add_section("Refined sets", "refine",
                [&](ReportSection& section) { add_refined_sets(section, view, top_); });
    add_answer("Cycles", cycles_question());
    add_graphs(page_.add_section("Network"));
    add_cards(page_, view, card_expressions(view));
    answer_->warnings.insert(answer_->warnings.end(), page_.warnings.begin(), page_.warnings.end());
    return answer_;
  }

 private:
  // Asks with the report's model, markers and analysis.
  SharedAnswer ask(const Question& question, Arguments arguments = {}, std::size_t rows = kUsualRows,
                   NamedSets sets = {}) const {
    Request request = shared_;
    request.given = std::move(arguments.given);
    for (const char* option : {"markers", "name"}) request.given[option] = shared_.values(option);
    request.text_rows = rows;
    request.sets = std::move(sets);
    return question.answer(request, run_);
  }

  // A section that reaches a limit other than the time leaves a note and a warning.
  void add_section(const char* title, const std::string& name,
                   const std::function<void(ReportSection&)>& fill) {
    // The other sections need the attractors, and their own section says so.
    if (alone_ && !name.empty() && name != "probabilities") return;
    ReportSection& section = page_.add_section(title);
    if (!name.empty() && !chosen_.contains(name)) {
      const bool needs_markers = name == "screen" && markers_.variables.empty();
      return section.note(fmt::format("This section takes more work, and was left out. Add {}{} to get it.",
                                      mention("with", name),
                                      needs_markers ? " and " + mention("markers", "A,B") : ""));
    }
    try {
      fill(section);
    } catch (const LimitError& error) {
      run_.poll();
      section.note(fmt::format("This section reached a limit: {}.", error.what()));
      page_.warnings.push_back(
          fmt::format("the report's section '{}' reached a limit: {}", title, error.what()));
    }
  }

  void add_answer(const char* title, const Question& question) {
    add_section(title, question.name, [&](ReportSection& section) {
      ask(question, {}, std::min<std::size_t>(top_, kUsualRows))->fill_section(section, top_);
    });
  }

  void add_regimes(ReportSection& section) {
    section.paragraph(
        "Inputs never change, so they decide which phenotypes exist at all. A regime holds the input "
        "combinations under which the same phenotypes exist.");
    const SharedAnswer regimes = ask(phenotypes_question(), {}, top_);
    add_drawing(page_, section, std::get<Drawing>(regimes->figure(false, run_)), run_);
    regimes->fill_section(section, top_);
  }

  Cell ways_cell(std::uint32_t from, std::uint32_t to, const char* basin) const {
    std::string target = "_target";
    while (shared_.model.network().find(target)) target += '_';
    const Table all =
        ask(intervene_question(),
            {{{"attractor", {index_name("A", from)}}, {"target", {target}}, {"basin", {basin}}}}, top_,
            {{target, state_expression(shared_.analysis->attractors[to].state)}})
            ->table();
    Texts ways;
    for (std::size_t i = 0; i < std::min<std::size_t>(all.rows.size(), 3); ++i)
      ways.push_back(all.rows[i].cells[0].text);
    if (all.rows.size() > ways.size()) ways.push_back(counted(all.rows.size() - ways.size(), "other way"));
    return text_cell(joined_text(ways, "; or "));
  }

  void add_interventions(ReportSection& section, const AnalysisView& view) const {
    constexpr std::size_t kMostPairs = 24;
    Table table{{"from", "to", "to make it reachable", "to make it the only end"}};
    std::vector<IndexList> groups;
    for (const CombinationAttractors& copy : attractors_by_combination(view.analysis()))
      groups.push_back(copy.by_rank());
    std::ranges::sort(groups);
    std::size_t pairs = 0;
    for (const IndexList& group : groups) {
      pairs += group.size() * (group.size() - 1);
      for (const std::uint32_t from : group) {
        for (auto to = group.begin(); to != group.end() && table.rows.size() < std::min(kMostPairs, top_);
             ++to) {
          if (from == *to) continue;
          table.rows.push_back({"",
                                {label_cell(view.attractor(from)), label_cell(view.attractor(*to)),
                                 ways_cell(from, *to, "weak"), ways_cell(from, *to, "strong")}});
        }
      }
    }
    if (pairs == 0)
      return section.paragraph(
          "No two attractors have the same inputs, so only a change of input leads from one to another.");
    section.paragraph(
        "The fewest variables to flip, once and together, to leave one attractor for the weak or the strong "
        "basin of another. The inputs are left alone. In a cyclic attractor, the flips are made at the best "
        "moment.");
    section.table("From one attractor to another", table);
    section.note_cut(table.rows.size(), pairs, "pairs", mention_question("intervene"));
  }

  void add_graphs(ReportSection& section) {
    constexpr std::size_t kMostNodes = 150;
    constexpr std::size_t kMostEdges = 250;
    constexpr std::size_t kMostStates = 64;
    const auto graph = [&](const char* kind) {
      return std::get<Drawing>(ask(plot_question(), {{{"kind", {kind}}}})->figure(true, run_));
    };
    const Drawing network = graph("network");
    if (network.panels[0].nodes.size() <= kMostNodes && network.panels[0].edges.size() <= kMostEdges) {
      add_drawing(page_, section, network, run_);
    } else {
      section.note(
          fmt::format("The regulatory graph is left out, since it is too large for this page. {} writes it.",
                      mention_question("plot", "kind", "network")));
    }
    if (answer_->states <= kMostStates) return add_drawing(page_, section, graph("stg"), run_);
    section.note(
        fmt::format("The state transition graph is left out, since it has more than {} states. {} draws up "
                    "to {}, and {} or {} chooses a part.",
                    kMostStates, mention_question("plot", "kind", "stg"), grouped(kMostDrawnNodes),
                    mention("from"), mention("set")));
  }

  CardExpressions card_expressions(const AnalysisView& view) const {
    if (!expressions_) return {};
    if (alone_) return {.why_missing = "They come with the attractors"};
    try {
      const ChosenSets chosen = sets_worth_describing(page_, view);
      return {chosen,
              describe_analysis(view.model(), run_, view.analysis(),
                                {.expression = true, .max_terms = CardExpressions::kMostTerms}, chosen),
              fmt::format("Only the {} largest of each kind get one, of at most {} terms",
                          CardExpressions::kMostOfEachKind, CardExpressions::kMostTerms)};
    } catch (const MemoryError&) {
      return {.why_missing = "Finding them needs more memory than the analysis"};
    }
  }

  const Run& run_;
  Request shared_;
  bool alone_;
  Markers markers_;
  std::size_t top_;
  bool expressions_;
  std::set<std::string> chosen_;
  std::shared_ptr<ReportAnswer> answer_;
  Report& page_;
};

SharedAnswer answer_report(const Request& request, const Run& run) {
  const std::filesystem::path file = request.value("output").value_or("report.html");
  if (file.extension() != ".html" && file.extension() != ".htm") {
    throw InputError(
        fmt::format("{}: a report is a web page, so its name must end in .html. {} writes other formats",
                    file.string(), mention_question("plot")));
  }
  return ReportWriter(request, run).write();
}

}  // namespace

Question report_question() {
  return {
      "report",
      "One web page with the attractors and every figure, to explore and to send on",
      {
          {Takes::Value, "output", "FILE.html", "The page to write", true},
          {Takes::Value, "top", "N",
           "The most rows of a table (default 200); more attractors are also grouped"},
          {Takes::List, "with", "screen,cycles",
           "Sections that large models go without: probabilities, intervene, screen, refine, cycles, or all. "
           "'attractors' lists those even where the inputs are many"},
          {Takes::OnSwitch, "expressions", "", "Leave out the sets' expressions, which can double the time"},
          markers_parameter(),
          name_parameter(),
          attractors_parameter(),
          cycle_free_parameter(),
      },
      answer_report};
}

}  // namespace catchment
