#include "io/pages/page.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/figures/canvas.hpp"
#include "io/text/escaping.hpp"
#include "io/text/wording.hpp"

namespace catchment {
namespace {

constexpr std::size_t kMostRowsAtOnce = 40;
constexpr std::string_view kReportStyle =
#include "embedded/io/pages/page.css"
    ;
constexpr std::string_view kReportScript =
#include "embedded/io/pages/page.js"
    ;

std::string html_element(std::string_view tag, std::string_view text) {
  return fmt::format("<{0}>{1}</{0}>\n", tag, xml_text(text));
}

std::string swatch_html(const Paint& paint) {
  if (paint.empty()) return "";
  std::string html = "<span class=\"swatch\">";
  for (const Colour colour : paint)
    html += fmt::format("<i style=\"background:{}\"></i>", colour_text(colour));
  return html + "</span>";
}

std::string_view cell_class(const Cell& cell) {
  return cell.fill ? " class=\"heat\"" : cell.number ? " class=\"number\"" : "";
}

std::string cell_html(const Cell& cell) {
  std::string html = fmt::format("<td{}", cell_class(cell));
  if (cell.number || cell.fill) html += fmt::format(" title=\"{}\"", xml_text(cell.exact));
  if (cell.fill) {
    html += fmt::format(" style=\"background:{}{}\"", colour_text(*cell.fill),
                        cell.text.empty() ? "" : ";color:" + colour_text(ink_on(*cell.fill)));
  }
  return html + ">" + swatch_html(cell.paint) + xml_text(cell.text) + "</td>";
}

std::string card_html(const ReportCard& card) {
  std::string html =
      fmt::format("<article id=\"card-{}\" data-members=\"{}\" hidden><h3>{}{} {}</h3>\n",
                  xml_text(card.label.key), xml_text(joined_text(card.members, " ")),
                  swatch_html(card.label.paint), xml_text(card.kind), xml_text(card.label.text()));
  html += html_element("p", joined_text(card.facts, " "));
  if (!card.expression.empty()) html += html_element("pre", card.expression);
  return html + "</article>\n";
}

ReportSection provenance_section(const Report& report) {
  ReportSection section("How this was made", report.spelling);
  section.paragraph(report.command.empty() ? "By Catchment " CATCHMENT_VERSION "."
                                           : "By Catchment " CATCHMENT_VERSION ", with this command:");
  if (!report.command.empty()) section.code(report.command);
  for (const std::string& omission : report.omissions) section.note(omission);
  section.paragraph(
      "Counts of states are exact, and percentages are rounded: point at one to see its exact value. The "
      "terms are those of Klarner, Heinitz, Nee and Siebert, \"Basins of Attraction, Commitment Sets and "
      "Phenotypes of Boolean Networks\".");
  return section;
}

}  // namespace

void ReportSection::paragraph(std::string_view text) { html_ += html_element("p", text); }

void ReportSection::note(std::string_view text) {
  html_ += fmt::format("<p class=\"note\">{}</p>\n", xml_text(spelt(text, spelling_)));
}

void ReportSection::note_cut(std::size_t shown, std::size_t total, std::string_view things,
                             const std::string& question) {
  if (shown < total)
    note(fmt::format("The table has {} of the {} {}. {} gives more.", grouped(shown), grouped(total), things,
                     question));
}

void ReportSection::code(std::string_view text) { html_ += html_element("pre", text); }

void ReportSection::table(std::string_view title, const Table& table) {
  if (table.rows.empty()) return;
  const bool scrolls = table.rows.size() > kMostRowsAtOnce;
  html_ += html_element(
      "h3", scrolls ? fmt::format("{} ({} rows, which scroll)", title, table.rows.size()) : title);
  html_ += fmt::format("<div class=\"table{}\"><table><thead><tr>", scrolls ? " long" : "");
  for (std::size_t i = 0; i < table.header.size(); ++i) {
    html_ += fmt::format("<th{}><button><span>{}</span></button></th>", cell_class(table.rows[0].cells[i]),
                         xml_text(table.header[i]));
  }
  html_ += "</tr></thead><tbody>\n";
  for (const Table::Row& row : table.rows) {
    html_ += row.key.empty() ? "<tr>" : fmt::format(R"(<tr data-key="{}" tabindex="0">)", xml_text(row.key));
    if (!row.key.empty()) keys_.insert(row.key);
    for (const Cell& cell : row.cells) html_ += cell_html(cell);
    html_ += "</tr>\n";
  }
  html_ += "</tbody></table></div>\n";
}

void ReportSection::figure(const Figure& figure) {
  html_ += "<figure><figcaption>" + html_element("h3", figure.heading.title) +
           html_element("p", figure.heading.caption) + "</figcaption><div class=\"picture\">" +
           inline_svg(figure) + "</div></figure>\n";
  keys_.insert(figure.keys.begin(), figure.keys.end());
}

std::string report_html(const Report& report) {
  std::string links;
  std::string sections;
  std::size_t number = 0;
  const auto add = [&](const ReportSection& section) {
    links += fmt::format("<a href=\"#section-{}\">{}</a>\n", ++number, xml_text(section.title()));
    sections += fmt::format("<section id=\"section-{}\">{}{}</section>\n", number,
                            html_element("h2", section.title()), section.html());
  };
  std::ranges::for_each(report.sections, add);
  add(provenance_section(report));

  std::string html =
      "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'; "
      "script-src 'unsafe-inline'; img-src data:\">\n<link rel=\"icon\" href=\"data:,\">\n";
  html += fmt::format("{}<style>\n{}</style></head>\n<body><header>{}", html_element("title", report.title),
                      kReportStyle, html_element("h1", report.title));
  for (const std::string& paragraph : report.summary) html += html_element("p", paragraph);
  html += "</header>\n<nav>" + links + "</nav>\n<main>\n" + sections + "</main>\n";
  html += "<aside id=\"cards\" aria-live=\"polite\" hidden><button id=\"close\">Close</button>\n";
  for (const ReportCard& card : report.cards) html += card_html(card);
  return html + fmt::format("</aside>\n<script>\n{}</script></body></html>\n", kReportScript);
}

}  // namespace catchment
