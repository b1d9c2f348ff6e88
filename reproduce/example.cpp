#include <canal/reproduce/example.hpp>

#include <canal/algebra/expression.hpp>
#include <canal/core/error.hpp>

#include <fmt/format.h>

namespace canal::reproduce {
namespace {

std::string listed(const std::vector<std::string>& items) {
  return items.size() == 1 ? items[0] : fmt::format("({})", fmt::join(items, ", "));
}

/// The items of "(a, b)", or the text itself.
std::vector<std::string> items_of(const std::string& text) {
  if (text.find(',') == std::string::npos) return {text};
  std::vector<std::string> items(1);
  for (const char c : text.front() == '(' ? text.substr(1, text.size() - 2) : text) {
    if (c == ',') items.emplace_back();
    if (c != ',' && c != ' ') items.back() += c;
  }
  return items;
}

/// One unit in the last place of a decimal such as "2.10e-4".
std::optional<double> last_place(const std::string& text) {
  const std::size_t point = text.find('.'), end = std::min(text.find('e'), text.size());
  if (point == std::string::npos || text.find_first_not_of("0123456789.e+-") != std::string::npos)
    return std::nullopt;
  const int exponent = end < text.size() ? std::stoi(text.substr(end + 1)) : 0;
  return std::pow(10.0, exponent - static_cast<int>(end - point - 1));
}

bool agrees(double x, const std::string& printed, std::optional<double> tolerance) {
  if (printed == "inf") return x == HUGE_VAL;
  if (printed.starts_with('<')) return x < to_double(parse_constant(printed.substr(1)));
  const double value = to_double(parse_constant(printed));
  return std::abs(x - value) <=
         tolerance.value_or(last_place(printed).value_or(1e-12 * std::max(1.0, std::abs(value))));
}

bool agree(const std::vector<double>& numbers, const std::string& printed, std::optional<double> tolerance) {
  return std::ranges::equal(numbers, items_of(printed),
                            [&](double x, const std::string& item) { return agrees(x, item, tolerance); });
}

}  // namespace

Value::Value(std::vector<double> numbers) {
  std::vector<std::string> items;
  items.reserve(numbers.size());
  for (const double x : numbers) items.push_back(fmt::format("{:.12g}", x));
  text_ = listed(items);
  agrees_ = [numbers = std::move(numbers)](const std::string& printed) { return agree(numbers, printed, {}); };
}

Value Value::within(double tolerance, std::vector<double> numbers) {
  Value value(numbers);
  value.agrees_ = [numbers = std::move(numbers), tolerance](const std::string& printed) {
    return agree(numbers, printed, tolerance);
  };
  return value;
}

Value::Value(std::vector<MultiRationalFunction> functions, const VariableNames& names) {
  std::vector<std::string> items;
  items.reserve(functions.size());
  for (const MultiRationalFunction& f : functions) items.push_back(canal::to_string(f, names));
  text_ = listed(items);
  agrees_ = [functions = std::move(functions), names](const std::string& printed) {
    return functions == MultiRationalFunction::parse_tuple(printed, names);
  };
}

Value::Value(const Curve& c)
    : Value(c.map([](const RationalFunction& f) { return MultiRationalFunction::in_variable(f, 0); })) {}

Value::Value(const std::string& words)
    : text_(words), agrees_([words](const std::string& printed) { return printed == words; }) {}

void Sheet::confirm(const std::string& quantity, const std::string& printed, const Value& computed) {
  budget_.check();
  rows_.push_back({quantity, printed, "", computed.text(),
                   computed.agrees_with(printed) ? Outcome::confirmed : Outcome::mismatch});
}

void Sheet::correct(const std::string& quantity, const std::string& printed, const std::string& right,
                    const Value& computed) {
  budget_.check();
  const bool holds = computed.agrees_with(right) && !computed.agrees_with(printed);
  rows_.push_back({quantity, printed, right, computed.text(), holds ? Outcome::corrected : Outcome::mismatch});
}

void Sheet::reference(const std::string& quantity, const std::string& value, const Value& computed,
                      const std::string& printed) {
  budget_.check();
  rows_.push_back({quantity, printed, value, computed.text(),
                   computed.agrees_with(value) ? Outcome::not_determined : Outcome::mismatch});
}

std::vector<Example>& examples() {
  static std::vector<Example> all;
  return all;
}

Registration::Registration(std::initializer_list<Example> some) { examples().insert(examples().end(), some); }

const std::vector<std::string>& source_names() {
  static const std::vector<std::string> names{"canal", "laguerre", "pipes", "thesis", "envelopes"};
  return names;
}

std::string citation(Source source) {
  constexpr std::array citations{
      "M. Peternell, H. Pottmann: Computing rational parametrizations of canal surfaces. J. Symbolic "
      "Computation 23 (1997)",
      "M. Peternell, H. Pottmann: A Laguerre geometric approach to rational offsets. CAGD 15 (1998)",
      "T. Maekawa, N. M. Patrikalakis, T. Sakkalis, G. Yu: Analysis and applications of pipe surfaces. CAGD 15 "
      "(1998)",
      "M. Bizzarri: Blending by rational canal and ringed surfaces. Doctoral thesis, Plzeň (2014)",
      "M. Bizzarri, M. Lávička, J. Kosinka: Medial axis transforms yielding rational envelopes. CAGD (2016)"};
  return citations.at(static_cast<int>(source));
}

std::string to_string(Outcome outcome) {
  return std::array{"confirmed", "corrected", "not determined", "MISMATCH"}.at(static_cast<int>(outcome));
}

}  // namespace canal::reproduce
