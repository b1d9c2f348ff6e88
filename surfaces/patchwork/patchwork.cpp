#include <canal/surfaces/patchwork/patchwork.hpp>

#include <canal/core/detail/parallel.hpp>
#include <canal/surfaces/certify/detail/symbolic.hpp>
#include <canal/surfaces/patchwork/detail/round_sheet.hpp>

#include <map>
#include <mutex>

namespace canal {
namespace {

using detail::BallSurface;
using detail::EnclosedSheet;
using detail::SurfaceEnclosure;
using PolynomialVector = Vec3<MultiPolynomial>;

void require_formula(const HomogeneousSurface& x) {
  if (x.weight == 0) throw InputError("the weight of a surface is zero");
  for (const MultiPolynomial& p : {x.point.x, x.point.y, x.point.z, x.weight}) {
    if (p.variable_count() > 2) throw InputError("a surface has only two parameters");
  }
}

BallSurface to_ball_surface(const HomogeneousSurface& x, long precision) {
  BallSurface surface;
  for (int k = 0; k < 4; ++k) {
    for (const MultiPolynomial::Term& term : (k < 3 ? x.point[k] : x.weight).terms()) {
      const std::size_t i = term.exponents[0], j = term.exponents[1];
      if (j >= surface.size()) surface.resize(j + 1);
      std::vector<Ball>& c = (k < 3 ? surface[j].point[k] : surface[j].weight).coefficients;
      if (i >= c.size()) c.resize(i + 1);
      c[i] = to_ball(term.coefficient, precision);
    }
  }
  return surface;
}

/// The same enclosure, which works each precision out once for all the boxes.
SurfaceEnclosure remembered(SurfaceEnclosure surface) {
  struct Memory {
    std::mutex mutex;
    std::map<long, std::optional<BallSurface>> known;
  };
  return [surface = std::move(surface), memory = std::make_shared<Memory>()](long precision) {
    const std::lock_guard lock(memory->mutex);
    if (!memory->known.contains(precision)) memory->known.emplace(precision, surface(precision));
    return memory->known.at(precision);
  };
}

/// weight^2 times a partial derivative.
PolynomialVector tangent(const HomogeneousSurface& x, int variable) {
  return x.weight * derivative(x.point, variable) - derivative(x.weight, variable) * x.point;
}

/// Is the vector normal to that partial derivative?
bool is_normal_to(const PolynomialVector& n, const HomogeneousSurface& x, int variable) {
  return x.weight * dot(n, derivative(x.point, variable)) == derivative(x.weight, variable) * dot(n, x.point);
}

bool is_surface(const HomogeneousSurface& x) {
  const std::vector<Algebraic> place{Rational(3) / 7, Rational(-5) / 11};
  const auto value = [&](const MultiPolynomial& p) { return p(place); };
  const auto tangent_there = [&](int variable) {
    return value(x.weight) * derivative(x.point, variable).map(value) -
           value(derivative(x.weight, variable)) * x.point.map(value);
  };
  return cross(tangent_there(0), tangent_there(1)) != Point{} ||
         cross(tangent(x, 0), tangent(x, 1)) != PolynomialVector{};
}

/// F = 0, and M = 0: the mixed derivative is tangent.
bool is_principal(const Sheet& sheet, const Budget& budget) {
  const PolynomialVector x_u = tangent(sheet.point, 0), x_v = tangent(sheet.point, 1);
  budget.check();
  if (dot(x_u, x_v) != 0) return false;
  budget.check();
  return dot(sheet.normal ? sheet.normal->point : cross(x_u, x_v), derivative(x_u, 1)) == 0;
}

std::vector<EnclosedSheet> proved(std::vector<Sheet> sheets, const Budget& budget) {
  std::vector<EnclosedSheet> enclosed;
  enclosed.reserve(sheets.size());
  for (Sheet& given : sheets) {
    budget.check();
    const Sheet& sheet = *enclosed.emplace_back(EnclosedSheet::of(std::move(given))).formula;
    if (!is_surface(sheet.point)) {
      throw InputError("the parametrization is not a surface: its partial derivatives are parallel everywhere");
    }
    if (const auto& n = sheet.normal) {
      if (dot(n->point, n->point) != n->weight * n->weight) throw InputError("the normal is not a unit vector");
      if (!is_normal_to(n->point, sheet.point, 0) || !is_normal_to(n->point, sheet.point, 1)) {
        throw InputError("the normal is not at right angles to the surface");
      }
    }
    if (sheet.principal && !is_principal(sheet, budget))
      throw InputError("the parameter lines are not lines of curvature");
  }
  return enclosed;
}

/// Divides the formula by the common factor of its coordinates. Was there one?
bool cancel(EnclosedSheet& sheet) {
  if (!sheet.formula) return false;
  HomogeneousSurface& x = sheet.formula->point;
  const MultiPolynomial common = gcd(gcd(gcd(x.weight, x.point.x), x.point.y), x.point.z);
  if (common.degree() < 1) return false;
  x = {x.point / common, x.weight / common};
  sheet.point = EnclosedSheet::of(*sheet.formula).point;
  return true;
}

std::vector<SheetPatch> round_sheet(EnclosedSheet& sheet, const Budget& budget) {
  if (sheet.domain.empty()) throw InputError("the domain of a sheet is empty");
  std::vector<std::vector<SheetPatch>> boxes(sheet.domain.size());
  const SurfaceEnclosure surface = remembered(sheet.point);
  try {
    detail::parallel_for(boxes.size(), budget, [&](std::size_t i) {
      boxes[i] = detail::round_box(surface, sheet.domain[i], budget);
    });
  } catch (const detail::VanishingWeight&) {
    if (!cancel(sheet)) throw;
    return round_sheet(sheet, budget);
  }
  std::vector<SheetPatch> patches;
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    for (SheetPatch& patch : boxes[i]) patches.emplace_back(std::move(patch)).box = i;
  }
  return patches;
}

Vec3<Ball> value_of(const SurfaceEnclosure& surface, const Rational& u, const Rational& v, long precision) {
  for (long bits = precision + 64; bits <= 16 * precision + 4096; bits *= 2) {
    const auto balls = surface(bits);
    if (!balls) continue;
    const Ball s(u, bits), t(v, bits);
    detail::Homogeneous<Ball> sum;
    for (auto form = balls->rbegin(); form != balls->rend(); ++form) {
      const auto term = form->map([&](const PolynomialOver<Ball>& p) { return p(s); });
      sum = {t * sum.point + term.point, t * sum.weight + term.weight};
    }
    if (sum.weight.accuracy() > precision + 16 && is_nonzero(sum.weight)) return sum.point / sum.weight;
  }
  throw InputError("the surface has a pole or a base point at (u, v) = (" + to_string(u) + ", " + to_string(v) +
                   ")");
}

/// point + distance*normal over the product of the weights.
BallSurface moved_along(const BallSurface& x, const BallSurface& n, const Ball& distance) {
  BallSurface sum(x.size() + n.size() - 1);
  for (std::size_t i = 0; i < x.size(); ++i) {
    for (std::size_t j = 0; j < n.size(); ++j) {
      auto& [point, weight] = sum[i + j];
      point = point + n[j].weight * x[i].point + (distance * x[i].weight) * n[j].point;
      weight = weight + x[i].weight * n[j].weight;
    }
  }
  return sum;
}

EnclosedSheet offset_sheet(const EnclosedSheet& sheet, const Algebraic& distance) {
  if (sheet.formula && sheet.formula->normal) {
    Sheet formula = *sheet.formula;
    formula.point = detail::offset_of(formula.point, *formula.normal, distance);
    return EnclosedSheet::of(std::move(formula));
  }
  auto at = sheet.offset;
  if (!at) {
    at = [point = sheet.point, normal = sheet.normal](const Algebraic& d, long precision) {
      const auto x = point(precision), n = normal(precision);
      return x && n ? std::optional(moved_along(*x, *n, to_ball(d, precision))) : std::nullopt;
    };
  }
  return {[at, distance](long precision) { return at(distance, precision); }, sheet.domain, sheet.normal,
          [at, distance](const Algebraic& more, long precision) { return at(distance + more, precision); }};
}

}  // namespace

std::vector<ParameterBox> ParameterBox::grid(const std::vector<ParameterRange>& u,
                                             const std::vector<ParameterRange>& v) {
  std::vector<ParameterBox> boxes;
  for (const ParameterRange& first : u) {
    for (const ParameterRange& second : v) boxes.push_back({first, second});
  }
  return boxes;
}

HomogeneousSurface HomogeneousSurface::of(const RationalSurface& x) {
  const detail::Cleared<MultiPolynomial> cleared(x);
  return {cleared.numerator, cleared.denominator};
}

RationalSurface HomogeneousSurface::reduced() const {
  return point.map([&](const MultiPolynomial& p) { return MultiRationalFunction(p, weight); });
}

EnclosedSheet EnclosedSheet::of(Sheet sheet) {
  const auto enclosure = [](const HomogeneousSurface& x) -> SurfaceEnclosure {
    require_formula(x);
    return [x](long precision) { return to_ball_surface(x, precision); };
  };
  return {enclosure(sheet.point), sheet.domain, sheet.normal ? enclosure(*sheet.normal) : nullptr, nullptr,
          std::move(sheet)};
}

HomogeneousSurface detail::offset_of(const HomogeneousSurface& point, const HomogeneousSurface& normal,
                                     const Algebraic& distance) {
  if (distance == 0) return point;
  if (const auto factor = exact_quotient(point.weight, normal.weight)) {
    return {point.point + (distance * *factor) * normal.point, point.weight};
  }
  // Over Q a gcd is quick, and lowers the degree.
  const bool is_rational = point.weight.is_rational() && normal.weight.is_rational();
  const MultiPolynomial common = is_rational ? gcd(point.weight, normal.weight) : 1;
  const MultiPolynomial factor = normal.weight / common;
  return {factor * point.point + (distance * (point.weight / common)) * normal.point, factor * point.weight};
}

struct Patchwork::Data {
  std::vector<EnclosedSheet> sheets;
  std::string method;
  Evidence evidence;
  std::vector<SheetPatch> patches{};

  const EnclosedSheet& sheet(std::size_t i) const {
    if (i >= sheets.size()) throw InputError("there is no sheet " + std::to_string(i));
    return sheets[i];
  }
};

Patchwork::Patchwork(std::vector<Sheet> sheets, std::string method, const Budget& budget)
    : Patchwork(proved(std::move(sheets), budget), std::move(method), Evidence::identity, budget) {}

Patchwork::Patchwork(std::vector<EnclosedSheet> sheets, std::string method, Evidence evidence,
                     const Budget& budget) {
  if (sheets.empty()) throw InputError("a patchwork needs at least one sheet");
  Data data{std::move(sheets), std::move(method), evidence};
  std::size_t boxes = 0;
  for (const EnclosedSheet& sheet : data.sheets) boxes += sheet.domain.size();
  const detail::NestedBudgets budgets = detail::divide(budget, data.sheets.size(), boxes);
  std::vector<std::vector<SheetPatch>> rounded(data.sheets.size());
  detail::parallel_for(rounded.size(), budgets.outer,
                       [&](std::size_t i) { rounded[i] = round_sheet(data.sheets[i], budgets.inner); });
  for (std::size_t i = 0; i < rounded.size(); ++i) {
    for (SheetPatch& patch : rounded[i]) data.patches.emplace_back(std::move(patch)).sheet = i;
  }
  data_ = std::make_shared<const Data>(std::move(data));
}

Evidence Patchwork::evidence() const { return data_->evidence; }
std::string Patchwork::method() const { return data_->method; }
const std::vector<SheetPatch>& Patchwork::patches() const { return data_->patches; }

std::array<int, 2> Patchwork::degree() const {
  std::array<int, 2> highest{};
  for (const SheetPatch& patch : patches()) {
    highest = {std::max(highest[0], patch.net.degree[0]), std::max(highest[1], patch.net.degree[1])};
  }
  return highest;
}

double Patchwork::error_bound() const {
  return std::ranges::max_element(patches(), {}, &SheetPatch::error_bound)->error_bound;
}

std::size_t Patchwork::sheet_count() const { return data_->sheets.size(); }
const std::vector<ParameterBox>& Patchwork::domain(std::size_t sheet) const {
  return data_->sheet(sheet).domain;
}
const std::optional<Sheet>& Patchwork::formula(std::size_t sheet) const { return data_->sheet(sheet).formula; }

bool Patchwork::has_normal() const {
  return std::ranges::all_of(data_->sheets, [](const EnclosedSheet& sheet) { return sheet.normal != nullptr; });
}

Vec3<Ball> Patchwork::point(std::size_t sheet, const Rational& u, const Rational& v, long precision) const {
  return value_of(data_->sheet(sheet).point, u, v, precision);
}

Vec3<Ball> Patchwork::normal(std::size_t sheet, const Rational& u, const Rational& v, long precision) const {
  if (!data_->sheet(sheet).normal) throw InputError("the sheet has no rational unit normal");
  return value_of(data_->sheet(sheet).normal, u, v, precision);
}

Patchwork Patchwork::offset(const Algebraic& distance, const Budget& budget) const {
  if (!has_normal()) throw InputError("an exact offset needs a rational unit normal, and the surface has none");
  if (distance == 0) return *this;
  std::vector<EnclosedSheet> sheets;
  sheets.reserve(sheet_count());
  for (const EnclosedSheet& sheet : data_->sheets) sheets.push_back(offset_sheet(sheet, distance));
  return {std::move(sheets), method(), evidence(), budget};
}

}  // namespace canal
