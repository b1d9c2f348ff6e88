#include <canal/surfaces/solid/shape.hpp>

#include <canal/algebra/sign.hpp>
#include <canal/core/detail/parallel.hpp>
#include <canal/core/error.hpp>
#include <canal/surfaces/canal/exact_surface.hpp>
#include <canal/surfaces/clearance/describe.hpp>
#include <canal/surfaces/solid/detail/check_runs.hpp>
#include <canal/surfaces/solid/detail/joint.hpp>
#include <canal/surfaces/solid/detail/real_parts.hpp>
#include <canal/surfaces/solid/detail/sleeve.hpp>

#include <fmt/core.h>

#include <numbers>

namespace canal {
namespace {

using namespace detail;

/// A cylinder, or pieces that continue one another and hold none.
struct Section {
  std::size_t first = 0, end = 0;  ///< its pieces
  bool is_cylinder = false;
  std::size_t run = 0;  ///< the surface that it is part of
  /// What follows it in the same solid: the next section as it is, or a corner and the next section.
  bool goes_on = false;
  std::optional<Corner> corner{};
};

/// Pieces that make one canal surface.
struct Run {
  std::size_t first = 0, end = 0;
};

double slope_of(const End& end) { return to_double(end.slope) / length(approximate(end.tangent)); }

/// Are their circles the same but for rounding, too close for a CAD system to tell?
bool nearly_continues(const End& a, const End& b) {
  const double close = 1e-9, radius = to_double(abs(a.radius));
  return separation(a.centre, b.centre) <= close * radius &&
         to_double(abs(a.radius - b.radius)) <= close * radius &&
         angle_between(a.direction(), b.direction()) <= close && std::abs(slope_of(a) - slope_of(b)) <= close;
}

bool meet(const End& a, const End& b) { return a.centre == b.centre || nearly_continues(a, b); }

/// An end that is not free meets another solid.
Cap cap_at(bool is_free, const ShapeOptions& options) {
  return is_free || options.caps == Cap::none ? options.caps : Cap::round;
}

std::string why_split(const End& a, const End& b, bool cylinders) {
  const std::string place = to_text(a.place());
  if (a.centre != b.centre) return "the spine jumps from " + place + " to " + to_text(b.place());
  if (a.radius != b.radius) {
    return fmt::format("the radius jumps from {} to {} at {}", to_decimal(a.radius, 9), to_decimal(b.radius, 9),
                       place);
  }
  if (same_direction(a, b)) return "the radius has a kink at " + place;
  return fmt::format("the spine has a corner of {:.3g} degrees at {}, {}",
                     angle_between(a.direction(), b.direction()) * 180 / std::numbers::pi, place,
                     cylinders ? "between legs that are too short for a joint"
                               : "which is not between straight legs of one radius");
}

void require_room(const std::vector<TubePiece>& pieces, const Rational& wall, const Budget& budget) {
  if (wall <= 0) throw InputError("the wall must be thicker than zero");
  for (const TubePiece& piece : pieces) {
    const Polynomial &r = piece.radius.numerator(), least = wall * piece.radius.denominator();
    const auto verdict = is_positive(r * r - least * least, {0, 1}, budget);
    if (!verdict.refuted()) continue;
    throw InputError(fmt::format("a wall of {} leaves no bore at {}, where the radius is {}",
                                 to_decimal(wall, 9), to_text(approximate(piece.span(verdict.witness()))),
                                 to_decimal(piece.radius(verdict.witness()), 9)));
  }
}

Vector first_centre(const Tube& tube) { return approximate(tube.spine().spans().front()(0)); }

/// Makes a run's surface explicit if the options ask for that. Returns a remark if it is not what they ask for.
std::optional<Remark> meet_options(CanalSurface& surface, const ShapeOptions& options, ParametrizeOptions own) {
  if (surface.method() != method_names().at(static_cast<int>(own.method))) {
    return Remark{
        "the reduction of Peternell and Pottmann does not apply to every span, as for a planar pipe: "
        "the method minimal stands in there",
        first_centre(surface.tube())};
  }
  if (!options.exact_field_degree) return std::nullopt;
  // Some time must be left to finish with the certified surface.
  if (auto& deadline = own.budget.deadline) *deadline -= (*deadline - std::chrono::steady_clock::now()) / 4;
  try {
    surface = parametrize_exact(surface.tube(), own, *options.exact_field_degree).surface;
    return std::nullopt;
  } catch (const BudgetError& error) {
    return Remark{error.what() + std::string("; giving the certified surface"), first_centre(surface.tube())};
  }
}

void check(Shape& shape, const ShapeOptions& options) {
  std::vector<Tube> runs;
  for (std::size_t i = 0; i < shape.surfaces.size() / (options.wall ? 2 : 1); ++i)
    runs.push_back(shape.surfaces[i].tube());
  const bool capped = options.caps == Cap::flat && !options.branches[0] && !options.branches[1];
  const auto& verdict =
      shape.check.emplace(check_runs(runs, capped ? TubeEnds::capped : TubeEnds::open,
                                     shape.tube.spine().is_closed(), options.parametrize.budget));
  if (verdict.proved()) return;
  const auto rounded = [](const Rational& x) { return to_double(x); };
  shape.remarks.push_back({describe(verdict), verdict.refuted() ? verdict.witness().contact.point.map(rounded)
                                                                : first_centre(shape.tube)});
}

class Shaper {
 public:
  Shaper(Shape& shape, const ShapeOptions& options)
      : shape_(shape), options_(options), budget_(options.parametrize.budget) {
    pieces_ = pieces_of(shape.tube, budget_);
    whole_ = {pieces_.front().span.interval.lower, pieces_.back().span.interval.upper};
    loop_ = meet(pieces_.back().ends[1], pieces_.front().ends[0]);
    if (!shape.tube.radius_formula()) gaps_ = remove_gaps(pieces_, budget_);
    if (pieces_.empty()) throw InputError(describe(gaps_.front()));
    if (options.wall) require_room(pieces_, *options.wall, budget_);
  }

  void run() {
    divide();
    link();
    make_surfaces();
    // A closed tube that is split somewhere starts there.
    const std::size_t n = sections_.size();
    std::size_t first = n;
    while (first > 0 && sections_[first - 1].goes_on) --first;
    for (std::size_t done = 0, count = 1; done < n; done += count) {
      for (count = 1; done + count < n && section(first + done + count - 1).goes_on;) ++count;
      make_solids(first + done, count);
    }
    for (const Gap& gap : gaps_) fill(gap);
  }

 private:
  const Section& section(std::size_t i) const { return sections_[i % sections_.size()]; }
  const End& start_of(const Section& section) const { return pieces_[section.first].ends[0]; }
  const End& end_of(const Section& section) const { return pieces_[section.end - 1].ends[1]; }
  bool starts_tube(const Section& section) const {
    return pieces_[section.first].span.interval.lower == whole_.lower;
  }
  bool ends_tube(const Section& section) const {
    return pieces_[section.end - 1].span.interval.upper == whole_.upper;
  }

  void divide() {
    for (std::size_t i = 0; i < pieces_.size(); ++i) {
      const TubePiece& piece = pieces_[i];
      const bool is_cylinder = piece.radius.is_constant() && piece.hodograph.degree() == 0;
      const bool smooth = i > 0 && pieces_[i - 1].span.interval.upper == piece.span.interval.lower &&
                          continues(pieces_[i - 1].ends[1], piece.ends[0]);
      if (!smooth) runs_.push_back({i});
      if (!smooth || is_cylinder != sections_.back().is_cylinder) {
        sections_.push_back({i, i, is_cylinder, runs_.size() - 1});
      }
      runs_.back().end = sections_.back().end = i + 1;
    }
  }

  void link() {
    std::vector<double> room;
    room.reserve(sections_.size());
    for (const Section& s : sections_) room.push_back(separation(end_of(s).centre, start_of(s).centre));
    for (std::size_t i = 0; i < sections_.size(); ++i) {
      const std::size_t j = (i + 1) % sections_.size();
      Section& before = sections_[i];
      const Section& after = sections_[j];
      if (j == 0 && !(loop_ && ends_tube(before) && starts_tube(after))) break;
      const End &a = end_of(before), &b = start_of(after);
      before.goes_on = continues(a, b) || nearly_continues(a, b);
      if (before.goes_on || (!gaps_.empty() && a.centre != b.centre)) continue;
      const bool cylinders = before.is_cylinder && after.is_cylinder;
      if (cylinders && a.centre == b.centre && a.radius == b.radius && cross(a.tangent, b.tangent) != Point{}) {
        const Corner corner(a, b);
        const double radius = to_double(abs(a.radius)), setback = corner.setback(radius);
        if (std::min(room[i], room[j]) > setback + 1e-6 * radius) {
          room[i] -= setback;
          room[j] -= setback;
          before.goes_on = true;
          before.corner = corner;
          continue;
        }
      }
      const char* outcome = options_.caps == Cap::none ? ": the surface is split there"
                            : options_.wall ? ": separate solids end there in round caps, which close the bore"
                                            : ": separate solids end there in round caps";
      const bool overlap = a.centre == b.centre && options_.caps != Cap::none;
      shape_.remarks.push_back(
          {why_split(a, b, cylinders) + outcome + (overlap ? ", and overlap" : ""), a.place()});
    }
  }

  void make_surfaces() {
    const std::size_t n = runs_.size();
    const bool is_whole = n == 1 && gaps_.empty() && pieces_.size() == shape_.tube.spine().spans().size();
    const NestedBudgets budgets = detail::divide(budget_, n, pieces_.size());
    ParametrizeOptions each = options_.parametrize;
    each.budget = budgets.inner;
    std::vector<std::optional<CanalSurface>> surfaces(options_.wall ? 2 * n : n);
    std::vector<std::optional<Remark>> remarks(n);
    parallel_for(n, budgets.outer, [&](std::size_t i) {
      surfaces[i] = parametrize(is_whole ? shape_.tube : tube_of(pieces_, runs_[i].first, runs_[i].end), each);
      remarks[i] = meet_options(*surfaces[i], options_, each);
      if (!options_.wall) return;
      surfaces[n + i] =
          surfaces[i]->offset(-sign(pieces_[runs_[i].first].ends[0].radius) * *options_.wall, each.budget);
    });
    for (std::optional<CanalSurface>& surface : surfaces) shape_.surfaces.push_back(std::move(*surface));
    for (std::optional<Remark>& remark : remarks) {
      if (remark) shape_.remarks.push_back(std::move(*remark));
    }
  }

  Sleeve sleeve(std::size_t first, std::size_t count, bool bore) const {
    const Section& last = section(first + count - 1);
    Sleeve result{{{}, last.goes_on}, {start_of(section(first)), end_of(last)}};
    for (std::size_t i = first; i < first + count; ++i) {
      budget_.check();
      const Section &part = section(i), &before = section(i + sections_.size() - 1);
      const std::size_t skipped = runs_[part.run].first;
      const double radius = to_double(abs(start_of(part).radius) - (bore ? *options_.wall : 0));
      std::ranges::move(
          part.corner || before.corner
              ? leg(start_of(part), end_of(part), radius, before.corner, part.corner, options_.joints)
              : bands_of(shape_.surfaces[part.run + (bore ? runs_.size() : 0)], part.first - skipped,
                         part.end - skipped),
          back_inserter(result.side.bands));
    }
    return result;
  }

  void make_solids(std::size_t first, std::size_t count) {
    const std::array caps{
        cap_at(!loop_ && starts_tube(section(first)) && !options_.branches[0], options_),
        cap_at(!loop_ && ends_tube(section(first + count - 1)) && !options_.branches[1], options_)};
    std::vector<Boundary> bodies =
        close_up(sleeve(first, count, false),
                 options_.wall ? std::optional(sleeve(first, count, true)) : std::nullopt, caps);
    for (std::size_t i = 0; i < bodies.size(); ++i) {
      if (i > 0) {
        const Vector point = bodies[i].shells[0].bands[0].net.points[0];
        shape_.remarks.push_back(
            {"the tube narrows to a point at " + to_text(point) + ": separate solids touch there", point});
      }
      if (options_.wall) bodies[i].wall = to_double(*options_.wall);
      shape_.solids.emplace_back(std::move(bodies[i]), options_.name);
    }
  }

  void fill(const Gap& gap) {
    const bool has_ball = gap.ball && options_.caps != Cap::none;
    const char* outcome =
        has_ball ? ": its largest ball stands for that stretch" : ": that stretch is left out";
    shape_.remarks.push_back({describe(gap) + outcome, gap.from, gap.to});
    if (!has_ball) return;
    const double radius = to_double(abs(gap.ball->radius));
    Boundary ball{.shells = {sphere(gap.ball->place(), radius)},
                  .ball = Circle{gap.ball->place(), {0, 0, 1}, radius}};
    if (options_.wall) {
      ball.wall = to_double(*options_.wall);
      ball.shells.push_back(sphere(gap.ball->place(), radius - *ball.wall));
    }
    shape_.solids.emplace_back(std::move(ball), options_.name);
  }

  Shape& shape_;
  const ShapeOptions& options_;
  const Budget& budget_;
  std::vector<TubePiece> pieces_;
  std::vector<Section> sections_;
  std::vector<Run> runs_;
  std::vector<Gap> gaps_;
  Interval whole_;
  bool loop_ = false;
};

/// The common case, at little more than the cost of parametrize(): a smooth tube that is one solid. Returns
/// false for any other, and if parametrize() refuses it.
bool shape_smooth(Shape& shape, const ShapeOptions& options) {
  if (options.wall) return false;
  const Tube& tube = shape.tube;
  try {
    shape.surfaces.push_back(parametrize(tube, options.parametrize));
  } catch (const InputError&) {
    return false;
  }
  CanalSurface& surface = shape.surfaces[0];
  const auto [start, end] = ends_of(tube);
  const bool is_pipe = tube.radius_formula() && tube.radius_formula()->is_constant();
  const auto pinched = [&](const Patch& patch) {
    return !is_pipe && !tube.span_radius(patch.span).is_constant() && may_pinch(patch);
  };
  if ((!surface.is_closed() && meet(end, start)) || std::ranges::any_of(surface.patches(), pinched)) {
    shape.surfaces.clear();
    return false;
  }
  if (auto remark = meet_options(surface, options, options.parametrize))
    shape.remarks.push_back(std::move(*remark));
  const std::array caps{cap_at(!options.branches[0], options), cap_at(!options.branches[1], options)};
  shape.solids.emplace_back(
      [surface, caps] { return std::move(close_up(sleeve_of(surface), std::nullopt, caps).at(0)); },
      surface.is_closed() || options.caps != Cap::none, options.name);
  return true;
}

}  // namespace

Shape shape(const Tube& tube, const ShapeOptions& options) {
  Shape result{options.name, options.fillet ? filleted(tube, *options.fillet) : tube};
  if (!shape_smooth(result, options)) Shaper(result, options).run();
  if (options.check) check(result, options);
  return result;
}

}  // namespace canal
