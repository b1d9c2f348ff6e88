// Theorem 3.1, with the circles of normals from the transport of a tube whose (m', r') is the cones' direction.

#include <canal/surfaces/offsets/detail/envelope.hpp>

#include <canal/core/error.hpp>
#include <canal/surfaces/canal/detail/transported.hpp>
#include <canal/surfaces/canal/exact_surface.hpp>
#include <canal/surfaces/offsets/detail/strips.hpp>

namespace canal::detail::offsets {
namespace {

RationalFunction integral_of(const Polynomial& p) {
  std::vector<Algebraic> c(p.degree() + 2);
  for (long i = 0; i <= p.degree(); ++i) c[i + 1] = p[i] / (i + 1);
  return Polynomial::from_coefficients(std::move(c));
}

/// The ratios at t(u).
Ratios substituted(Ratios ratios, const RationalFunction& t) {
  const long degree = std::ranges::max(ratios, {}, &Polynomial::degree).degree();
  for (Polynomial& p : ratios) p = compose(p, t.numerator(), t.denominator(), degree);
  return ratios;
}

/// From the cycle c that touches the envelope, the normal q, and any cycle of the cone, each with its weight.
template <class T>
Elements<T> elements_of(const Forms<T>& c, const Forms<T>& q, const Forms<T>& base) {
  return {.centre = {c[0], c[1], c[2]},
          .radius = c[3],
          .weight = c[4],
          .normal = {q[0], q[1], q[2]},
          .length = q[3],
          .support = base[0] * q[0] + base[1] * q[1] + base[2] * q[2] + base[3] * q[3],
          .support_weight = base[4]};
}

/// `normal` is the four coordinates of the unit normal, and `lift` takes a polynomial in u to a Form.
template <class T, class Lift>
Elements<T> envelope_elements(const ConeLines& lines, const RationalFunction& t, const Forms<T>& normal,
                              const Lift& lift) {
  const auto applied = [&](const Ratios& matrix, std::size_t columns) {
    const Ratios entries = substituted(matrix, t);
    Forms<T> rows(entries.size() / columns);
    for (std::size_t k = 0; k < entries.size(); ++k) {
      rows[k / columns] =
          rows[k / columns] + (columns == 1 ? lift(entries[k]) : lift(entries[k]) * normal[k % 4]);
    }
    return rows;
  };
  Elements<T> e = elements_of(applied(lines.cycle, lines.columns), normal, applied(lines.base, 1));
  e.level = applied(lines.level, lines.columns);
  e.witnesses = {{"parameter", {lift(t.numerator()), lift(t.denominator())}},
                 {"mix", applied(lines.mix, lines.columns)},
                 {"normal", normal}};
  return e;
}

std::vector<Part> explicit_parts(const ConeLines& lines, const Tube& tube, const ParametrizeOptions& options,
                                 long max_degree) {
  const auto lift = [](const Polynomial& p) { return Form<Algebraic>::in_u({p.coefficients()}); };
  std::vector<Part> parts;
  for (const ExactPiece& piece : parametrize_exact(tube, options, max_degree).pieces) {
    options.budget.check();
    Forms<Algebraic> normal(4);
    for (int k = 0; k < 4; ++k) {
      for (const Polynomial& p : k < 3 ? piece.normal[k] : piece.weight)
        normal[k].columns.push_back({p.coefficients()});
    }
    const Elements<Algebraic> e = envelope_elements(lines, piece.parameter, normal, lift);
    require_identities(e);
    parts.emplace_back(chart_of(e)).parameter = {piece.parameter, {piece.breaks.front(), piece.breaks.back()}};
  }
  return parts;
}

std::vector<Part> enclosed_parts(const ConeLines& lines, const Tube& tube, const ParametrizeOptions& options) {
  const std::shared_ptr<const Parametrization> transport = transported_normals(tube, options);
  std::vector<Part> parts;
  for (std::size_t i = 0; i < transport->pieces.size(); ++i) {
    const Piece& piece = transport->pieces[i];
    const auto& change = piece.substitution;
    const Interval interval = tube.spine().interval();
    const RationalFunction in_span =
        change ? RationalFunction(change->numerator(), change->denominator()) : RationalFunction::variable();
    const RationalFunction t = restricted(interval.lower + interval.width() * in_span,
                                          {Rational::from_double(piece.from), Rational::from_double(piece.to)});
    Part& part = parts.emplace_back([lines, transport, i, t](long precision) -> std::optional<Chart<Ball>> {
      const auto field = transport->normals(i, precision);
      if (!field) return std::nullopt;
      Forms<Ball> normal(4);
      for (int k = 0; k < 4; ++k) {
        for (int j = 0; j < 3; ++j) {
          normal[k].columns.push_back(Ball(j == 1 ? 2 : 1) *
                                      (k < 3 ? (*field)[j].point[k] : (*field)[j].weight));
        }
      }
      return chart_of(envelope_elements(lines, t, normal, [&](const Polynomial& p) {
        return Form<Ball>::in_u(canal::to_balls(p, precision));
      }));
    });
    part.parameter = {t, {0, 1}};
  }
  return parts;
}

/// If one ruling of each cone lies on the envelope, the rest has one normal at each level, and needs no
/// transport.
Chart<Algebraic> split_chart(const ConeLines& lines) {
  using F = Form<Algebraic>;
  const auto in_powers = [](const Ratios& entries, std::size_t columns) {
    Forms<Algebraic> rows(entries.size() / columns);
    for (std::size_t k = 0; k < entries.size(); ++k)
      rows[k / columns].columns.push_back({entries[k].coefficients()});
    return rows;
  };
  // The shares of the two cycles, and the cycle, by powers of v.
  const std::array<Ratios, 2>& given = lines.given;
  const Rational &start = lines.extent.lower, width = lines.extent.width();
  const Ratios mix =
      ratios_of({(1 - start) * given[1][4], -width * given[1][4], start * given[0][4], width * given[0][4]});
  std::vector<RationalFunction> cycle(10);
  for (std::size_t k = 0; k < 10; ++k)
    cycle[k] = mix[k % 2] * given[0][k / 2] + mix[2 + k % 2] * given[1][k / 2];

  const Forms<Algebraic> c = in_powers(ratios_of(cycle), 2), q = in_powers(lines.second_normal(), 3);
  Elements<Algebraic> e = elements_of(c, q, in_powers(lines.base, 1));
  e.witnesses = {{"parameter", {F::u(), 1}}, {"mix", in_powers(mix, 2)}, {"normal", q}};
  require_identities(e);
  return chart_of(e);
}

struct Cut {
  Rational place;
  std::optional<BasePoint> base{};
};

/// The ends of a part's range, and the places between them at which its arcs change, in order.
std::vector<Cut> cuts_of(const Part& part, const ConeLines::Changes& changes, const Budget& budget) {
  const RationalFunction& t = part.parameter->first;
  const Interval& range = part.parameter->second;
  const Rational close = range.width() / (1L << 40);
  std::vector<Cut> cuts{{range.lower}, {range.upper}};
  for (int kind = 0; kind < 4; ++kind) {
    const Polynomial& p = kind < 2 ? changes.base[kind] : changes.tangency[kind - 2];
    if (p.degree() < 1) continue;
    for (RealRoot root : real_roots(substituted({p}, t)[0], range, budget)) {
      root.refine(close / (1L << 40), budget);
      const Rational place = simplest_between(root.interval().lower, root.interval().upper);
      auto cut = std::ranges::find_if(cuts, [&](const Cut& known) { return abs(known.place - place) < close; });
      if (cut == cuts.end()) cut = cuts.insert(cut, {place});
      if (kind < 2) cut->base = BasePoint{root, kind == 1};
    }
  }
  std::ranges::sort(cuts, {}, &Cut::place);
  return cuts;
}

/// Adds the intervals of t over which an arc is left out to `gaps`.
void trim(Part& part, const ConeLines::Changes& changes, std::vector<Interval>& gaps, const Budget& budget) {
  const Chart<Ball>& chart = part.guide(budget);
  const std::vector<Cut> cuts = cuts_of(part, changes, budget);
  const auto parameter = [&](const std::array<Rational, 2>& u) {
    return part.parameter->first(u[0] / u[1]).rational();
  };
  for (std::size_t i = 1; i < cuts.size(); ++i) {
    const ParameterRange range = ParameterRange::between(cuts[i - 1].place, cuts[i].place);
    const Arcs found = arcs_over(chart, range, 0.01, {cuts[i - 1].base, cuts[i].base});
    if (found.is_whole) {
      std::ranges::move(ParameterBox::grid({range}, ParameterRange::whole_line()),
                        std::back_inserter(part.boxes));
    }
    for (const Arcs::Arc& arc : found.arcs) {
      Cover cover = follow(chart, range, arc.guide, budget);
      std::ranges::move(cover.strips, std::back_inserter(part.strips));
      for (const ParameterRange& gap : cover.gaps) gaps.push_back({parameter(gap.from), parameter(gap.to)});
    }
  }
}

std::vector<Interval> merged_gaps(std::vector<Interval> gaps) {
  std::ranges::sort(gaps, {}, &Interval::lower);
  std::vector<Interval> merged;
  for (const Interval& gap : gaps) {
    if (merged.empty() || merged.back().upper < gap.lower) merged.push_back(gap);
    merged.back().upper = std::max(merged.back().upper, gap.upper);
  }
  return merged;
}

}  // namespace

void add_envelope(Family& family, const ConeLines& lines, bool is_trimmed, const OffsetOptions& options) {
  if (is_trimmed && lines.pole) {
    throw InputError("a cycle has a pole at " + at_parameter(*lines.pole) +
                     ", so the part between the two is unbounded");
  }
  const std::optional<ConeLines::Changes> changes = is_trimmed ? lines.changes() : std::nullopt;
  if (is_trimmed && !changes) {
    const Interval interval{lines.parts.front().lower, lines.parts.back().upper};
    Part& part = family.parts.emplace_back(split_chart(lines));
    part.parameter = {RationalFunction::variable(), interval};
    part.boxes = {{ParameterRange::of(interval), {}}};
    family.remarks.emplace_back(
        "one ruling of each cone lies on the envelope; the developable that they form is left out");
    return;
  }
  // The rims of an arc choose its parametrization, so it needs no even lines.
  const ParametrizeOptions transport{.method = is_trimmed ? Method::minimal : Method::even,
                                     .budget = options.budget};
  const Ratios& v = lines.direction;
  std::vector<Interval> gaps;
  for (const Interval& interval : lines.parts) {
    const Tube tube(Spine({integral_of(v[0]), integral_of(v[1]), integral_of(v[2])}, interval),
                    1 + integral_of(v[3]));
    std::vector<Part> parts;
    try {
      parts = explicit_parts(lines, tube, transport, options.max_field_degree);
    } catch (const BudgetError&) {
      options.budget.check();
      parts = enclosed_parts(lines, tube, transport);
    }
    for (Part& part : parts) {
      if (is_trimmed) {
        trim(part, *changes, gaps, options.budget);
      } else {
        part.boxes =
            ParameterBox::grid({ParameterRange::of(part.parameter->second)}, ParameterRange::whole_line());
      }
      family.parts.push_back(std::move(part));
    }
  }
  if (std::ranges::all_of(family.parts,
                          [](const Part& part) { return part.boxes.empty() && part.strips.empty(); })) {
    throw InputError(gaps.empty() ? "no cone touches the envelope within the extent"
                                  : "the envelope is too nearly developable for nets to follow its edges");
  }
  for (const Interval& gap : merged_gaps(std::move(gaps))) {
    family.remarks.push_back(
        "a strip from t = " + to_decimal(gap.lower, 6, Rounding::down) + " to " +
        to_decimal(gap.upper, 6, Rounding::up) +
        " is left out: one normal belongs to a whole line there, and the surface is singular "
        "or cannot be followed through it");
  }
}

}  // namespace canal::detail::offsets
