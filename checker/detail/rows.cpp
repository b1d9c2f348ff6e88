// That each row of a net goes once round its circle.

#include <canal/checker/detail/envelope.hpp>
#include <canal/checker/detail/limits.hpp>

#include <cmath>

namespace canal::checker::detail {
namespace {

/// The halves that lead from [0, 1] to an interval of s. It stands for the row at the start of that interval.
using Path = std::vector<Side>;

Enclosure on_row(Enclosure f, const Path& path) {
  for (const Side side : path) f = f.half(along, side);
  return f.edge(along, Side::lower);
}

Vector on_row(const Vector& v, const Path& path) {
  return {on_row(v[0], path), on_row(v[1], path), on_row(v[2], path)};
}

double parameter(const Path& path) {
  double s = 0;
  for (int i = 0; i < std::ssize(path); ++i) s += path[i] == Side::upper ? std::ldexp(0.5, -i) : 0;
  return s;
}

Vector cross(const Vector& x, const Vector& y) {
  return {x[1] * y[2] - x[2] * y[1], x[2] * y[0] - x[0] * y[2], x[0] * y[1] - x[1] * y[0]};
}

/// Splits [0, 1] into cells where |width| > unit and cells where |width| < 2 unit, and keeps one row from each
/// unbroken run of the first kind.
class WideRows {
 public:
  std::vector<Path> rows;
  Path path;

  /// False if it got stuck, at `path`.
  bool visit(const Enclosure& width, const Enclosure& unit) {
    if ((width - unit).sign() * (width + unit).sign() > 0) {
      if (!in_run_) rows.push_back(path);
      in_run_ = true;
      return true;
    }
    if ((width - unit - unit).sign() * (width + unit + unit).sign() < 0) {
      in_run_ = false;
      return true;
    }
    if (std::ssize(path) == limits::depth || ++cells_ >= limits::cells) return false;
    for (const Side side : {Side::lower, Side::upper}) {
      path.push_back(side);
      if (!visit(width.half(along, side), unit.half(along, side))) return false;
      path.pop_back();
    }
    return true;
  }

 private:
  bool in_run_ = false;
  long cells_ = 0;
};

/// Follows a closed plane curve through the half-planes x > 0, y > 0, x < 0 and y < 0.
class Winding {
 public:
  /// Goes along (x(u), y(u)). False if that could not be kept apart from the origin.
  bool follow(const Enclosure& x, const Enclosure& y, long depth = 0) {
    if (const int sign = x.sign()) return enter(1 - sign);
    if (const int sign = y.sign()) return enter(2 - sign);
    if (depth == limits::depth) return false;
    return follow(x.half(around, Side::lower), y.half(around, Side::lower), depth + 1) &&
           follow(x.half(around, Side::upper), y.half(around, Side::upper), depth + 1);
  }

  /// How often it has gone round, in either direction, once it is back at its start.
  long turns() {
    enter(first_);
    return std::abs(quarters_) / 4;
  }

 private:
  // Pieces that follow each other share a point, so their half-planes are never opposite.
  bool enter(int half_plane) {
    if (first_ < 0) first_ = last_ = half_plane;
    quarters_ += (half_plane - last_ + 5) % 4 - 1;
    last_ = half_plane;
    return true;
  }

  int first_ = -1, last_ = -1;
  long quarters_ = 0;
};

/// How often one row, closed by a straight line, goes round the tangent of the spine.
std::optional<long> turns_of_row(const std::vector<Arc>& arcs, const Spheres& all, const Path& row,
                                 long precision) {
  Spheres sphere;
  sphere.centre = on_row(all.centre, row);
  sphere.denominator = on_row(all.denominator, row);

  // Two directions across the tangent. The first is not zero, because one of its coordinates is not.
  const Vector tangent = on_row(all.tangent, row);
  int i = 0;
  while (i < 3 && tangent[i].sign() == 0) ++i;
  if (i == 3) return std::nullopt;
  Vector first;
  first[i] = -tangent[(i + 1) % 3];
  first[(i + 1) % 3] = tangent[i];
  const Vector second = cross(tangent, first);

  Winding winding;
  std::vector<std::array<Enclosure, 2>> pieces;
  for (const Arc& arc : arcs) {
    const Vector d = from_centre({on_row(arc.point, row), on_row(arc.weight, row)}, sphere);
    pieces.push_back({dot(d, first), dot(d, second)});
    if (!winding.follow(pieces.back()[0], pieces.back()[1])) return std::nullopt;
  }
  const Enclosure u({0, 1}, std::array{0.0, 1.0}, {}, precision);
  const auto closing = [&](int axis) {
    const Enclosure end = pieces.back()[axis].edge(around, Side::upper);
    return end + u * (pieces.front()[axis].edge(around, Side::lower) - end);
  };
  if (!winding.follow(closing(0), closing(1))) return std::nullopt;
  return winding.turns();
}

bool ends_are_equal(const Net& net) {
  for (const auto* values : {&net.coordinates[0], &net.coordinates[1], &net.coordinates[2], &net.weights}) {
    for (std::size_t k = 0; k < values->size(); k += net.columns) {
      if ((*values)[k] != (*values)[k + net.columns - 1]) return false;
    }
  }
  return true;
}

Finding check_seam(const Arc& first, const Arc& last, const Enclosure& bound) {
  const Enclosure v = first.weight.edge(around, Side::lower), w = last.weight.edge(around, Side::upper);
  Vector gap;
  for (int i = 0; i < 3; ++i) {
    gap[i] = first.point[i].edge(around, Side::lower) * w - last.point[i].edge(around, Side::upper) * v;
  }
  return to_finding(prove_below(dot(gap, gap), {{square((bound + bound) * v * w)}}),
                    "a row does not close: its ends are more than twice error_bound apart");
}

}  // namespace

Finding check_rows(const Net& net, const std::vector<Arc>& arcs, const Spheres& spheres, const Girth& girth,
                   const Enclosure& bound, long precision) {
  if (!ends_are_equal(net)) {
    if (Finding seam = check_seam(arcs.front(), arcs.back(), bound); seam.answer != Answer::proved) return seam;
  }
  // The number of turns is the same all along a run of wide rows.
  const std::string failure = "a row does not go once round its circle";
  const auto open_at = [&](const Path& row) {
    return to_finding({.answer = Answer::undecided, .point = {parameter(row), 0}}, failure);
  };
  WideRows wide;
  if (!wide.visit(girth.width, girth.unit)) return open_at(wide.path);
  for (const Path& row : wide.rows) {
    const auto turns = turns_of_row(arcs, spheres, row, precision);
    if (!turns) return open_at(row);
    if (*turns != 1)
      return refuted(failure + ", but " + std::to_string(*turns) + " times", {.s = parameter(row)});
  }
  return {};
}

}  // namespace canal::checker::detail
