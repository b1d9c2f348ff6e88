#include <canal/io/detail/readers/table.hpp>

#include <canal/core/error.hpp>
#include <canal/io/detail/readers/sketch.hpp>
#include <canal/io/detail/readers/text.hpp>

#include <fmt/core.h>

namespace canal::detail {
namespace {

constexpr auto npos = std::string_view::npos;
constexpr std::string_view digits = "0123456789";

/// A cell that looks like a number, in parts: -1.234,5e3 mm is "-", "1.234,5", "e3" and mm.
struct Numeral {
  std::string sign, mantissa, exponent;
  std::optional<Unit> unit;
  char decimal = 0, group = 0;  ///< equal if the one sign could be either, as in 1,234
};

void replace_all(std::string& text, std::string_view from, std::string_view to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != npos; at += to.size())
    text.replace(at, from.size(), to);
}

/// Does the sign part the digits into thousands?
bool is_grouped(std::string_view whole, char sign) {
  if (whole.size() < 5 || whole.size() % 4 == 0 || whole[0] == '0') return false;
  for (std::size_t i = 0; i < whole.size(); ++i) {
    if ((whole.size() - i) % 4 == 0 ? whole[i] != sign : digits.find(whole[i]) == npos) return false;
  }
  return true;
}

/// Works out which sign is which. False if they make no number.
bool find_signs(Numeral& numeral) {
  const std::string_view text = numeral.mantissa;
  const std::size_t first = text.find_first_not_of(digits), last = text.find_last_not_of(digits);
  if (text.find_first_of(digits) == npos || text.ends_with(',')) return false;
  if (first == npos) return true;
  const bool may_be_decimal = text[last] == '.' || text[last] == ',';
  if (may_be_decimal && (first == last || text[first] != text[last])) numeral.decimal = text[last];
  const bool two_kinds = numeral.decimal && first != last;
  if (numeral.exponent.empty() && is_grouped(text.substr(0, two_kinds ? last : npos), text[first]))
    numeral.group = text[first];
  return numeral.group || (may_be_decimal && first == last);
}

std::optional<Numeral> to_numeral(std::string_view cell) {
  Numeral numeral;
  const auto take = [&](std::size_t count) {
    const std::string_view part = cell.substr(0, count);
    cell.remove_prefix(part.size());
    return part;
  };
  if (cell.starts_with('-') || cell.starts_with('+')) numeral.sign = take(1);
  numeral.mantissa = stripped(take(cell.find_first_not_of("0123456789.,' ")));
  if (cell.size() > 1 && std::string_view("eEdD").find(cell[0]) != npos && cell.find_first_of(digits) < 3) {
    numeral.exponent = take(cell.find_first_not_of("0123456789+-", 1));
    numeral.exponent[0] = 'e';
  }
  if (!find_signs(numeral)) return std::nullopt;
  if (!cell.empty() && !(numeral.unit = unit_named(lower_case(stripped(cell))))) return std::nullopt;
  return numeral;
}

/// With a space for a separator, any run of white space is one.
std::vector<std::string> split_cells(std::string_view line, char separator) {
  std::vector<std::string> cells(1);
  char closing = 0;  // of the quotes, or of the brackets round a unit
  for (const char c : line) {
    const bool parts = c == separator || (separator == ' ' && c == '\t');
    if (c == '"' && (!closing || closing == '"')) {
      closing = closing ? 0 : c;
    } else if (parts && !closing) {
      if (separator != ' ' || !cells.back().empty()) cells.emplace_back();
    } else if (separator == ' ' && (c == '(' || c == '[') && cells.back().empty() && cells.size() > 1) {
      cells.pop_back();
      cells.back() += c;
    } else {
      cells.back() += c;
    }
  }
  for (std::string& cell : cells) {
    std::string_view text = stripped(cell);
    if (text.starts_with('=') || text.starts_with('\''))
      text.remove_prefix(1);  // a spreadsheet's marks for text
    if (text.ends_with('\'')) text.remove_suffix(1);
    cell = std::string(text);
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

struct TableLine {
  std::size_t number;
  bool is_comment;
  std::string text;
};

TableLine cleaned(std::size_t number, std::string_view raw) {
  const std::string_view content = stripped(raw);
  // A spreadsheet's error, such as #N/A or #DIV/0!, is a bad cell and not a comment.
  const std::string_view first = content.substr(0, content.find_first_of(",;\t| "));
  const bool is_error =
      first == "#N/A" || (first.size() > 4 && (first.ends_with('!') || first.ends_with('?')) &&
                          first.find_first_of("abcdefghijklmnopqrstuvwxyz") == npos &&
                          content.find_first_of(digits, first.size()) != npos);
  if ((content.find_first_of("#%!`") == 0 && !is_error) || content.starts_with("//")) {
    return {number, true,
            std::string(content.substr(std::min(content.find_first_not_of("#%!/ \t"), content.size())))};
  }
  std::string text(raw);
  if (!content.empty() && std::string_view("([{").find(content[0]) != npos) {  // a tuple, as programs print one
    std::erase_if(text, [](char c) { return std::string_view("()[]{}").find(c) != npos; });
  }
  if (text.find_first_of(digits) < text.find('#'))
    text.erase(std::min({text.find('#'), text.find("//"), text.size()}));
  for (const char* minus : {"\u2212", "\u2013"}) replace_all(text, minus, "-");
  for (const char* space : {"\u00a0", "\u202f", "\u2009"}) replace_all(text, space, " ");
  replace_all(text, "\u2019", "'");
  return {number, false, std::move(text)};
}

/// The first one that finds the largest share of numbers, in lines from all over the file.
char best_separator(const std::vector<TableLine>& lines) {
  std::pair<long, char> best{0, ','};
  for (const char separator : {'\t', ';', '|', ',', ' '}) {
    long score = 0;
    for (std::size_t i = 0; i < lines.size(); i += 1 + i / 50) {
      if (lines[i].is_comment) continue;
      long numbers = 0, others = 0;
      for (const std::string& cell : split_cells(lines[i].text, separator)) {
        const bool straddles =
            separator == ',' && cell.find(' ') < cell.find_last_of(digits);  // as in 100,5 200,5
        if (!cell.empty()) ++(to_numeral(cell) && !straddles ? numbers : others);
      }
      if (numbers > 1) score += 100 * numbers / (numbers + others);
    }
    if (score > best.first) best = {score, separator};
  }
  return best.second;
}

}  // namespace

void TableRow::fail(const std::string& message) const {
  throw InputError(fmt::format("line {}: {}", line, message));
}

Table::Table(std::string_view text) {
  std::vector<TableLine> lines;
  std::size_t number = 0;
  for (const std::string_view line : split_lines(text)) {
    ++number;
    if (!stripped(line).empty()) lines.push_back(cleaned(number, line));
  }
  separator_ = best_separator(lines);
  for (const TableLine& line : lines) {
    TableRow row{line.number, line.is_comment, split_cells(line.text, separator_), {}};
    for (const std::string& cell : row.cells) {
      const auto numeral = to_numeral(cell);
      row.shape += numeral ? 'n' : cell.empty() ? '-' : 't';
      if (!numeral || line.is_comment || numeral->decimal == numeral->group) continue;
      decimal_signs_.insert(numeral->decimal);
      group_signs_.insert(numeral->group);
    }
    if (!row.cells.empty()) rows_.push_back(std::move(row));
  }
}

Rational Table::number(const TableRow& row, std::size_t column) {
  if (column >= row.cells.size() || row.cells[column].empty())
    row.fail(fmt::format("column {} is empty", column + 1));
  auto numeral = to_numeral(row.cells[column]);
  if (!numeral) row.fail(quoted_text(row.cells[column]) + " is not a number");
  if (numeral->unit) use_unit(*numeral->unit, row);
  if (const char sign = numeral->group; sign && sign == numeral->decimal) {
    const bool customary = sign == '.' || separator_ == ';' || separator_ == ' ';
    const bool is_decimal =
        decimal_signs_.contains(sign) || (customary && !decimal_signs_.contains(sign == '.' ? ',' : '.'));
    if (is_decimal == group_signs_.contains(sign)) {
      row.fail(
          fmt::format("the '{}' in {} could mark decimals or thousands; write the numbers with a decimal point "
                      "and no other sign",
                      sign, quoted_text(row.cells[column])));
    }
    (is_decimal ? numeral->group : numeral->decimal) = 0;
  }
  std::erase(numeral->mantissa, numeral->group);
  std::ranges::replace(numeral->mantissa, numeral->decimal, '.');
  try {
    return to_number(numeral->sign + numeral->mantissa + numeral->exponent);
  } catch (const InputError& error) {
    row.fail(error.what());
  }
}

void Table::use_unit(const Unit& unit, const TableRow& row) {
  if (unit_ && unit_->name != unit.name)
    row.fail("the file mixes the units " + unit_->name + " and " + unit.name);
  unit_ = unit;
}

}  // namespace canal::detail
