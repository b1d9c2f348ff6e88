#pragma once
// An example of one of the five sources: what is printed there, beside what the library computes now.

#include <canal/algebra/multi_rational_function.hpp>
#include <canal/surfaces/solid/scene.hpp>

namespace canal::reproduce {

enum class Source { canal, laguerre, pipes, thesis, envelopes };

/// A computed value, which can be compared with a printed one.
class Value {
 public:
  /// Decimals, as in "0.4216" or "(2.918, 3.055)", agree to one unit in their last place, and "< 2.1e-4" and
  /// "inf" as they say. Any other constant, such as "2" or "sqrt(5)/2", agrees to 1e-12.
  Value(std::vector<double> numbers);
  Value(double x) : Value(std::vector{x}) {}
  Value(const Vec3<double>& p) : Value(std::vector{p.x, p.y, p.z}) {}
  /// The same, but each number agrees to `tolerance`.
  static Value within(double tolerance, std::vector<double> numbers);

  /// Exact values agree if they are equal. Curves and functions are in t, and surfaces in t and u.
  Value(std::vector<MultiRationalFunction> functions, const VariableNames& names);
  Value(const MultiRationalFunction& f, const VariableNames& names = {"t", "u"})
      : Value(std::vector{f}, names) {}
  Value(const Vec3<MultiRationalFunction>& x, const VariableNames& names = {"t", "u"})
      : Value(std::vector{x.x, x.y, x.z}, names) {}
  Value(const MultiPolynomial& p, const VariableNames& names = {"x", "y", "z"})
      : Value(MultiRationalFunction(p), names) {}
  Value(const RationalFunction& f) : Value(MultiRationalFunction::in_variable(f, 0)) {}
  Value(const Polynomial& p) : Value(RationalFunction(p)) {}
  Value(const Curve& c);
  Value(const Point& p) : Value(Curve{p.x, p.y, p.z}) {}
  Value(const Algebraic& x) : Value(RationalFunction(x)) {}
  Value(const Rational& x) : Value(RationalFunction(x)) {}
  /// A count, or "yes" or "no".
  template <std::integral T>
  Value(T n) : Value(std::same_as<T, bool> ? std::string(n ? "yes" : "no") : std::to_string(n)) {}
  /// Words agree if they are the same.
  Value(const std::string& words);

  const std::string& text() const { return text_; }
  bool agrees_with(const std::string& printed) const { return agrees_(printed); }

 private:
  std::string text_;
  std::function<bool(const std::string&)> agrees_;
};

enum class Outcome { confirmed, corrected, not_determined, mismatch };

struct Row {
  std::string quantity;
  std::string printed;   ///< empty if the source gives no value
  std::string expected;  ///< the corrected or reference value; empty if that is the printed one
  std::string computed;
  Outcome outcome;
};

/// The rows of one example. Each is a mismatch unless the computed value is as stated here.
class Sheet {
 public:
  explicit Sheet(Budget budget) : budget_(std::move(budget)) {}

  /// The value agrees with the printed one.
  void confirm(const std::string& quantity, const std::string& printed, const Value& computed);
  /// It agrees with `right`, and not with the printed one.
  void correct(const std::string& quantity, const std::string& printed, const std::string& right,
               const Value& computed);
  /// The printed data do not determine it. It agrees with a reference value that was found independently.
  void reference(const std::string& quantity, const std::string& value, const Value& computed,
                 const std::string& printed = "");

  const Budget& budget() const { return budget_; }
  const std::vector<Row>& rows() const { return rows_; }

  /// Called only for a report with pictures, after the example has returned: capture by value.
  std::function<Scene()> picture{};

 private:
  Budget budget_;
  std::vector<Row> rows_;
};

struct Example {
  Source source;
  std::string number;  ///< as in the source, such as "4.14"
  std::string title;
  void (*run)(Sheet&);
};

/// A file of examples defines one of these, at namespace scope.
struct Registration {
  Registration(std::initializer_list<Example> some);
};

std::vector<Example>& examples();

/// The names of the sources on the command line, in the order of Source.
const std::vector<std::string>& source_names();
std::string citation(Source source);
std::string to_string(Outcome outcome);

}  // namespace canal::reproduce
