#include <canal/surfaces/offsets/cones.hpp>

#include <canal/algebra/bernstein.hpp>
#include <canal/core/error.hpp>
#include <canal/surfaces/offsets/detail/envelope.hpp>

#include <fmt/format.h>

namespace canal {
namespace detail::offsets {
namespace {

void require_range(const Interval& range, const std::string& name) {
  if (range.width() <= 0) throw InputError("the " + name + " " + to_string(range) + " is empty");
}

void require_finite(const std::vector<RationalFunction>& functions, const Interval& interval,
                    const std::string& name, const Budget& budget) {
  for (const RationalFunction& f : functions) {
    const std::vector<RealRoot> poles = real_roots(f.denominator(), interval, budget);
    if (!poles.empty()) throw InputError("the " + name + " has a pole at " + at_parameter(poles.front()));
  }
}

Family family_over(std::string kind, std::string description, const Interval& interval) {
  require_range(interval, "interval");
  Family family{std::move(kind), std::move(description)};
  family.state("interval", std::vector{interval.lower, interval.upper});
  return family;
}

bool is_fixed(const Curve& c) { return derivative(c) == Curve{}; }

std::string curve_text(const Curve& c) {
  return fmt::format("({}, {}, {})", to_string(c.x), to_string(c.y), to_string(c.z));
}

/// What the lines p + v e sweep, if that is developable.
std::optional<std::string> developable_type(const Curve& p, const Curve& e) {
  const Curve dp = derivative(p), de = derivative(e), twist = cross(e, de);
  if (dot(dp, twist) != 0) return std::nullopt;
  const Curve normal = twist == Curve{} ? cross(e, dp) : twist;
  if (normal == Curve{}) return "only a line";
  if (cross(normal, derivative(normal)) == Curve{}) return "a plane";
  if (twist == Curve{}) return "a cylinder";
  const Curve edge = p - dot(cross(e, dp), twist) / dot(twist, twist) * e;
  return (is_fixed(edge) ? "a cone with the apex " : "the surface of the tangents of the curve ") +
         curve_text(edge);
}

Ball value_of_form(const Form<Ball>& f, const Ball& u, const std::array<Ball, 2>& x) {
  return f.column(0)(u) * x[0] * x[0] + f.column(1)(u) * x[0] * x[1] + f.column(2)(u) * x[1] * x[1];
}

/// Is the normal along x_t x x_v at one point of the strip? No ruling inside it is torsal, so that vector is
/// never zero there, and the answer holds for the whole strip.
bool is_on_positive_side(const Part& part, const Strip& strip, const Curve& p, const Curve& e,
                         const Interval& extent, const Budget& budget) {
  const Rational u = (strip.range.from[0] + strip.range.to[0]) / (strip.range.from[1] + strip.range.to[1]);
  const Algebraic t = part.parameter->first(u);
  for (long precision = 192; precision <= budget.precision; precision *= 2) {
    budget.check();
    const Chart<Ball>* chart = part.enclose(precision);
    if (!chart) continue;
    std::array<Ball, 2> middle;
    for (const std::vector<Direction>& rim : strip.rims) {
      for (const int c : {0, 1}) {
        Bernstein<Ball> curve;
        for (const Direction& x : rim) curve.coefficients.push_back(Ball::from_double(x[c], precision));
        middle[c] += curve(Ball::from_double(0.5, precision));
      }
    }
    const auto value = [&](const Form<Ball>& f) { return value_of_form(f, Ball(u, precision), middle); };
    const auto at_t = [&](const Curve& c) {
      return c.map([&](const RationalFunction& f) { return to_ball(f(t), precision); });
    };
    const Ball v = Ball(extent.lower, precision) +
                   Ball(extent.width(), precision) * value(chart->level[0]) / value(chart->level[1]);
    const Vec3<Ball> q{value(chart->normal[0]), value(chart->normal[1]), value(chart->normal[2])};
    const Ball side =
        value(chart->normal[3]) * dot(q, cross(at_t(derivative(p)) + v * at_t(derivative(e)), at_t(e)));
    if (is_nonzero(side)) return is_positive(side);
  }
  throw BudgetError("the precision limit was reached while telling the sides of the surface apart");
}

/// A canal surface of constant radius shrinks to its spine at one distance.
auto canal_collapse(const ConeLines& lines) {
  const RationalFunction radius(lines.cycle[3], lines.cycle[4]);
  return [radius](const Algebraic& distance) -> std::optional<std::string> {
    if (radius + distance == 0) throw InputError("at this distance the envelope is only a curve or a point");
    return std::nullopt;
  };
}

Family envelope_family(const ConeFamily& cones, const std::optional<Interval>& extent,
                       const OffsetOptions& options) {
  Family family = family_over("envelope", "envelope of cones", cones.interval);
  if (extent) require_range(*extent, "extent");
  for (const Cycle<RationalFunction>* c : {&cones.first, &cones.second}) {
    family.state(c == &cones.first ? "first" : "second",
                 std::vector{c->centre.x, c->centre.y, c->centre.z, c->radius});
  }
  const ConeLines lines(cones, extent.value_or(Interval{}), options.budget);
  if (lines.parts != std::vector{cones.interval}) {
    std::string remark = "the cones are real only for t";
    for (const Interval& part : lines.parts) {
      remark += fmt::format("{} from {} to {}", &part == lines.parts.data() ? "" : " and",
                            to_decimal(part.lower, 6), to_decimal(part.upper, 6));
    }
    family.remarks.push_back(std::move(remark));
  }
  const bool is_trimmed = !lines.is_canal() && (extent || !lines.is_bounded(options.budget));
  if (lines.is_canal()) {
    family.description += ": a canal surface";
    family.singularity = canal_collapse(lines);
    if (extent)
      family.remarks.emplace_back("each cone touches the envelope in one circle, so the extent is not used");
  }
  if (is_trimmed) family.description += ", over the extent " + to_string(extent.value_or(Interval{}));
  add_envelope(family, lines, is_trimmed, options);
  return family;
}

Family cutter_family(const Cutter& cutter, const RationalMotion& motion, const OffsetOptions& options) {
  if (cutter.length <= 0) throw InputError("the length of a cutter must be positive");
  if (cutter.radius < 0 || cutter.top_radius < 0 || cutter.radius + cutter.top_radius == 0) {
    throw InputError("the radii of a cutter may not be negative, nor both 0");
  }
  Family family = family_over(
      "cutter",
      cutter.radius == cutter.top_radius ? "sweep of a cylindrical cutter" : "sweep of a conical cutter",
      motion.interval);
  const Curve& path = motion.path;
  require_finite({path.x, path.y, path.z}, motion.interval, "path", options.budget);
  const Ratios quaternion = ratios_of({motion.quaternion.begin(), motion.quaternion.end()});
  const Polynomial &w = quaternion[0], &x = quaternion[1], &y = quaternion[2], &z = quaternion[3];
  const Polynomial norm = w * w + x * x + y * y + z * z;
  if (norm == 0) throw InputError("the quaternion is zero, and so no rotation");
  family.state("path", std::vector{path.x, path.y, path.z});
  family.state("quaternion", quaternion);
  family.state("cutter", std::vector{cutter.radius, cutter.top_radius, cutter.length});

  const Curve axis{
      {2 * (x * z + w * y), norm}, {2 * (y * z - w * x), norm}, {w * w - x * x - y * y + z * z, norm}};
  // The spheres that touch the flank along its two rims.
  const Algebraic slope = (cutter.top_radius - cutter.radius) / cutter.length, secant = sqrt(1 + slope * slope);
  const auto inscribed = [&](const Algebraic& height, const Algebraic& radius) {
    return Cycle<RationalFunction>{path + RationalFunction(height + radius * slope) * axis, radius * secant};
  };
  const ConeLines lines(
      {inscribed(0, cutter.radius), inscribed(cutter.length, cutter.top_radius), motion.interval}, {0, 1},
      options.budget);
  if (lines.is_canal()) {
    throw InputError("the cutter touches what it sweeps along straight lines, since its axis sweeps " +
                     developable_type(path, axis).value_or("a developable") +
                     ": that surface is developable, and rational only in special cases");
  }
  add_envelope(family, lines, true, options);
  return family;
}

Family ruled_family(const RationalSurface& x, const Interval& interval, const Interval& extent,
                    const OffsetOptions& options) {
  Family family = family_over("ruled", "ruled surface", interval);
  require_range(extent, "extent");
  for (int k = 0; k < 3; ++k) {
    if (std::max(x[k].numerator().variable_count(), x[k].denominator().variable_count()) > 2) {
      throw InputError("a surface has only two parameters");
    }
    if (x[k].numerator().degree(1) > 1 || x[k].denominator().degree(1) > 0) {
      throw InputError("the surface must be linear in v, so that v runs along its rulings");
    }
  }
  const Curve p =
      x.map([](const MultiRationalFunction& f) { return to_rational_function(substitute(f, 1, 0), 0); });
  const Curve e =
      derivative(x, 1).map([](const MultiRationalFunction& f) { return to_rational_function(f, 0); });
  if (e == Curve{}) throw InputError("the surface does not depend on v, and so is only a curve");
  require_finite({p.x, p.y, p.z, e.x, e.y, e.z}, interval, "surface", options.budget);
  if (const auto roots = real_roots(dot(e, e).numerator(), interval, options.budget); !roots.empty()) {
    throw InputError("the ruling shrinks to a point at " + at_parameter(roots.front()));
  }
  if (const auto type = developable_type(p, e)) {
    throw InputError("the surface is developable: it is " + *type +
                     ". Its normal is constant along each ruling, so its offsets are rational only if that one "
                     "curve of unit normals is");
  }
  family.state("directrix", std::vector{p.x, p.y, p.z});
  family.state("ruling", std::vector{e.x, e.y, e.z});

  // The planes through a ruling are a cone of radius 0, which touches the surface from both sides.
  add_envelope(family, ConeLines({{p, 0}, {p + e, 0}, interval}, extent, options.budget), true, options);
  for (Part& part : family.parts) {
    std::vector<Strip> kept;
    std::ranges::copy_if(part.strips, std::back_inserter(kept), [&](const Strip& strip) {
      return is_on_positive_side(part, strip, p, e, extent, options.budget);
    });
    part.strips = std::move(kept);
  }
  return family;
}

}  // namespace
}  // namespace detail::offsets

OffsetFamily cone_envelope(const ConeFamily& cones, const std::optional<Interval>& extent,
                           const OffsetOptions& options) {
  return OffsetFamily(detail::offsets::envelope_family(cones, extent, options));
}

OffsetFamily swept_surface(const Cutter& cutter, const RationalMotion& motion, const OffsetOptions& options) {
  return OffsetFamily(detail::offsets::cutter_family(cutter, motion, options));
}

OffsetFamily ruled_offsets(const RationalSurface& x, const Interval& interval, const Interval& extent,
                           const OffsetOptions& options) {
  return OffsetFamily(detail::offsets::ruled_family(x, interval, extent, options));
}

}  // namespace canal
