#include <canal/io/detail/notation.hpp>

#include <canal/algebra/detail/tokens.hpp>
#include <canal/algebra/roots.hpp>
#include <canal/core/detail/flint.hpp>
#include <canal/core/error.hpp>

#include <fmt/format.h>

namespace canal::detail {
namespace {

using Kind = Token::Kind;

bool is_listed(const std::string& name, std::string_view list) {
  return list.find(fmt::format(" {} ", name)) != std::string_view::npos;
}

std::string latex_name(const std::string& name) {
  const std::size_t length = name.find_last_not_of("0123456789") + 1;
  std::string letters = name.substr(0, length);
  if (is_listed(letters,
                " alpha beta gamma delta zeta eta theta kappa lambda mu nu xi rho sigma tau phi psi omega ")) {
    letters.insert(0, 1, '\\');
  } else if (length > 1) {
    letters = fmt::format("\\mathrm{{{}}}", letters);
  }
  return length == name.size() ? letters : fmt::format("{}_{{{}}}", letters, name.substr(length));
}

/// In brackets, if an operator in `loose` occurs outside all brackets.
std::string grouped(const std::string& text, std::string_view loose) {
  long depth = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '(' || text[i] == '[') ++depth;
    if (text[i] == ')' || text[i] == ']') --depth;
    if (text.compare(i, 2, "**") == 0) {
      ++i;
    } else if (depth == 0 && loose.find(text[i]) != std::string_view::npos) {
      return fmt::format("({})", text);
    }
  }
  return text;
}

/// How many real roots of the squarefree p come before its only root in the interval.
long root_index(const Polynomial& p, const Interval& isolating) {
  long before = 0, inside = 0;
  for (RealRoot& root : real_roots(p)) {
    if (root.compare(isolating.lower) < 0) {
      ++before;
    } else if (root.compare(isolating.upper) <= 0) {
      ++inside;
    }
  }
  if (inside != 1) throw InputError(to_string(isolating) + " does not hold exactly one root");
  return before;
}

}  // namespace

std::string Notation::name(const std::string& name) const {
  if (syntax_ == Syntax::latex) return latex_name(name);
  const std::string_view reserved =
      syntax_ == Syntax::sympy
          ? " Add CRootOf Float Integer Matrix Rational as if in is lambda or sqrt symbols "
      : syntax_ == Syntax::maple ? " D I O Pi by degree do factor fi gamma if in normal od or root sqrt to "
      : syntax_ == Syntax::mathematica ? " C D E I K N O Pi Root Sqrt "
                                       : "";
  return is_listed(name, reserved) ? name + "0" : name;
}

std::string Notation::number(std::string_view text) const {
  const std::size_t exponent = text.find('e');
  if (syntax_ == Syntax::sympy) {
    if (text.find_first_of(".e") != std::string_view::npos) return fmt::format("Float(\"{}\")", text);
    if (text.size() < 4000) return std::string(text);
    // Python refuses longer literals in decimal.
    return fmt::format("0x{}", take_string(fmpz_get_str(nullptr, 16, raw(Rational::parse(text).numerator()))));
  }
  if (exponent == std::string_view::npos || syntax_ == Syntax::plain || syntax_ == Syntax::maple) {
    return std::string(text);
  }
  const std::string_view digits = text.substr(0, exponent),
                         power = text.substr(exponent + (text[exponent + 1] == '+' ? 2 : 1));
  return syntax_ == Syntax::latex ? fmt::format("{} \\cdot 10^{{{}}}", digits, power)
                                  : fmt::format("{}*^{}", digits, power);
}

std::string Notation::expression(std::string_view plain) const {
  if (syntax_ == Syntax::plain) return std::string(plain);
  const bool latex = syntax_ == Syntax::latex, sympy = syntax_ == Syntax::sympy;
  const std::vector<Token> tokens = tokenize(plain);
  std::string out;
  std::vector<std::string_view> closers;
  for (std::size_t i = 0; tokens[i].kind != Kind::end; ++i) {
    const std::string_view text = tokens[i].text;
    if (tokens[i].kind == Kind::number && tokens[i + 1].text == "/") {
      const std::string above = number(text), below = number(tokens[i += 2].text);
      out += sympy ? fmt::format("Rational({}, {})", above, below) : quotient(above, below);
    } else if (tokens[i].kind == Kind::number) {
      out += number(text);
    } else if (text == "sqrt") {
      const std::string root = square_root("");
      out += root.substr(0, root.size() - 1);
      closers.emplace_back(latex ? "}" : syntax_ == Syntax::mathematica ? "]" : ")");
      ++i;
    } else if (tokens[i].kind == Kind::name) {
      out += name(std::string(text));
    } else if (text == "(") {
      out += latex ? "\\left(" : "(";
      closers.emplace_back(latex ? "\\right)" : ")");
    } else if (text == ")") {
      out += closers.back();
      closers.pop_back();
    } else if (text == "^") {
      const std::string_view power = tokens[++i].text;
      out += latex ? fmt::format("^{{{}}}", power) : fmt::format("{}{}", sympy ? "**" : "^", power);
    } else if (text == "*") {
      out += latex ? " " : "*";
    } else {  // a sign
      out += i == 0 || tokens[i - 1].text == "(" ? std::string(text) : fmt::format(" {} ", text);
    }
  }
  return out;
}

std::string Notation::sum(const std::vector<std::string>& terms) const {
  // Python's compiler recurses once for each + sign.
  const bool as_list = syntax_ == Syntax::sympy && terms.size() > 200;
  std::string out;
  for (const std::string& plain : terms) {
    const bool subtract = !as_list && !out.empty() && plain.front() == '-';
    if (!out.empty()) out += as_list ? ", " : subtract ? " - " : " + ";
    out += expression(std::string_view(plain).substr(subtract ? 1 : 0));
  }
  if (out.empty()) out = std::to_string(0);
  if (as_list) return fmt::format("Add({})", out);
  // Python's own integers would divide in floating point.
  const bool is_integer =
      terms.empty() || (terms.size() == 1 && terms[0].find_first_not_of("-0123456789") == std::string::npos);
  return syntax_ == Syntax::sympy && is_integer ? fmt::format("Integer({})", out) : out;
}

std::string Notation::quotient(const std::string& above, const std::string& below) const {
  if (syntax_ == Syntax::latex) return fmt::format("\\frac{{{}}}{{{}}}", above, below);
  return fmt::format("{}/{}", grouped(above, " "), grouped(below, " */-"));
}

std::string Notation::square_root(const std::string& square) const {
  return syntax_ == Syntax::latex         ? fmt::format("\\sqrt{{{}}}", square)
         : syntax_ == Syntax::mathematica ? fmt::format("Sqrt[{}]", square)
                                          : fmt::format("sqrt({})", square);
}

std::string Notation::vector(const std::vector<std::string>& entries) const {
  const std::string list = fmt::format("{}", fmt::join(entries, syntax_ == Syntax::latex ? " \\\\ " : ", "));
  switch (syntax_) {
    case Syntax::sympy:
      return fmt::format("Matrix([{}])", list);
    case Syntax::maple:
      return fmt::format("Vector([{}])", list);
    case Syntax::mathematica:
      return fmt::format("{{{}}}", list);
    case Syntax::latex:
      return fmt::format("\\begin{{pmatrix}} {} \\end{{pmatrix}}", list);
    case Syntax::plain:
      break;
  }
  return fmt::format("({})", list);
}

std::string Notation::preamble(const VariableNames& variables) const {
  if (syntax_ != Syntax::sympy) return "";
  std::string out = "from sympy import Add, CRootOf, Float, Integer, Matrix, Rational, sqrt, symbols\n";
  VariableNames names;
  for (const std::string& variable : variables) names.push_back(name(variable));
  if (names.empty()) return out;
  return fmt::format("{}{} = symbols(\"{}\", real=True)\n", out, fmt::join(names, ", "), fmt::join(names, " "));
}

std::string Notation::comment(const std::string& line) const {
  std::string text = line;
  std::ranges::replace_if(
      text, [](char c) { return c == '\n' || c == '\r'; }, ' ');
  if (syntax_ == Syntax::plain) return text + "\n";
  if (syntax_ != Syntax::mathematica) return fmt::format("{} {}\n", syntax_ == Syntax::latex ? '%' : '#', text);
  for (const char* mark : {"(*", "*)"}) {
    for (auto at = text.find(mark); at != std::string::npos; at = text.find(mark)) text.insert(at + 1, 1, ' ');
  }
  return fmt::format("(* {} *)\n", text);
}

std::string Notation::definition(const std::string& defined, const std::string& value) const {
  if (syntax_ == Syntax::latex) return fmt::format("\\[ {} = {} \\]\n", name(defined), value);
  if (syntax_ == Syntax::maple) return fmt::format("{} := {};\n", name(defined), value);
  return fmt::format("{} = {}{}\n", name(defined), value, syntax_ == Syntax::mathematica ? ";" : "");
}

std::string Notation::root_definition(const std::string& defined, const Polynomial& p,
                                      const Interval& isolating) const {
  const Polynomial squarefree = p / gcd(p, derivative(p));
  const long index = root_index(squarefree, isolating);
  const MultiPolynomial integral = primitive(MultiPolynomial(squarefree, 0));
  const std::string equation = expression(to_string(integral, {defined})),
                    lower = expression(to_string(isolating.lower)),
                    upper = expression(to_string(isolating.upper));
  switch (syntax_) {
    case Syntax::sympy:
      return definition(defined, fmt::format("CRootOf({}, {})", equation, index));
    case Syntax::maple:
      return definition(defined,
                        fmt::format("RootOf({}, {} .. {})", to_string(integral, {"_Z"}), lower, upper));
    case Syntax::mathematica:
      return definition(defined, fmt::format("Root[{} &, {}]", to_string(integral, {"#"}), index + 1));
    case Syntax::latex:
      return fmt::format("\\[ {} = 0, \\quad {} \\le {} \\le {} \\]\n", equation, lower, name(defined), upper);
    case Syntax::plain:
      break;
  }
  return definition(defined, fmt::format("root({}, {}, {})", to_string(integral, {"x"}), lower, upper));
}

}  // namespace canal::detail
