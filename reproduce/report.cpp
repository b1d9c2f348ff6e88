#include <canal/reproduce/report.hpp>

#include <canal/core/detail/parallel.hpp>
#include <canal/core/error.hpp>
#include <canal/io/detail/json_writer.hpp>
#include <canal/io/detail/write/formats.hpp>

#include <fmt/format.h>

#include <sstream>

namespace canal::reproduce {
namespace {

constexpr std::array outcomes{Outcome::confirmed, Outcome::corrected, Outcome::not_determined,
                              Outcome::mismatch};

const std::string& name_of(Source source) { return source_names()[static_cast<int>(source)]; }

/// Puts 4.7 before 4.10.
std::pair<Source, std::vector<long>> rank(const Example& example) {
  std::vector<long> parts(1);
  for (const char c : example.number) {
    if (c == '.') parts.push_back(0);
    if (c != '.') parts.back() = 100 * parts.back() + (c - '0');
  }
  return {example.source, parts};
}

std::string totals(const Report& report) {
  std::string text = fmt::format("{} examples:", report.size());
  for (const Outcome outcome : outcomes) {
    if (const std::size_t n = count(report, outcome)) text += fmt::format(" {} {},", n, to_string(outcome));
  }
  text.pop_back();
  return text;
}

/// Calls heading() at each new source, and then body() for each of its entries.
template <class Heading, class Body>
void by_source(const Report& report, const Heading& heading, const Body& body) {
  std::optional<Source> last;
  for (const Entry& entry : report) {
    if (std::exchange(last, entry.example.source) != entry.example.source) heading(citation(*last));
    body(entry);
  }
}

std::string shortened(const std::string& text, std::size_t most) {
  return text.empty() ? "-" : text.size() <= most ? text : text.substr(0, most - 3) + "...";
}

std::string escaped(const std::string& text) {
  std::string result;
  for (const char c : text)
    result += c == '<' ? "&lt;" : c == '&' ? "&amp;" : c == '"' ? "&quot;" : std::string(1, c);
  return result;
}

std::string image_of(const Entry& entry) {
  std::ostringstream png;
  write(png, Format::png, entry.sheet.picture(), {.pixels = {560, 420}, .budget = entry.sheet.budget()});
  return fmt::format("<img alt=\"{}\" src=\"data:image/png;base64,{}\">\n", escaped(entry.example.title),
                     detail::base64(png.str()));
}

constexpr std::string_view page_head = R"(<!doctype html>
<html lang="en"><meta charset="utf-8"><title>The examples of the five sources</title>
<style>
body { font: 15px/1.4 sans-serif; max-width: 70em; margin: 2em auto; padding: 0 1em }
table { border-collapse: collapse; width: 100%; table-layout: fixed }
th, td { border-bottom: 1px solid #ddd; padding: .3em .5em; text-align: left; vertical-align: top }
td code { display: block; max-height: 7em; overflow: auto; overflow-wrap: anywhere }
.corrected { background: #fff5dc } .MISMATCH { background: #fdd }
</style>
<h1>The examples of the five sources</h1>
)";

}  // namespace

std::vector<Example> select(std::optional<Source> source, const std::vector<std::string>& numbers) {
  std::vector<Example> chosen = examples();
  std::erase_if(chosen, [&](const Example& example) { return source && example.source != *source; });
  const auto matches = [](const Example& example, const std::string& number) {
    return (example.number + '.').starts_with(number + '.');
  };
  for (const std::string& number : numbers) {
    if (std::ranges::none_of(chosen, [&](const Example& example) { return matches(example, number); })) {
      throw InputError("there is no example " + number + " (see --list)");
    }
  }
  std::erase_if(chosen, [&](const Example& example) {
    return !numbers.empty() &&
           std::ranges::none_of(numbers, [&](const auto& number) { return matches(example, number); });
  });
  std::ranges::sort(chosen, [](const Example& a, const Example& b) {
    return std::pair(rank(a), a.title) < std::pair(rank(b), b.title);
  });
  return chosen;
}

Report run(const std::vector<Example>& chosen, const Budget& budget) {
  Budget each = detail::quietly(budget);
  each.jobs = 1;
  Report report;
  for (const Example& example : chosen) report.push_back({example, Sheet(each)});
  detail::parallel_for(report.size(), budget, [&](std::size_t i) {
    try {
      report[i].example.run(report[i].sheet);
    } catch (const InputError& error) {
      report[i].sheet.confirm("the computation", "succeeds", std::string(error.what()));
    }
  });
  return report;
}

std::size_t count(const Report& report, Outcome outcome) {
  std::size_t n = 0;
  for (const Entry& entry : report) n += std::ranges::count(entry.sheet.rows(), outcome, &Row::outcome);
  return n;
}

void write_list(std::ostream& out, const std::vector<Example>& chosen) {
  for (const Example& example : chosen)
    out << fmt::format("{:10} {:6} {}\n", name_of(example.source), example.number, example.title);
}

void write_table(std::ostream& out, const Report& report) {
  const auto line = [&](const std::string& quantity, const std::string& printed, const std::string& computed,
                        const std::string& verdict) {
    out << fmt::format("  {:40} {:28} {:28} {}\n", quantity, shortened(printed, 28), shortened(computed, 28),
                       verdict);
  };
  by_source(
      report,
      [&](const std::string& heading) {
        out << heading << "\n\n";
        line("", "printed", "computed", "verdict");
      },
      [&](const Entry& entry) {
        out << entry.example.number << "  " << entry.example.title << '\n';
        for (const Row& row : entry.sheet.rows()) {
          line(row.quantity, row.printed, row.computed, to_string(row.outcome));
          if (row.outcome != Outcome::mismatch) continue;
          out << "    expected " << (row.expected.empty() ? row.printed : row.expected) << "\n    computed "
              << row.computed << '\n';
        }
        out << '\n';
      });
  out << totals(report) << '\n';
}

void write_json(std::ostream& out, const Report& report) {
  detail::JsonWriter json(out);
  const auto write_row = [&](const Row& row) {
    json.field("quantity", row.quantity);
    if (!row.printed.empty()) json.field("printed", row.printed);
    if (!row.expected.empty()) json.field("expected", row.expected);
    json.field("computed", row.computed);
    json.field("verdict", row.outcome == Outcome::mismatch ? "mismatch" : to_string(row.outcome));
  };
  const auto write_entry = [&](const Entry& entry) {
    json.field("source", name_of(entry.example.source));
    json.field("citation", citation(entry.example.source));
    json.field("example", entry.example.number);
    json.field("title", entry.example.title);
    json.key("rows").array([&] {
      for (const Row& row : entry.sheet.rows()) json.object([&] { write_row(row); });
    });
  };
  json.object([&] {
    json.field("mismatches", count(report, Outcome::mismatch));
    json.key("examples").array([&] {
      for (const Entry& entry : report) json.object([&] { write_entry(entry); });
    });
  });
}

void write_html(std::ostream& out, const Report& report) {
  out << page_head << "<p>" << totals(report) << ".</p>\n";
  by_source(
      report, [&](const std::string& heading) { out << "<h2>" << escaped(heading) << "</h2>\n"; },
      [&](const Entry& entry) {
        out << "<h3>" << entry.example.number << ": " << escaped(entry.example.title) << "</h3>\n";
        if (entry.sheet.picture) out << image_of(entry);
        out << "<table><tr><th>Quantity<th>Printed<th>Computed<th style=\"width: 8em\">Verdict\n";
        for (const Row& row : entry.sheet.rows()) {
          out << fmt::format("<tr class=\"{0}\"><td>{1}<td><code>{2}</code><td><code>{3}</code><td>{0}\n",
                             to_string(row.outcome), escaped(row.quantity), escaped(row.printed),
                             escaped(row.computed));
        }
        out << "</table>\n";
      });
  out << "</html>\n";
}

}  // namespace canal::reproduce
