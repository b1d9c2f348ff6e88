#include <canal/algebra/graph/detail/sweep.hpp>

#include <canal/algebra/graph/detail/examiner.hpp>

namespace canal::detail::graphs {
namespace {

constexpr std::size_t outside = -1;

/// A line or plane of the region, or a cut.
struct Wall {
  MultiPolynomial l;
  bool bounds;
  Family image;  // of the curve in (u, l)

  /// Its roots are the values of u at which the curve meets the wall without lying in it.
  const Univariate& crossings() const { return image[lowest]; }
  long lowest;
};

/// A value of u at which something may happen.
struct Event {
  Abscissa u;
  std::map<const Univariate*, long> orders{};  // of the polynomials that vanish there
  bool is_last = false, is_first = false;

  long order(const Univariate& p) const { return orders.contains(&p) ? orders.at(&p) : 0; }
};

/// A real arc between two events.
struct Arc {
  Ranks ranks;
  std::vector<int> signs{};     // of the walls
  std::array<bool, 3> level{};  // is the coordinate constant?
  std::size_t start = outside;  // its node at the earlier event
};

/// The real points of an event's fibre, and which one each arc on its two sides ends in.
struct Column {
  std::shared_ptr<Fibre> fibre;
  std::vector<Ranks> points{};
  std::optional<std::size_t> singular{};
  std::array<std::vector<std::size_t>, 2> ends{};

  std::size_t add(const Ranks& point) {
    const std::size_t index = std::ranges::find(points, point) - points.begin();
    if (index == points.size()) points.push_back(point);
    return index;
  }
};

/// Each simple root has one arc on each side, so all other arcs end in the repeated root.
std::size_t limit_of(std::size_t rank, std::size_t arcs, std::size_t roots, std::size_t repeated) {
  if (rank < repeated) return rank;
  return arcs - rank < roots - repeated ? roots - (arcs - rank) : repeated;
}

class Sweep {
 public:
  Sweep(const Equations& curve, const GraphOptions& options, int attempt)
      : options_(options),
        budget_(options.budget),
        dimension_(static_cast<int>(curve.size()) + 1),
        frame_(std::make_shared<const Frame>(Frame::number(attempt, dimension_))) {
    for (std::size_t side = 0; side < curve.size(); ++side) {
      const MultiPolynomial image = shadow(curve, *frame_, side, budget_);
      if (image.degree() == 0) return;  // not even complex points
      shadows_.push_back({std::make_shared<const Family>(image)});
      folds_.emplace_back(image, derivative(image, 1), budget_);
    }
    for (int axis = 0; axis < dimension_; ++axis) profiles_.emplace_back(curve, *frame_, axis, budget_);
    for (const MultiPolynomial& l : options.region) add_wall(curve, l, true);
    for (const MultiPolynomial& l : options.cuts) add_wall(curve, l, false);
    for (const Vec3<Algebraic>& p : options.points) {
      marks_.emplace_back(MultiPolynomial::variable(0) - linear_form(frame_->forms[0])({p.x, p.y, p.z}));
    }
    examiner_.emplace(curve, *frame_, shadows_, (512 + folds_[0].resultant().bits()) << attempt, budget_);
  }

  Pieces run() {
    if (!examiner_) return {};
    std::vector<Event> all = events();
    if (dimension_ == 3) {
      Fibre fibre = sample(all[0], all[1]);
      examiner_->require_birational(fibre, profiles_);
    }
    std::vector<Arc> before;
    for (std::size_t i = 0; i < all.size(); ++i) {
      std::vector<Arc> after;
      if (!all[i].is_last) after = changes_arcs(all[i]) ? arcs_between(all[i], all[i + 1]) : before;
      if (!before.empty() || !after.empty() || is_fold(all[i])) pass(all[i], before, after);
      before = std::move(after);
      if (budget_.progress) budget_.progress(i + 1, all.size());
    }
    return std::move(pieces_);
  }

 private:
  void add_wall(const Equations& curve, const MultiPolynomial& l, bool bounds) {
    const MultiPolynomial image = project(curve, *frame_, l, budget_);
    const std::vector<MultiPolynomial> coefficients = image.coefficients(1);
    long lowest = 0;
    while (coefficients[lowest] == 0) ++lowest;
    walls_.push_back({l, bounds, Family(image), lowest});
  }

  /// In increasing order, with one more at each end.
  std::vector<Event> events() const {
    std::vector<const Univariate*> sources;
    sources.reserve(folds_.size() + profiles_.size() + walls_.size() + marks_.size());
    for (const CommonRoots& fold : folds_) sources.push_back(&fold.resultant());
    for (const Profile& profile : profiles_) sources.push_back(&profile.tangents.resultant());
    for (const Wall& wall : walls_) sources.push_back(&wall.crossings());
    for (const Family& mark : marks_) sources.push_back(&mark[0]);

    std::vector<Event> result;
    for (const Univariate* source : sources) {
      auto roots = source->real_roots(budget_);
      for (Event& event : result) {
        const auto is_near = [&](const auto& root) {
          return root.first.interval().lower <= event.u.interval().upper &&
                 event.u.interval().lower <= root.first.interval().upper;
        };
        if (std::ranges::none_of(roots, is_near)) continue;
        if (const long order = source->order_at(event.u, budget_)) event.orders[source] = order;
      }
      // Those roots have their events already.
      for (Event& event : result) {
        if (event.order(*source) > 0) roots.erase(roots.begin() + twin(event.u, roots));
      }
      for (auto& [u, order] : roots) {
        auto place = result.begin();
        while (place != result.end() && separate(place->u, u, budget_)) ++place;
        result.insert(place, {std::move(u), {{source, order}}});
      }
    }
    const Rational lowest = result.empty() ? Rational(0) : result.front().u.interval().lower;
    const Rational highest = result.empty() ? Rational(0) : result.back().u.interval().upper;
    result.insert(result.begin(), {Abscissa(floor(lowest) - 1), {}, false, true});
    result.push_back({Abscissa(ceil(highest) + 1), {}, true});
    return result;
  }

  /// The index of u, which is one of the roots.
  long twin(Abscissa& u, std::vector<std::pair<Abscissa, long>>& roots) const {
    for (long precision = 64;; precision = doubled(precision, budget_)) {
      std::vector<long> near;
      for (long i = 0; i < std::ssize(roots); ++i) {
        if (overlaps(u.enclose(precision, budget_), roots[i].first.enclose(precision, budget_)))
          near.push_back(i);
      }
      if (near.size() == 1) return near[0];
    }
  }

  bool is_fold(const Event& event) const {
    return std::ranges::any_of(folds_,
                               [&](const CommonRoots& fold) { return event.order(fold.resultant()) > 0; });
  }

  bool changes_arcs(const Event& event) const {
    return event.is_first || is_fold(event) ||
           std::ranges::any_of(walls_, [&](const Wall& wall) { return event.order(wall.crossings()) > 0; });
  }

  /// A fibre between two events in which no profile meets one of its levels.
  Fibre sample(const Event& left, const Event& right) const {
    Rational u = between(left.u, right.u, budget_);
    const auto meets_level = [&](const Profile& profile) {
      return profile.levels.degree() > 0 && gcd(substitute(profile.sloping, 0, u), profile.levels).degree() > 0;
    };
    while (std::ranges::any_of(profiles_, meets_level)) u = between(Abscissa(u), right.u, budget_);
    return {frame_, Abscissa(u), shadows_, budget_};
  }

  std::vector<Arc> arcs_between(const Event& left, const Event& right) const {
    Fibre fibre = sample(left, right);
    std::vector<Arc> arcs;
    const std::vector<Ranks> points = examiner_->real_points(fibre);
    const std::vector<std::vector<int>> signs = signs_of(fibre, points);
    for (std::size_t i = 0; i < points.size(); ++i) {
      Arc& arc = arcs.emplace_back(Arc{points[i], signs[i]});
      for (int axis = 0; axis < dimension_; ++axis) {
        arc.level[axis] = examiner_->is_level(fibre, arc.ranks, profiles_[axis], axis);
      }
    }
    return arcs;
  }

  /// For each point, the sign of each wall.
  std::vector<std::vector<int>> signs_of(Fibre& fibre, const std::vector<Ranks>& points) const {
    std::vector<std::vector<int>> result(points.size());
    for (const Wall& wall : walls_) {
      const std::vector<int> signs = examiner_->signs(fibre, points, wall.l, wall.image);
      for (std::size_t i = 0; i < points.size(); ++i) result[i].push_back(signs[i]);
    }
    return result;
  }

  bool is_inside(const std::vector<int>& signs) const {
    for (std::size_t i = 0; i < walls_.size(); ++i) {
      if (walls_[i].bounds && signs[i] < 0) return false;
    }
    return true;
  }

  Column column_at(Event& event, const std::array<const std::vector<Arc>*, 2>& sides) {
    std::vector<Slice> slices = shadows_;
    bool shadows_are_singular = true;
    for (std::size_t side = 0; side < slices.size(); ++side) {
      const long order = event.order(folds_[side].resultant());
      if (order > 0) slices[side].repeated = folds_[side].gcd_at(event.u, order, budget_);
      // The order is the gcd's degree plus the Milnor numbers of the fibre's points [Teissier 1973].
      shadows_are_singular = shadows_are_singular && order > 0 && order > slices[side].repeated->degree();
    }
    Column column{std::make_shared<Fibre>(frame_, event.u, slices, budget_)};
    Fibre& fibre = *column.fibre;
    Ranks repeated{};
    for (std::size_t side = 0; side < slices.size(); ++side) {
      if (slices[side].repeated) repeated[side] = examiner_->repeated_root(fibre, side);
    }
    for (int i = 0; i < 2; ++i) {
      for (const Arc& arc : *sides[i]) {
        Ranks end = arc.ranks;
        for (std::size_t side = 0; side < slices.size(); ++side) {
          if (!slices[side].repeated) continue;
          end[side] = limit_of(end[side], sides[i]->size(), fibre.slices()[side].real, repeated[side]);
        }
        column.ends[i].push_back(column.add(end));
      }
    }
    if (shadows_are_singular && (dimension_ == 2 || examiner_->is_singular(fibre, repeated))) {
      column.singular = column.add(repeated);
    }
    return column;
  }

  /// `arcs` are those that end in the point, and `signs` its own.
  std::vector<VertexKind> kinds_of(const Event& event, Column& column, std::size_t point,
                                   const std::vector<const Arc*>& arcs, const std::vector<int>& signs) {
    std::vector<VertexKind> kinds;
    if (event.is_first || event.is_last) return {VertexKind::unbounded};
    if (column.singular == point) kinds.push_back(VertexKind::singular);
    for (int axis = 0; axis < dimension_ && column.singular != point; ++axis) {
      const long order = event.order(profiles_[axis].tangents.resultant());
      if (order > 0 && !arcs[0]->level[axis] &&
          examiner_->is_critical(*column.fibre, column.points[point], profiles_[axis], axis, order)) {
        kinds.push_back(static_cast<VertexKind>(axis));
      }
    }
    for (std::size_t i = 0; i < walls_.size(); ++i) {
      const bool leaves = std::ranges::any_of(arcs, [&](const Arc* arc) { return arc->signs[i] != 0; });
      if (signs[i] == 0 && (leaves || arcs.empty())) {
        kinds.push_back(walls_[i].bounds ? VertexKind::boundary : VertexKind::prescribed);
      }
    }
    return kinds;
  }

  /// Adds the nodes of an event, and the links that end there.
  void pass(Event& event, const std::vector<Arc>& before, std::vector<Arc>& after) {
    const std::array<const std::vector<Arc>*, 2> sides{&before, &after};
    Column column = column_at(event, sides);
    std::vector<std::vector<const Arc*>> arcs(column.points.size());
    for (int i = 0; i < 2; ++i) {
      for (std::size_t j = 0; j < sides[i]->size(); ++j) arcs[column.ends[i][j]].push_back(&(*sides[i])[j]);
    }

    const std::vector<std::vector<int>> signs = signs_of(*column.fibre, column.points);
    std::vector<std::size_t> nodes(column.points.size(), outside);
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (!is_inside(signs[i])) continue;
      nodes[i] = pieces_.nodes.size();
      pieces_.nodes.push_back(
          {{column.fibre, column.points[i]}, kinds_of(event, column, i, arcs[i], signs[i])});
    }
    for (std::size_t i = 0; i < marks_.size(); ++i) {
      if (event.order(marks_[i][0]) == 0) continue;
      const std::size_t point = examiner_->locate(*column.fibre, column.points, options_.points[i]);
      pieces_.nodes[nodes[point]].kinds.push_back(VertexKind::prescribed);
    }

    for (std::size_t j = 0; j < before.size(); ++j) {
      if (!is_inside(before[j].signs)) continue;
      const std::array ends{before[j].start, nodes[column.ends[0][j]]};
      for (const std::size_t node : ends) pieces_.nodes[node].links.push_back(pieces_.links.size());
      pieces_.links.push_back({ends, before[j].ranks});
    }
    for (std::size_t j = 0; j < after.size(); ++j) after[j].start = nodes[column.ends[1][j]];
  }

  const GraphOptions& options_;
  const Budget& budget_;
  int dimension_;
  std::shared_ptr<const Frame> frame_;
  std::vector<Slice> shadows_;
  std::vector<CommonRoots> folds_;  // of each shadow and its derivative along the fibres
  std::vector<Profile> profiles_;
  std::vector<Wall> walls_;
  std::vector<Family> marks_;  // u minus its value at each prescribed point
  std::optional<Examiner> examiner_;
  Pieces pieces_;
};

}  // namespace

Pieces sweep(const Equations& curve, const GraphOptions& options, int attempt) {
  return Sweep(curve, options, attempt).run();
}

}  // namespace canal::detail::graphs
