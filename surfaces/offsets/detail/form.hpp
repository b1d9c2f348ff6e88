#pragma once
// Polynomials in two parameters over exact numbers, balls or doubles.

#include <canal/algebra/polynomial_over.hpp>

#include <array>

namespace canal::detail::offsets {

/// The sum of columns[j](u) v^j. Like PolynomialOver, it never tests a coefficient for zero.
template <class T>
struct Form {
  std::vector<PolynomialOver<T>> columns;

  Form() = default;
  Form(int n) {
    if (n != 0) columns = {{{T(n)}}};
  }
  Form(const T& constant) : columns{{{constant}}} {}
  static Form in_u(PolynomialOver<T> p) {
    Form f;
    f.columns.push_back(std::move(p));
    return f;
  }
  static Form u() { return in_u({{T(0), T(1)}}); }
  static Form v() {
    Form f;
    f.columns = {{}, {{T(1)}}};
    return f;
  }

  /// Empty past the degree in v.
  PolynomialOver<T> column(std::size_t j) const {
    return j < columns.size() ? columns[j] : PolynomialOver<T>{};
  }

  template <class F>
  auto map(const F& f) const {
    Form<std::decay_t<std::invoke_result_t<F, const T&>>> result;
    result.columns.reserve(columns.size());
    for (const auto& p : columns) result.columns.push_back(p.map(f));
    return result;
  }

  friend Form operator-(const Form& f) {
    return f.map([](const T& c) -> T { return -c; });
  }
  friend Form operator+(Form f, const Form& g) {
    f.columns.resize(std::max(f.columns.size(), g.columns.size()));
    for (std::size_t j = 0; j < g.columns.size(); ++j) f.columns[j] = std::move(f.columns[j]) + g.columns[j];
    return f;
  }
  friend Form operator-(Form f, const Form& g) { return std::move(f) + -g; }
  friend Form operator*(const Form& f, const Form& g) {
    Form h;
    if (f.columns.empty() || g.columns.empty()) return h;
    h.columns.resize(f.columns.size() + g.columns.size() - 1);
    for (std::size_t i = 0; i < f.columns.size(); ++i) {
      for (std::size_t j = 0; j < g.columns.size(); ++j) {
        h.columns[i + j] = std::move(h.columns[i + j]) + f.columns[i] * g.columns[j];
      }
    }
    return h;
  }
};

/// Homogeneous coordinates, which share their degrees.
template <class T>
using Forms = std::vector<Form<T>>;

/// The highest degrees in u and in v.
template <class T>
std::array<int, 2> degrees(const Forms<T>& forms) {
  std::array<int, 2> highest{};
  for (const Form<T>& f : forms) {
    highest[1] = std::max(highest[1], static_cast<int>(f.columns.size()) - 1);
    for (const auto& p : f.columns) highest[0] = std::max(highest[0], static_cast<int>(p.degree()));
  }
  return highest;
}

template <class T, class F>
auto map_forms(const Forms<T>& forms, const F& f) {
  std::vector<decltype(forms[0].map(f))> result;
  result.reserve(forms.size());
  for (const Form<T>& form : forms) result.push_back(form.map(f));
  return result;
}

}  // namespace canal::detail::offsets
