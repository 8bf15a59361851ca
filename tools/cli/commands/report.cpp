#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "engine/base/errors.hpp"
#include "io/json/analysis_json.hpp"
#include "io/report/report.hpp"
#include "io/text/atomic_file.hpp"
#include "io/text/escaping.hpp"
#include "tools/cli/marker_options.hpp"
#include "tools/cli/output_file.hpp"

namespace catchment::cli {
namespace {

// The arguments as a line for a POSIX shell, quoted where they need it.
std::string shell_line(const std::vector<std::string>& arguments) {
  std::vector<std::string> words;
  for (const std::string& argument : arguments) {
    const bool plain =
        !argument.empty() && argument[0] != '=' && std::ranges::all_of(argument, [](unsigned char c) {
          return (c < 0x80 && std::isalnum(c) != 0) ||
                 std::string_view("_-+=.,/:@%").find(c) != std::string_view::npos;
        });
    std::string quoted = "'";
    for (const char c : argument) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
    words.push_back(plain ? argument : quoted + "'");
  }
  return joined_text(words, " ");
}

void run_report(Invocation& call) {
  const std::filesystem::path file = output_file(call);
  if (file.extension() != ".html" && file.extension() != ".htm") {
    throw InputError(fmt::format(
        "{}: a report is a web page, so its name must end in .html. 'catchment plot' writes other formats",
        file.string()));
  }
  const std::filesystem::path source = call.value("MODEL").value_or("-");
  ReportOptions contents{source == "-" ? "" : source.stem().string(), shell_line(call.command_line())};
  contents.top = call.number("--top", contents.top, 1);
  contents.expressions = !call.has("--no-expressions");
  const AnalysisOptions options = analysis_options(call);
  const PhenotypeNames names(call.list("--name"), options.markers.size());

  const FullReport full =
      build_full_report(call.model(), options, names, contents, call.list("--with"), call.run());
  write_file(file, [&](std::ostream& out) { out << report_html(full.report); });
  warn_of_unused_names(call, names, full.analysis);
  for (const std::string& warning : full.report.warnings) call.warn(warning);
  if (!call.json()) {
    call.out() << "Wrote " << file.string() << '\n';
    return;
  }
  JsonWriter json(call.out());
  begin_result(json, call.model(), full.analysis.states);
  write_analysis(json, call.model().network(), full.analysis);
  json.end_object();
}

const Registration kReportCommand({
    "report",
    20,
    "One web page with the attractors and every figure, to explore and to send on",
    Takes::Analysis,
    with_marker_options({
        {"-o,--output", "FILE.html", "The page to write", false, true},
        {"--top", "N", "The most rows of a table (default 200); more attractors are also grouped"},
        {"--with", "screen,cycles",
         "Sections that large models go without: probabilities, intervene, screen, refine, cycles, or all",
         true},
        {"--no-expressions", "", "Leave out the sets' expressions, which can double the time"},
    }),
    {"catchment report model.bnet -o report.html",
     "catchment report model.bnet --markers Apoptosis,Proliferation --name 10=Death,01=Growth -o "
     "report.html"},
    run_report,
});

}  // namespace
}  // namespace catchment::cli
