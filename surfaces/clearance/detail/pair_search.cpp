#include <canal/surfaces/clearance/detail/pair_search.hpp>

#include <canal/core/detail/parallel.hpp>
#include <canal/core/error.hpp>
#include <canal/surfaces/clearance/detail/gap_test.hpp>

#include <map>

namespace canal::detail::proximity {
namespace {

using Fast = DoubleBall;

struct Question {
  const Chain &a, &b;
  Goal goal;
  long digits;
  Budget budget;
  /// List the boxes that may hold a double normal, instead of solving in them.
  bool lists = false;

  long bits() const { return bits_for_digits(digits); }
  bool on_one_spine() const { return goal != Goal::gap; }
  bool is_bare() const { return a.is_bare() && b.is_bare(); }
};

template <class T>
struct Cell {
  std::size_t i, j;
  Range<T> a{}, b{};
  bool apart = false;  // the spines are known not to cross here
};

/// What one task has found. Tasks of a round start from the same state, so threads change nothing.
struct Progress {
  Nearest nearest;
  std::vector<Cell<Ball>> deferred{};  // to a higher precision
  std::vector<PairBox> boxes{};

  void merge(Progress other) {
    const Ball lower = seems_below(other.nearest.lower, nearest.lower) ? other.nearest.lower : nearest.lower;
    if (!nearest.crossing && (other.nearest.crossing || seems_below(other.nearest.upper, nearest.upper)))
      nearest = std::move(other.nearest);
    if (!nearest.crossing) nearest.lower = lower;
    deferred.insert(deferred.end(), other.deferred.begin(), other.deferred.end());
    boxes.insert(boxes.end(), other.boxes.begin(), other.boxes.end());
  }
};

template <class T>
class Search {
 public:
  static constexpr bool is_fast = std::same_as<T, Fast>;

  Search(const Question& question, const Nearest& start, long precision)
      : question_(question), precision_(precision), progress_{start} {
    set_thresholds();
  }

  Progress finish() { return std::move(progress_); }

  /// All pairs of span i with a span of the other tube, or with itself and later ones.
  void from_span(std::size_t i) {
    const Bounds& own = question_.a.bounds(i);
    const bool self = question_.on_one_spine();
    const auto skip = [&](const Bounds& other) {
      if (least_gap(own, other) > upper_end(threshold_).mid) return true;
      const Vec3<Fast> chord = own.centre - other.centre;
      return self && (is_nonzero(dot(chord, own.tangent)) || is_nonzero(dot(chord, other.tangent)));
    };
    std::vector<std::pair<double, std::size_t>> near;
    for (const std::size_t j : question_.b.spans_near(self ? i : 0, skip))
      near.emplace_back(least_gap(own, question_.b.bounds(j)), j);
    std::ranges::sort(near);
    for (const auto& [gap, j] : near) {
      const Bounds& other = question_.b.bounds(j);
      const bool straight = self && question_.a.adjoin<Fast>(i, {}, j, {}) &&
                            is_positive(dot(own.tangent, own.tangent)) &&
                            is_positive(dot(own.tangent, other.tangent));
      if (!straight && !skip(other)) from_cell({i, j});
    }
  }

  void from_cell(Cell<T> root) {
    std::vector<Cell<T>> open{std::move(root)};
    for (long steps = 0; !open.empty() && !progress_.nearest.crossing; ++steps) {
      question_.budget.check();
      if (steps > 1'000'000) throw BudgetError("a million subdivisions did not settle one pair of spans");
      Cell<T> cell = std::move(open.back());
      open.pop_back();
      const bool exhausted =
          std::max(cell.a.depth, cell.b.depth) > precision_ - 10 || (is_fast && steps > 4000);
      const Step step = exhausted ? Step::defer : examine(cell);
      if (step == Step::defer) {
        const auto widen = [&](const Range<T>& r) {
          return Range<Ball>{as_ball(r.centre, 2 * precision_).midpoint(), r.depth};
        };
        progress_.deferred.push_back({cell.i, cell.j, widen(cell.a), widen(cell.b), cell.apart});
      } else if (step == Step::repeat) {
        open.push_back(std::move(cell));
      } else if (step != Step::done) {
        for (const int side : {1, -1}) {
          open.push_back(cell);
          Range<T>& range = step == Step::split_first ? open.back().a : open.back().b;
          range = range.child(side);
        }
      }
    }
  }

  /// Lowers the upper bound if this pair allows it.
  bool offer(std::size_t i, const T& u, std::size_t j, const T& v) {
    const Sphere<T>& from = piece(0, i).origin;
    const Jet<T> p = piece(0, i).at(u, 1, from), q = piece(1, j).at(v, 1, from);
    T value = length(p.value.centre - q.value.centre), scale = value;
    if (question_.goal == Goal::gap) {
      const T radii = p.value.radius + q.value.radius;
      value = value - radii;
      const T least_scale =
          scaled(T(as_ball(upper_end(question_.a.bounds().radius + question_.b.bounds().radius), 64)), -20);
      if (seems_below(scale, radii)) scale = radii;
      if (least_scale.is_finite() && seems_below(scale, least_scale) && !question_.is_bare())
        scale = least_scale;
    }
    if (!improves(value)) return false;
    if (question_.goal == Goal::contact) {
      const T forth = contact_diameter(p, q, j, v, j > i || seems_below(u, v) ? 1 : -1, from),
              back = contact_diameter(q, p, i, u, j > i || seems_below(u, v) ? -1 : 1, from);
      scale = value = improves(back) && !(improves(forth) && seems_below(forth, back)) ? back : forth;
      if (!improves(value)) return false;
    }
    accept(to_ball(value), to_ball(scale), {Place{i, to_ball(u)}, Place{j, to_ball(v)}});
    return true;
  }

 private:
  enum class Step { done, repeat, defer, split_first, split_second };

  Ball to_ball(const T& x) const { return as_ball(x, std::max(precision_, question_.bits() + 32)); }

  const Piece<T>& piece(int side, std::size_t i) {
    const Chain& chain = side == 0 ? question_.a : question_.b;
    if constexpr (is_fast) {
      return chain.piece(i);
    } else {
      const auto [entry, is_new] = pieces_.try_emplace({&chain, i});
      if (is_new) entry->second = chain.piece(i, precision_);
      return entry->second;
    }
  }

  void set_thresholds() {
    threshold_ = T(progress_.nearest.lower);
    slack_ = T(progress_.nearest.upper - progress_.nearest.lower);
  }

  bool improves(const T& value) const { return is_negative(value - threshold_ - slack_ + scaled(slack_, -3)); }

  void accept(const Ball& value, const Ball& scale, PlacePair pair) {
    Nearest& nearest = progress_.nearest;
    nearest.upper = upper_end(value);
    const Ball lower = lower_end(nearest.upper - tolerance(question_.digits) * upper_end(scale));
    if (seems_below(lower, nearest.lower)) nearest.lower = lower;
    nearest.pair = std::move(pair);
    set_thresholds();
  }

  /// The diameter of the ball that touches the spine at p and passes through q, at parameter v of span j. No
  /// larger pipe is embedded, if the spine is closed or leaves the ball again on the `side` away from p.
  T contact_diameter(const Jet<T>& p, const Jet<T>& q, std::size_t j, const T& v, int side,
                     const Sphere<T>& from) {
    const Vec3<T> chord = q.value.centre - p.value.centre, &tangent = p.direction.centre;
    const Vec3<T> normal = chord - (dot(chord, tangent) / dot(tangent, tangent)) * tangent;
    const T square = dot(chord, chord), height = dot(normal, normal);
    T diameter = square / sqrt(height);
    const auto is_outside = [&](std::size_t span, const T& u) {
      const Vec3<T> d = piece(0, span).at(u, 0, from).value.centre - p.value.centre;
      return is_positive(dot(d, d) * height - square * dot(d, normal));
    };
    const Chain& chain = question_.a;
    const std::size_t last = side > 0 ? chain.size() - 1 : 0;
    if (!improves(diameter) || chain.is_closed() || is_outside(last, T(side))) return diameter;
    for (long k = 0; k < precision_ / 2; k += 3) {
      const T step = scaled(T(1), -k);
      if (is_outside(j, v + step * (T(side) - v))) return diameter;
      if (j != last && is_outside(j + side, T(side) * (T(2) * step - T(1)))) return diameter;
    }
    return unbounded<T>();
  }

  PairBox box_of(const Cell<T>& cell) const {
    const auto in_s = [&](const Range<T>& range) {
      const Rational centre = representative(to_ball(range.centre)), half = pow(Rational(2), -range.depth);
      return Interval{(1 + centre - half) / 2, (1 + centre + half) / 2};
    };
    return {cell.i, cell.j, in_s(cell.a), in_s(cell.b)};
  }

  /// About how far the arc reaches from its middle.
  static T extent(const Piece<T>& arc) {
    const Sphere<T> middle = arc.at(T(0), 0, arc.origin).value;
    T sum(0);
    for (const int end : {-1, 1}) {
      const Sphere<T> d = arc.at(T(end), 0, arc.origin).value - middle;
      sum = sum + abs(d.centre.x) + abs(d.centre.y) + abs(d.centre.z) + abs(d.radius);
    }
    return sum;
  }

  /// Splits the longer arc, but never lets one parameter fall far behind.
  static Step split(const Cell<T>& cell, const Piece<T>& a, const Piece<T>& b) {
    if (cell.a.depth == 0 && cell.b.depth > 2) return Step::split_first;
    if (cell.b.depth == 0 && cell.a.depth > 2) return Step::split_second;
    return seems_below(extent(a), extent(b)) ? Step::split_second : Step::split_first;
  }

  long order(const Cell<T>& cell) const {
    if (is_fast) return fast_order;
    // Each order gains about as many bits as the arcs have been halved, so a long arc is better split.
    const long needed = question_.bits() / (std::min(cell.a.depth, cell.b.depth) + 2) + 4;
    return needed <= std::clamp(question_.bits() / 4, 24L, 96L) ? needed : fast_order;
  }

  Step examine(Cell<T>& cell) {
    const bool self = question_.on_one_spine();
    const bool adjoin = self && question_.a.adjoin(cell.i, cell.a, cell.j, cell.b);
    if (self && cell.i == cell.j && is_positive(cell.a.at(T(-1)) - cell.b.at(T(1)))) return Step::done;
    const Piece<T> a = piece(0, cell.i).part(cell.a), b = piece(1, cell.j).part(cell.b);
    if (adjoin) {
      // A chord is a sum of the tangents between its ends, so it is not normal to one that all of them face.
      const auto p = a.models(fast_order, 1, a.origin).direction,
                 q = b.models(fast_order, 1, b.origin).direction;
      if (is_positive(bilinear(1, p, p).range()) && is_positive(bilinear(1, p, q).range())) return Step::done;
      const auto is_blurred = [](const Piece<T>& arc) {
        const Vec3<T> v = arc.at(T(0), 1).direction.centre;
        return !is_positive(dot(v, v) - T(64) * uncertainty(dot(v, v)));
      };
      if (is_blurred(a) || is_blurred(b)) return Step::defer;
      return cell.a.depth <= cell.b.depth ? Step::split_first : Step::split_second;
    }

    Finding<T> finding = GapTest<T>{threshold_, slack_, self, fast_order}(a, b);
    if (finding.wants_order && order(cell) > fast_order)
      finding = GapTest<T>{threshold_, slack_, self, order(cell)}(a, b);
    if (finding.cleared) return Step::done;
    const long depth = std::max(cell.a.depth, cell.b.depth);
    if (question_.goal == Goal::double_normal) {
      if (!finding.on_valley && depth < 10) return finding.noisy ? Step::defer : split(cell, a, b);
      solve(box_of(cell));
      return Step::done;
    }
    if (!cell.apart && question_.is_bare() && may_cross(a, b, finding, depth)) {
      if (auto pair =
              find_crossing(question_.a, question_.b, box_of(cell), question_.bits() + 32, question_.budget)) {
        progress_.nearest = {0, 0, std::move(pair), true};
        return Step::done;
      }
      cell.apart = true;
    }
    if (offer(cell.i, cell.a.at(finding.where[0]), cell.j, cell.b.at(finding.where[1]))) return Step::repeat;
    return finding.noisy ? Step::defer : split(cell, a, b);
  }

  /// A gap of zero has no relative error, so where two bare spines come very close, algebra must decide.
  bool may_cross(const Piece<T>& a, const Piece<T>& b, const Finding<T>& finding, long depth) const {
    const Sphere<T> p = a.at(finding.where[0], 0, a.origin).value,
                    q = b.at(finding.where[1], 0, a.origin).value;

    const T size = scaled(extent(a) + extent(b), std::min(depth - 24, 2L));
    return seems_below(length(p.centre - q.centre), size);
  }

  void solve(const PairBox& box) {
    if (question_.lists) return progress_.boxes.push_back(box);
    for (long precision = question_.bits() + 64; precision <= question_.budget.precision; precision *= 2) {
      bool accurate = true;
      for (PlacePair& pair : double_normals(question_.a, box, precision, question_.budget)) {
        const Ball chord = chord_length(question_.a, pair, precision);
        if (chord.accuracy() < question_.bits()) {
          accurate = false;
        } else if (is_negative(chord - progress_.nearest.upper)) {
          accept(chord, chord, std::move(pair));
        }
      }
      if (accurate) return;
    }
    throw BudgetError("the precision limit was reached on a double normal");
  }

  const Question& question_;
  long precision_;
  Progress progress_;
  T threshold_, slack_;
  std::map<std::pair<const Chain*, std::size_t>, Piece<T>> pieces_;
};

/// Calls work(search, k) for each k below `count`, in rounds of tasks that learn from the rounds before.
template <class T, class Work>
void in_rounds(const Question& question, Progress& progress, long precision, std::size_t count,
               const Work& work) {
  const std::size_t task_size = std::same_as<T, Fast> ? 32 : 8;
  for (std::size_t done = 0, tasks = 1; done < count && !progress.nearest.crossing;) {
    std::vector<Progress> results(std::min(tasks, (count - done + task_size - 1) / task_size));
    parallel_for(results.size(), quietly(question.budget), [&](std::size_t task) {
      Search<T> search(question, progress.nearest, precision);
      const std::size_t first = done + task * task_size;
      for (std::size_t k = first; k < std::min(first + task_size, count); ++k) work(search, k);
      results[task] = search.finish();
    });
    for (Progress& result : results) progress.merge(std::move(result));
    done = std::min(count, done + tasks * task_size);
    tasks = std::min<std::size_t>(2 * tasks, 32);
    if (question.budget.progress) question.budget.progress(done, count);
  }
}

Progress answer(const Question& question, Nearest start) {
  Progress progress{std::move(start)};
  in_rounds<Fast>(question, progress, 53, question.a.size(),
                  [](Search<Fast>& search, std::size_t i) { search.from_span(i); });
  for (long precision = question.bits() + 64; !progress.deferred.empty() && !progress.nearest.crossing;
       precision *= 2) {
    if (precision > question.budget.precision)
      throw BudgetError("the precision limit was reached on a pair of spans");
    const std::vector<Cell<Ball>> cells = std::exchange(progress.deferred, {});
    in_rounds<Ball>(question, progress, precision, cells.size(), [&](Search<Ball>& search, std::size_t k) {
      Cell<Ball> cell = cells[k];
      for (Range<Ball>* range : {&cell.a, &cell.b}) range->centre = with_precision(range->centre, precision);
      search.from_cell(std::move(cell));
    });
  }
  return progress;
}

Nearest below(const Ball& start, long digits) {
  const Ball lower = upper_end(with_precision(start, bits_for_digits(digits) + 32));
  return {lower, upper_end(lower + tolerance(digits) * lower)};
}

}  // namespace

Ball tolerance(long digits) { return {pow(Rational(10), -digits) / 4, 64}; }

Nearest least_gap(const Chain& a, const Chain& b, long digits, const Budget& budget) {
  const Question question{a, b, Goal::gap, digits, budget};
  const long precision = question.bits() + 64;
  const Vec3<Ball> apart =
      a.piece(0, precision).at(0, 0).value.centre - b.piece(0, precision).at(0, 0).value.centre;
  const Ball start = 2 * upper_end(length(apart)) + 1;
  return answer(question, below(start, digits)).nearest;
}

Nearest smaller_gap(const Chain& a, const Chain& b, const Nearest& known, long digits, const Budget& budget) {
  return answer({a, b, Goal::gap, digits, budget}, {known.lower, known.upper}).nearest;
}

Nearest shortest_chord(const Chain& chain, Goal goal, const Ball& start, long digits, const Budget& budget) {
  return answer({chain, chain, goal, digits, budget}, below(start, digits)).nearest;
}

std::vector<PairBox> boxes_of_double_normals(const Chain& chain, const Ball& length, const Budget& budget) {
  const long digits = 9;
  const Question question{chain, chain, Goal::double_normal, digits, budget, true};
  std::vector<PairBox> merged;
  for (const PairBox& box : answer(question, below(length, digits)).boxes) {
    const auto same = std::ranges::find_if(
        merged, [&](const PairBox& b) { return b.first == box.first && b.second == box.second; });
    const auto join = [](const Interval& x, const Interval& y) {
      return Interval{std::min(x.lower, y.lower), std::max(x.upper, y.upper)};
    };
    if (same == merged.end()) {
      merged.push_back(box);
    } else {
      *same = {box.first, box.second, join(same->x, box.x), join(same->y, box.y)};
    }
  }
  return merged;
}

}  // namespace canal::detail::proximity
