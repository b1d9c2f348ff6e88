#include <canal/surfaces/offsets/offset_family.hpp>

#include <canal/algebra/bernstein.hpp>
#include <canal/core/error.hpp>
#include <canal/surfaces/offsets/detail/strips.hpp>
#include <canal/surfaces/patchwork/detail/enclosed_sheet.hpp>

#include <map>
#include <mutex>

namespace canal {
namespace detail::offsets {
namespace {

/// The first precision that a Patchwork asks for, so that one enclosure serves all.
constexpr long first_precision = 192;

/// Do the balls hold so many bits of their largest value?
bool is_narrow(const Forms<Ball>& forms, int bits) {
  Ball size;
  for (const Form<Ball>& form : forms) {
    for (const auto& column : form.columns) {
      for (const Ball& c : column.coefficients) size += abs(c);
    }
  }
  return size.is_finite() && size.accuracy() >= bits;
}

template <class T>
Forms<T> offset_points(const Chart<T>& chart, const T& distance) {
  Forms<T> x = chart.point;
  for (int k = 0; k < 3; ++k) x[k] = x[k] + distance * chart.step[k];
  return x;
}

HomogeneousSurface to_homogeneous(const Forms<Algebraic>& x) {
  return {{expanded(x[0]), expanded(x[1]), expanded(x[2])}, expanded(x[3])};
}

/// What becomes one sheet of a Patchwork: the boxes of a part, or one of its strips.
struct SheetSource {
  const Part* part;
  const Strip* strip = nullptr;

  /// Forms of the chart in the sheet's parameters. Those of a cycle vanish at base points; a normal's do not.
  std::optional<Forms<Ball>> restrict(const Chart<Ball>& chart, const Forms<Ball>& forms, bool is_cycle,
                                      long precision) const {
    if (!strip) return forms;
    const std::optional<Warp> warp = warp_of(*strip, chart, precision);
    if (!warp) return std::nullopt;
    return is_cycle ? without_base_points(warped(forms, *warp), *strip) : warped(forms, *warp);
  }

  /// The points at a distance, or else the normals.
  std::optional<BallSurface> enclose(const std::optional<Algebraic>& distance, long precision) const {
    const Chart<Ball>* chart = part->enclose(precision);
    if (!chart) return std::nullopt;
    const auto x =
        restrict(*chart, distance ? offset_points(*chart, to_ball(*distance, precision)) : chart->normal,
                 distance.has_value(), precision);
    if (!x || !is_narrow(*x, 64)) return std::nullopt;
    BallSurface surface(degrees(*x)[1] + 1);
    for (std::size_t j = 0; j < surface.size(); ++j) {
      surface[j] = {{(*x)[0].column(j), (*x)[1].column(j), (*x)[2].column(j)}, (*x)[3].column(j)};
    }
    return surface;
  }
};

std::vector<SheetSource> sources_of(const Family& family) {
  std::vector<SheetSource> sources;
  for (const Part& part : family.parts) {
    if (!part.boxes.empty()) sources.push_back({&part});
    for (const Strip& strip : part.strips) sources.push_back({&part, &strip});
  }
  return sources;
}

/// The sheet keeps `family` alive, into which `source` points.
EnclosedSheet sheet_of(const std::shared_ptr<const Family>& family, const SheetSource& source,
                       const Algebraic& distance) {
  if (const Chart<Algebraic>* chart = source.part->exact(); chart && !source.strip) {
    return EnclosedSheet::of(
        {to_homogeneous(offset_points(*chart, distance)), source.part->boxes, to_homogeneous(chart->normal)});
  }
  return {[family, source, distance](long precision) { return source.enclose(distance, precision); },
          source.strip ? std::vector{ParameterBox{}} : source.part->boxes,
          [family, source](long precision) { return source.enclose(std::nullopt, precision); },
          [family, source, distance](const Algebraic& more, long precision) {
            return source.enclose(distance + more, precision);
          }};
}

constexpr int witness_terms = 4;  // doubles, which hold over 200 bits

/// The witnesses over a whole sheet, and the precision that they needed.
std::pair<Witnesses<Ball>, long> sheet_witnesses(const SheetSource& source) {
  for (long precision = 2 * first_precision; precision <= Budget().precision; precision *= 2) {
    const Chart<Ball>* chart = source.part->enclose(precision);
    if (!chart) continue;
    Witnesses<Ball> found;
    for (const auto& [name, forms] : chart->witnesses) {
      auto restricted = source.restrict(*chart, forms, name == "mix", precision);
      if (restricted && is_narrow(*restricted, 320)) found.emplace_back(name, std::move(*restricted));
    }
    if (found.size() == chart->witnesses.size()) return {std::move(found), precision};
  }
  throw BudgetError("the precision limit was reached while writing the witnesses");
}

/// With this warp, powers of u stand for s^i (1 - s)^(n - i): Bernstein polynomials, but for their binomials.
std::array<Form<Ball>, 2> bernstein_warp(const ParameterRange& range, const Interval& part, const Form<Ball>& u,
                                         long precision) {
  const auto line = [&](int c) {
    const Interval ends{range.from[c], range.to[c]};
    return Ball(ends.at(part.lower), precision) + Ball(ends.at(part.upper), precision) * u;
  };
  return {line(0), line(1)};
}

NetWitness net_witness(const std::string& name, const Forms<Ball>& forms, const Warp& warp, long precision) {
  NetWitness witness{name, degrees(forms), {}};
  const std::vector<Ball> rows = binomials<Ball>(witness.degree[0]),
                          columns = binomials<Ball>(witness.degree[1]);
  const Forms<Ball> net = warped(forms, warp);
  Ball size;
  for (const Form<Ball>& form : net) size += abs(form.column(0)[0]);
  for (const Form<Ball>& form : net) {
    auto& terms = witness.coordinates.emplace_back(witness_terms);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      for (std::size_t j = 0; j < columns.size(); ++j) {
        Ball rest =
            j < form.columns.size() ? form.columns[j][static_cast<long>(i)] / size / rows[i] / columns[j] : 0;
        for (std::vector<double>& term : terms) {
          term.push_back(is_nonzero(rest) ? to_double(rest) : 0);
          rest -= Ball::from_double(term.back(), precision);
        }
      }
    }
  }
  return witness;
}

}  // namespace

struct Part::Memory {
  ChartEnclosure enclosure;
  std::mutex mutex;
  std::map<long, std::optional<Chart<Ball>>> known;
};

Part::Part(ChartEnclosure enclosure) : memory_(std::make_shared<Memory>()) {
  memory_->enclosure = std::move(enclosure);
}

Part::Part(Chart<Algebraic> chart)
    : exact_(std::make_shared<const Chart<Algebraic>>(std::move(chart))), memory_(std::make_shared<Memory>()) {
  memory_->enclosure = [exact = exact_](long precision) { return to_balls(*exact, precision); };
}

const Chart<Ball>* Part::enclose(long precision) const {
  const std::lock_guard lock(memory_->mutex);
  if (!memory_->known.contains(precision)) memory_->known.emplace(precision, memory_->enclosure(precision));
  const std::optional<Chart<Ball>>& chart = memory_->known.at(precision);
  return chart ? &*chart : nullptr;
}

const Chart<Ball>& Part::guide(const Budget& budget) const {
  for (long precision = first_precision; precision <= budget.precision; precision *= 2) {
    budget.check();
    const Chart<Ball>* chart = enclose(precision);
    if (chart && is_narrow(chart->point, 128) && (chart->level.empty() || is_narrow(chart->level, 128)))
      return *chart;
  }
  throw BudgetError("the precision limit was reached while enclosing a surface");
}

void for_each_net(const OffsetSurface& surface,
                  const std::function<void(const std::vector<NetWitness>&)>& use) {
  const std::vector<SheetSource> sources = sources_of(surface.family.data());
  std::size_t sheet = sources.size();
  Witnesses<Ball> witnesses;
  long precision = 0;
  for (const SheetPatch& patch : surface.patchwork.patches()) {
    if (patch.sheet != sheet) std::tie(witnesses, precision) = sheet_witnesses(sources.at(sheet = patch.sheet));
    const ParameterBox& box = surface.patchwork.domain(sheet)[patch.box];
    const Warp warp{bernstein_warp(box.u, patch.part[0], Form<Ball>::u(), precision),
                    bernstein_warp(box.v, patch.part[1], Form<Ball>::v(), precision)};
    std::vector<NetWitness> net;
    net.reserve(witnesses.size());
    for (const auto& [name, forms] : witnesses) net.push_back(net_witness(name, forms, warp, precision));
    use(net);
  }
}

}  // namespace detail::offsets

OffsetFamily::OffsetFamily(detail::offsets::Family family)
    : data_(std::make_shared<const detail::offsets::Family>(std::move(family))) {}

const std::string& OffsetFamily::description() const { return data_->description; }
const std::vector<std::string>& OffsetFamily::remarks() const { return data_->remarks; }

OffsetSurface OffsetFamily::at(const Algebraic& distance, const Budget& budget) const {
  std::optional<std::string> singularity = data_->singularity ? data_->singularity(distance) : std::nullopt;
  std::vector<detail::EnclosedSheet> sheets;
  Evidence evidence = Evidence::identity;
  for (const auto& source : detail::offsets::sources_of(*data_)) {
    if (!sheets.emplace_back(detail::offsets::sheet_of(data_, source, distance)).formula) {
      evidence = Evidence::certified;
    }
  }
  return {*this, distance, Patchwork(std::move(sheets), data_->kind, evidence, budget), std::move(singularity)};
}

std::vector<PnFormula> OffsetFamily::formulas(const MultiPolynomial& distance) const {
  if (distance.degree(0) > 0 || distance.degree(1) > 0) {
    throw InputError("the distance may not depend on the parameters, which are the variables 0 and 1");
  }
  using detail::offsets::expanded;
  std::vector<PnFormula> all;
  for (const detail::offsets::Part& part : data_->parts) {
    if (!part.exact()) return {};
    const auto& plane = part.exact()->plane;
    HomogeneousSurface points = detail::offsets::to_homogeneous(part.exact()->point);
    for (int k = 0; k < 3; ++k) points.point[k] += distance * expanded(part.exact()->step[k]);
    all.push_back({{expanded(plane[0]) + distance * expanded(plane[5]),
                    {expanded(plane[1]), expanded(plane[2]), expanded(plane[3])},
                    expanded(plane[4])},
                   std::move(points),
                   part.parameter});
  }
  return all;
}

}  // namespace canal
