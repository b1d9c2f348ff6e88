#include "support/sympy.hpp"
#include "support/test.hpp"

#include <canal/io/formula.hpp>

namespace canal::test {
namespace {

MultiRationalFunction in_t_u(std::string_view text) { return MultiRationalFunction::parse(text, {"t", "u"}); }

Formulas sample() {
  Formulas formulas({"t", "u", "beta"});
  formulas.comment("a sample");
  formulas.define_root("beta", Polynomial::parse("t^3 - 3t + 1"), {0, 1});
  formulas.add("N", in_t_u("t^10/2 - sqrt(1/3) u - 1"));
  formulas.add("x1", std::vector{in_t_u("-t/(2 (u^2 + 1)^2)"), in_t_u("1/(t u)")});
  formulas.add_square_root("r", in_t_u("t + 2"));
  return formulas;
}

TEST_CASE("each syntax has its own spelling") {
  CHECK(sample().text(Syntax::plain) == R"(a sample
beta = root(x^3 - 3*x + 1, 0, 1)
N = 1/2*t^10 - 1/3*sqrt(3)*u - 1
x1 = (-t/(2*(u^2 + 1)^2), 1/(t*u))
r = sqrt(t + 2)
)");
  CHECK(sample().text(Syntax::maple) == R"(# a sample
beta := RootOf(_Z^3 - 3*_Z + 1, 0 .. 1);
N := 1/2*t^10 - 1/3*sqrt(3)*u - 1;
x1 := Vector([-t/(2*(u^2 + 1)^2), 1/(t*u)]);
r := sqrt(t + 2);
)");
  CHECK(sample().text(Syntax::mathematica) == R"((* a sample *)
beta = Root[#^3 - 3*# + 1 &, 2];
N0 = 1/2*t^10 - 1/3*Sqrt[3]*u - 1;
x1 = {-t/(2*(u^2 + 1)^2), 1/(t*u)};
r = Sqrt[t + 2];
)");
  CHECK(sample().text(Syntax::latex) == R"(% a sample
\[ \beta^{3} - 3 \beta + 1 = 0, \quad 0 \le \beta \le 1 \]
\[ N = \frac{1}{2} t^{10} - \frac{1}{3} \sqrt{3} u - 1 \]
\[ x_{1} = \begin{pmatrix} \frac{-t}{2 \left(u^{2} + 1\right)^{2}} \\ \frac{1}{t u} \end{pmatrix} \]
\[ r = \sqrt{t + 2} \]
)");

  Formulas rounded({"t"});
  rounded.add_rounded("a", {{Ball(q("-1.5e-20"), 64), Ball(0), Ball(q("1/3"), 64)}}, 3);
  CHECK(rounded.text(Syntax::mathematica) == "a = 0.333*t^2 - 1.5*^-20;\n");
  CHECK(rounded.text(Syntax::latex) == "\\[ a = 0.333 t^{2} - 1.5 \\cdot 10^{-20} \\]\n");
}

TEST_CASE("the plain form reads back") {
  for (const char* text :
       {"0", "-3/2", "1 + sqrt(2)", "(1 + sqrt(2) t)/(3 t^2 u^3)", "-1/(t - sqrt(5))^2",
        "(t/3 - u)/(-t^2 (u - 1)^3 (t + u))", "sqrt(1 + sqrt(2)) t - sqrt(3)", "1/(t u)^2"}) {
    Formulas formulas({"t", "u"});
    formulas.add("f", in_t_u(text));
    CHECK(in_t_u(formulas.text(Syntax::plain).substr(4)) == in_t_u(text));
  }
}

TEST_CASE("SymPy reads exact numbers, roots, long sums and long integers") {
  Formulas formulas = sample();
  const Algebraic cube_root = Algebraic::root({-2, 0, 0, 1}, {1, 2});
  formulas.add("c", (cube_root * cube_root + 1) * RationalFunction::variable());
  formulas.add("lambda", Algebraic(1));
  formulas.add("many", in_t_u("(t - u + 1)^20"));
  formulas.add("large", in_t_u("10^5000 t"));
  formulas.add_rounded("third", {{Ball(q("1/3"), 256)}}, 40);
  CHECK(run_sympy(formulas.text(Syntax::sympy) + R"(
print(N.subs({t: 1, u: sqrt(3)}), list(x1.subs({t: 2, u: 1})), r.subs(t, 6), lambda0 / 3)
print(beta.n(6), c.subs(t, 1).n(6), many.subs({t: 2, u: 1}), large / 10**5000, abs(3 * third - 1) < 1e-39)
)") == "-3/2 [-1/4, 1/2] 2*sqrt(2) 1/3\n0.347296 2.58740 1048576 t True\n");
}

TEST_CASE("formulas refuse what they cannot print") {
  Formulas formulas({"t"});
  CHECK_REFUSED(formulas.add("a_1", Algebraic(1)), "cannot use the name");
  CHECK_REFUSED(formulas.define_root("theta", Polynomial::parse("t^2 - 2"), {1, 2}),
                "not one of the variables");
  formulas.add("f", in_t_u("u"));
  CHECK_REFUSED(formulas.text(Syntax::sympy), "without a name");
  Formulas ambiguous({"theta"});
  ambiguous.define_root("theta", Polynomial::parse("t^2 - 2"), {-2, 2});
  CHECK_REFUSED(ambiguous.text(Syntax::sympy), "exactly one root");
}

}  // namespace
}  // namespace canal::test
