#include "print_option.hpp"

namespace canal::cli {

Options print_options() {
  return {{"--print", "SYNTAX", "Print the formulas for sympy, maple, mathematica or latex"}};
}

Syntax read_syntax(const Arguments& arguments) {
  if (!arguments.has("--print")) return Syntax::plain;
  const std::string name = arguments.choice("--print", {"sympy", "maple", "mathematica", "latex"});
  return name == "sympy"         ? Syntax::sympy
         : name == "maple"       ? Syntax::maple
         : name == "mathematica" ? Syntax::mathematica
                                 : Syntax::latex;
}

void write_formulas(detail::JsonWriter& json, const Formulas& formulas, Syntax syntax) {
  if (syntax != Syntax::plain) json.field("formulas", formulas.text(syntax));
}

}  // namespace canal::cli
