#include "support/test.hpp"

#include <canal/algebra/two_squares.hpp>

#include <set>

namespace canal::test::two_squares_test {
namespace {

TwoSquares classes_of(std::string_view text) { return two_squares(RationalFunction::parse(text)).proof(); }

void check_encloses(const Decomposition& one, long precision) {
  const auto [a, b] = one.enclose(precision);
  const auto residual = a * a + b * b - to_balls(one.sum(), precision);
  for (const Ball& c : residual.coefficients) CHECK(c.contains(0));
  for (const Ball& c : a.coefficients) CHECK((c.contains(0) || c.accuracy() >= precision));
}

/// Is (alpha, beta), highest power first, one of the classes, up to the sign of beta?
bool has_class(const TwoSquares& classes, const std::vector<double>& alpha, const std::vector<double>& beta) {
  const auto near = [](const PolynomialOver<Ball>& p, const std::vector<double>& expected, double sign) {
    return std::equal(p.coefficients.rbegin(), p.coefficients.rend(), expected.begin(), expected.end(),
                      [&](const Ball& x, double y) { return std::abs(to_double(x) - sign * y) < 1e-12; });
  };
  return std::ranges::any_of(classes, [&](const Decomposition& one) {
    const auto [a, b] = one.enclose(64);
    return near(a, alpha, 1) && (near(b, beta, 1) || near(b, beta, -1));
  });
}

}  // namespace

TEST_CASE("Maekawa et al. 5.6.1, with the constant term corrected and as printed") {
  const TwoSquares corrected = classes_of("65.25t^4 + 144t^3 - 58.5t^2 - 252t + 254.25");
  CHECK(corrected.count() == 2);
  CHECK(has_class(corrected, {8.07774721070176, 8.91337623249849, -15.8811316867026},
                  {10.8912468757268, 1.42816537894293}));
  CHECK(has_class(corrected, {8.07774721070176, 8.91337623249849, -9.23739681498284},
                  {-3.35952926027990, 12.9969419511878}));

  const TwoSquares printed = classes_of("65.25t^4 + 144t^3 - 58.5t^2 - 252t + 245.25");
  const std::vector alpha{8.07774721070176, 8.91337623249849, -15.6120271403260},
      beta{10.6897961397900, 1.23069434455668};
  CHECK(has_class(printed, alpha, beta));
  CHECK_FALSE(has_class(corrected, alpha, beta));
  CHECK(has_class(printed, {8.07774721070176, 8.91337623249849, -9.26973765435805},
                  {3.43641078754951, -12.6222804524134}));
}

TEST_CASE("Maekawa et al. 5.6.2") {
  const TwoSquares classes = classes_of("1808t^6 - 2688t^5 - 588t^4 + 2912t^3 - 552t^2 - 672t + 452");
  CHECK(classes.count() == 4);
  const auto has = [&](double a1, double a0, const std::vector<double>& beta) {
    return has_class(classes, {42.5205832509386, -31.6082211776889, a1, a0}, beta);
  };
  CHECK(has(-30.4175784402097, 4.11870025887582, {31.6175063327278, 10.1027864869380, -20.8575240183857}));
  CHECK(has(-19.9377665011934, 18.5954015302105, {10.4139941754277, 3.37193848965942, 10.3058741468273}));
  CHECK(has(-40.9253559354222, 11.4845556375615, {43.5116118092071, -7.49013177674275, -17.8914779101044}));
  CHECK(has(-18.6882475964875, 21.0798627258381, {1.48011130105162, -20.9648567533402, -2.76394418536625}));
}

TEST_CASE("each class comes once, with repeated roots, real roots, poles and square roots") {
  const std::vector<std::pair<const char*, long>> counts{{"7", 1},
                                                         {"(t^2 - 2)^2", 1},
                                                         {"(t^2 + 1)^2", 2},
                                                         {"(t - 1)^4 (t^2 + 1)^3 (t^2 + t + 1)", 4},
                                                         {"(t^2 + 1)^2 (t^2 + 4)^2", 5},
                                                         {"(t^2 + 1) (t^2 + 4) (t^2 + 16) (t^2 + 64)", 8},
                                                         {"(t^2 + 3) / ((t - 1)^2 (t^2 + 1))", 2},
                                                         {"t^4 + sqrt(2) t + sqrt(3)", 2}};
  for (const auto& [text, count] : counts) {
    const RationalFunction f = RationalFunction::parse(text);
    std::set<std::string> seen;  // a rotation or reflection that keeps deg b < deg a leaves a as it is
    for (const Decomposition& one : classes_of(text)) {
      check_encloses(one, 200);
      CHECK(RationalFunction(one.sum(), pow(one.denominator(), 2)) == f);
      std::string key;
      for (const Ball& c : one.enclose(64).a.coefficients) key += to_decimal(c, 10) + " ";
      seen.insert(key);
    }
    CHECK(classes_of(text).count() == count);
    CHECK(std::ssize(seen) == count);
  }
  CHECK(classes_of("1 / ((t - 1)^2 (t^2 + 1))")[0].denominator() == Polynomial::parse("(t - 1) (t^2 + 1)"));
  CHECK(classes_of("0")[0].enclose(64).a.degree() == -1);
  CHECK_REFUSED(classes_of("t^4 + 1")[2], "the last is 1");
}

TEST_CASE("a class is the same at every precision, and tiny coefficients keep their digits") {
  const Decomposition one = classes_of("(t^2 + 2) (t^2 + 3) (t^2 + 5) (t^2 + 7)")[5];
  const SquarePair coarse = one.enclose(20), fine = one.enclose(3000);
  for (long i = 0; i < 4; ++i) CHECK(overlaps(coarse.b[i], fine.b[i]));
  CHECK(to_decimal(classes_of("(t - 1)^2 + 2e-100")[0].enclose(40).b[0], 8) == "1.4142136e-50");
  CHECK(to_decimal(classes_of("(t + 1e-80)^2 + 1")[0].enclose(40).a[0], 8) == "1e-80");
}

TEST_CASE("classes are enumerated lazily") {
  const TwoSquares classes = classes_of("t^132 + t + 1");
  CHECK(Rational(classes.count()) == pow(Rational(2), 65));
  check_encloses(classes[classes.count() - 1], 64);
}

TEST_CASE("a function that is negative somewhere is refuted there") {
  for (const char* text : {"-1", "t^3", "(t^2 - 2)^2 - 1e-40", "1 / (t^2 - 1)", "t^2 - sqrt(2) t + 0.49"}) {
    const RationalFunction f = RationalFunction::parse(text);
    CHECK(f(two_squares(f).witness()) < 0);
  }
  CHECK(two_squares(Polynomial::parse("t^4 + t + 1"), Budget::seconds(0)).undecided());
}

}  // namespace canal::test::two_squares_test
