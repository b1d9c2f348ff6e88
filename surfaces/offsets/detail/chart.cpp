#include <canal/surfaces/offsets/detail/chart.hpp>

#include <canal/core/error.hpp>

namespace canal::detail::offsets {
namespace {

template <class T>
Forms<T> flattened(const Vec3<Form<T>>& v, const Form<T>& last) {
  return {v.x, v.y, v.z, last};
}

bool vanishes(const Form<Algebraic>& f) {
  return std::ranges::all_of(f.columns, [](const PolynomialOver<Algebraic>& p) {
    return std::ranges::all_of(p.coefficients, [](const Algebraic& c) { return c == 0; });
  });
}

Form<Algebraic> partial(const Form<Algebraic>& f, int variable) {
  Form<Algebraic> result;
  result.columns.reserve(f.columns.size());
  for (long j = variable; j < std::ssize(f.columns); ++j) {
    result.columns.push_back(variable == 0 ? derivative(f.columns[j]) : Algebraic(j) * f.columns[j]);
  }
  return result;
}

/// x[0]^i x[1]^(n - i), for i from 0 to n.
Forms<Ball> monomials(const std::array<Form<Ball>, 2>& x, int n) {
  Forms<Ball> terms(n + 1, Form<Ball>(1));
  for (int i = 1; i <= n; ++i) terms[i] = terms[i - 1] * x[0];
  Form<Ball> power = 1;
  for (int i = n - 1; i >= 0; --i) {
    power = power * x[1];
    terms[i] = terms[i] * power;
  }
  return terms;
}

}  // namespace

template <class T>
Chart<T> chart_of(const Elements<T>& e) {
  const Form<T> length = e.shared * e.length, plane_length = e.support_weight * length;
  const Vec3<Form<T>> step = e.weight * e.normal, across = e.support_weight * e.normal;
  return {flattened(e.length * e.centre + e.radius * e.normal, e.weight * length),
          {step.x, step.y, step.z},
          e.unit_normal(),
          {-e.support, across.x, across.y, across.z, plane_length, -plane_length},
          e.level,
          e.witnesses};
}

template <class T>
Chart<T> chart_of(const Elements<T>& e, const LaguerreMap& map,
                  const std::function<T(const Algebraic&)>& lift) {
  using F = Form<T>;
  const auto times = [&](const Vec3<F>& x, const F& x4) {
    const auto row = [&](int i) {
      const auto& a = map.linear()[i];
      return lift(a[0]) * x.x + lift(a[1]) * x.y + lift(a[2]) * x.z + lift(a[3]) * x4;
    };
    return Cycle<F>{{row(0), row(1), row(2)}, row(3)};
  };
  const Cycle<F> shift{map.shift().centre.map([&](const Algebraic& x) { return F(lift(x)); }),
                       lift(map.shift().radius)};
  // (q, -1) goes by the linear part, and the distance moves a cycle along the image of (0, 1).
  const F weight = e.shared * e.weight, old_length = e.shared * e.length;
  const Cycle<F> cycle = times(e.centre, e.shared * e.radius), null = times(e.normal, -old_length),
                 growth = times({}, 1);
  const Vec3<F>& normal = null.centre;
  const F length = -null.radius, factor = growth.radius * growth.radius - dot(growth.centre, growth.centre);

  const Vec3<F> point =
      length * (cycle.centre + weight * shift.centre) + (cycle.radius + weight * shift.radius) * normal;
  const Vec3<F> step = weight * (length * growth.centre + growth.radius * normal),
                across = e.support_weight * normal;
  const F support = factor * e.support + e.support_weight * (dot(normal, shift.centre) + length * shift.radius);
  return {flattened(point, weight * length),
          {step.x, step.y, step.z},
          flattened(normal, length),
          {-support, across.x, across.y, across.z, e.support_weight * length,
           -(factor * e.support_weight * old_length)},
          e.level,
          e.witnesses};
}

template Chart<Algebraic> chart_of(const Elements<Algebraic>&);
template Chart<Ball> chart_of(const Elements<Ball>&);
template Chart<Algebraic> chart_of(const Elements<Algebraic>&, const LaguerreMap&,
                                   const std::function<Algebraic(const Algebraic&)>&);
template Chart<Ball> chart_of(const Elements<Ball>&, const LaguerreMap&,
                              const std::function<Ball(const Algebraic&)>&);

Chart<Ball> to_balls(const Chart<Algebraic>& chart, long precision) {
  const auto balls = [&](const Forms<Algebraic>& forms) {
    return map_forms(forms, [&](const Algebraic& x) { return to_ball(x, precision); });
  };
  Chart<Ball> result{balls(chart.point), balls(chart.step), balls(chart.normal), {}, balls(chart.level), {}};
  for (const auto& [name, forms] : chart.witnesses) result.witnesses.emplace_back(name, balls(forms));
  return result;
}

MultiPolynomial expanded(const Form<Algebraic>& f) {
  std::vector<MultiPolynomial::Term> terms;
  for (long j = 0; j < std::ssize(f.columns); ++j) {
    for (long i = 0; i <= f.columns[j].degree(); ++i) terms.push_back({f.columns[j][i], {i, j}});
  }
  return MultiPolynomial::from_terms(terms);
}

void require_identities(const Elements<Algebraic>& e) {
  using F = Form<Algebraic>;
  const F length = e.shared * e.length, radius = e.shared * e.radius, weight = e.shared * e.weight;
  const auto touches = [&](const Vec3<F>& m, const F& r, const F& w) {
    return vanishes(e.support_weight * (dot(m, e.normal) + r * length) - e.support * w);
  };
  bool holds = vanishes(dot(e.normal, e.normal) - length * length) && touches(e.centre, radius, weight);
  for (const int variable : {0, 1}) {
    const auto slope = [&](const F& f) { return partial(f, variable); };
    holds = holds && touches(e.centre.map(slope), slope(radius), slope(weight));
  }
  if (!holds) throw Error("an explicit surface fails its identities");
}

Forms<Ball> warped(const Forms<Ball>& forms, const Warp& warp) {
  const std::array<int, 2> degree = degrees(forms);
  const Forms<Ball> us = monomials(warp.u, degree[0]), vs = monomials(warp.v, degree[1]);
  Forms<Ball> result(forms.size());
  for (std::size_t k = 0; k < forms.size(); ++k) {
    for (std::size_t j = 0; j < forms[k].columns.size(); ++j) {
      const std::vector<Ball>& c = forms[k].columns[j].coefficients;
      Form<Ball> column;
      for (std::size_t i = 0; i < c.size(); ++i) column = std::move(column) + c[i] * us[i];
      result[k] = std::move(result[k]) + column * vs[j];
    }
  }
  return result;
}

}  // namespace canal::detail::offsets
