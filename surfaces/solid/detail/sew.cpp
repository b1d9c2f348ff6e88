// Sewing goes by geometry alone. Corners that coincide become one vertex, each side is cut at the vertices on
// it, and two such stretches with the same ends and the same points become one edge.

#include <canal/core/error.hpp>
#include <canal/surfaces/detail/numeric.hpp>
#include <canal/surfaces/nurbs/detail/reduce.hpp>
#include <canal/surfaces/patchwork/patchwork.hpp>
#include <canal/surfaces/solid/detail/brep.hpp>
#include <canal/surfaces/solid/detail/quilt.hpp>

#include <map>

namespace canal {
namespace {

using namespace detail;

constexpr std::size_t unsewn = -1;

/// A net that CAD systems accept, and the patch that it is a part of.
struct Cloth {
  NurbsSurface net;
  double error_bound;
  std::size_t patch;
};

/// The parts that `cut` makes of a net in its first parameter, for either parameter.
template <class Cut>
std::vector<Cloth> cut_along(const Cloth& whole, int axis, const Cut& cut) {
  std::vector<Cloth> parts;
  for (BoundedNet& part : cut(axis == 0 ? whole.net : transposed(whole.net))) {
    const double error = std::nextafter(whole.error_bound + part.error, INFINITY);
    parts.push_back({axis == 0 ? std::move(part.net) : transposed(part.net), error, whole.patch});
  }
  return parts;
}

bool is_point(const BezierCurve& curve, double gap) {
  return std::ranges::all_of(curve.points, [&](const Vector& p) { return length(p - curve.points[0]) <= gap; });
}

/// Appends the net, at a degree that can be read. CAD systems also mishandle a face with a closed side, or with
/// two corners only; that is halved up to `depth` times.
void append_fit(const Cloth& cloth, double gap, int depth, std::vector<Cloth>& cloths, const Budget& budget) {
  budget.check();
  for (const int axis : {0, 1}) {
    std::vector<Cloth> parts;
    if (cloth.net.degree[axis] > cad_degree) {
      parts = cut_along(cloth, axis, [&](const NurbsSurface& net) {
        return reduced(net, cad_degree, cloth.error_bound, budget);
      });
      ++depth;
    } else if (depth > 0) {
      const auto is_loop = [&](int k) {
        const BezierCurve side = side_of(cloth.net, k);
        return length(side.points.front() - side.points.back()) <= gap && !is_point(side, gap);
      };
      const bool is_lune =
          is_point(side_of(cloth.net, 1 - axis), gap) && is_point(side_of(cloth.net, 3 - axis), gap);
      if (is_lune || is_loop(axis) || is_loop(axis + 2)) {
        parts = cut_along(cloth, axis, [](const NurbsSurface& net) {
          return std::vector{part(net, 0, 0.5), part(net, 0.5, 1)};
        });
      }
    }
    for (const Cloth& part : parts) append_fit(part, gap, depth - 1, cloths, budget);
    if (!parts.empty()) return;
  }
  int sides = 0;
  for (int k = 0; k < 4; ++k) sides += is_point(side_of(cloth.net, k), gap) ? 0 : 1;
  if (sides > 2) cloths.push_back(cloth);
}

/// Points, found by their height in a direction that no model is likely to be flat in.
class VertexIndex {
 public:
  explicit VertexIndex(double gap) : gap_(gap) {}

  const std::vector<Vector>& points() const { return points_; }

  std::size_t add(const Vector& p) {
    for (const std::size_t known : near({p})) {
      if (length(points_[known] - p) <= gap_) return known;
    }
    by_height_.emplace(dot(p, up), points_.size());
    points_.push_back(p);
    return points_.size() - 1;
  }

  /// All that are within the gap of the convex hull, and some more.
  std::vector<std::size_t> near(const std::vector<Vector>& hull) const {
    const auto extent = [&](const Vector& direction) {
      const auto [low, high] =
          std::ranges::minmax(hull, {}, [&](const Vector& p) { return dot(p, direction); });
      return std::array{dot(low, direction) - gap_, dot(high, direction) + gap_};
    };
    const std::array<std::array<double, 2>, 4> box{extent({1, 0, 0}), extent({0, 1, 0}), extent({0, 0, 1}),
                                                   extent(up)};
    std::vector<std::size_t> found;
    for (auto i = by_height_.lower_bound(box[3][0]); i != by_height_.end() && i->first <= box[3][1]; ++i) {
      const auto inside = [&](int k) {
        return box[k][0] <= points_[i->second][k] && points_[i->second][k] <= box[k][1];
      };
      if (inside(0) && inside(1) && inside(2)) found.push_back(i->second);
    }
    return found;
  }

 private:
  static constexpr Vector up{0.4161, 0.5403, 0.7313};
  double gap_;
  std::vector<Vector> points_;
  std::multimap<double, std::size_t> by_height_;
};

/// The part of a side between two neighbouring vertices.
struct Stretch {
  std::size_t face;
  int side;
  double start, end;
  std::size_t from, to;
  BezierCurve curve;
  std::size_t partner = unsewn;
};

class Sewing {
 public:
  Sewing(std::vector<Cloth> cloths, double gap) : cloths_(std::move(cloths)), gap_(gap), vertices_(gap) {
    for (const Cloth& cloth : cloths_) {
      auto& corners = corners_.emplace_back();
      for (int k = 0; k < 4; ++k) corners[k] = vertices_.add(side_of(cloth.net, k).points[0]);
    }
    for (std::size_t face = 0; face < cloths_.size(); ++face) {
      first_stretch_.push_back(stretches_.size());
      for (int side = 0; side < 4; ++side) cut_side(face, side);
    }
    first_stretch_.push_back(stretches_.size());
    std::map<std::pair<std::size_t, std::size_t>, std::vector<std::size_t>> by_ends;
    for (std::size_t i = 0; i < stretches_.size(); ++i)
      by_ends[std::minmax(stretches_[i].from, stretches_[i].to)].push_back(i);
    for (const auto& group : by_ends) pair_up(group.second);
  }

  /// `lines` are the parameter lines of each patch.
  std::vector<Solid> solids(std::vector<std::vector<BezierCurve>> lines) && {
    std::vector<Solid> result;
    sense_.assign(cloths_.size(), 0);
    for (std::size_t first = 0; first < cloths_.size(); ++first) {
      if (sense_[first] != 0) continue;
      const std::vector<std::size_t> faces = orient_from(first);
      Extent extent;
      bool closed = true;
      for (const std::size_t face : faces) {
        for (int k = 0; k < 9; ++k) extent.add(cloths_[face].net(0.5 * (k % 3), 0.5 * std::floor(k / 3.0)));
        for (std::size_t i = first_stretch_[face]; i < first_stretch_[face + 1]; ++i)
          closed &= stretches_[i].partner != unsewn;
      }
      // A sheet that is covered twice has no free edge either, but no volume.
      const double enclosed = closed ? volume(faces) : 0;
      closed = std::abs(enclosed) > 1e-9 * std::pow(extent.size(), 3);
      for (const std::size_t face : faces) sense_[face] *= closed && enclosed < 0 ? -1 : 1;
      Quilt quilt = quilt_of(faces);
      quilt.size = extent.size();
      for (const std::size_t face : faces) {
        std::ranges::move(std::exchange(lines[cloths_[face].patch], {}), std::back_inserter(quilt.lines));
      }
      result.emplace_back(
          Boundary{.shells = {}, .closed = closed, .quilt = std::make_shared<const Quilt>(std::move(quilt))},
          "surface");
    }
    return result;
  }

 private:
  void cut_side(std::size_t face, int side) {
    const std::size_t from = corners_[face][side], to = corners_[face][(side + 1) % 4];
    if (from == to) return;
    const BezierCurve curve = side_of(cloths_[face].net, side);
    std::map<double, std::size_t> cuts{{0, from}, {1, to}};
    for (const std::size_t vertex : vertices_.near(curve.points)) {
      if (vertex == from || vertex == to) continue;
      const Vector& p = vertices_.points()[vertex];
      if (const double t = curve.locate(p); length(curve(t) - p) <= gap_) cuts.emplace(t, vertex);
    }
    for (auto a = cuts.begin(), b = std::next(a); b != cuts.end(); a = b++) {
      stretches_.push_back(
          {face, side, a->first, b->first, a->second, b->second, curve.part(a->first, b->first)});
    }
  }

  /// The direction from the point of a stretch at t into its face.
  Vector inward(const Stretch& stretch, double t) const {
    const double along = std::lerp(stretch.start, stretch.end, t), depth = 0.01;
    const std::array<double, 4> u{along, 1 - depth, 1 - along, depth};
    const Vector step =
        cloths_[stretch.face].net(u[stretch.side], u[(stretch.side + 3) % 4]) - stretch.curve(t);
    const Vector tangent = stretch.curve(std::min(t + 1e-4, 1.0)) - stretch.curve(std::max(t - 1e-4, 0.0));
    return normalized(cross(cross(tangent, step), tangent));
  }

  /// Where more than two faces share a curve, each takes the one that continues it best.
  void pair_up(const std::vector<std::size_t>& group) {
    std::multimap<double, std::array<std::size_t, 2>> matches;
    for (const std::size_t i : group) {
      for (const std::size_t j : group) {
        if (j <= i) continue;
        const Stretch &a = stretches_[i], &b = stretches_[j];
        double there = 0;
        const auto is_shared = [&](double t) {
          there = b.curve.locate(a.curve(t));
          return length(b.curve(there) - a.curve(t)) <= 2 * gap_;
        };
        if (!is_shared(0.19) || !is_shared(0.77) || !is_shared(0.46)) continue;
        const double fold = dot(inward(a, 0.46), inward(b, there));
        matches.emplace(std::isnan(fold) ? 1 : fold, std::array{i, j});
      }
    }
    for (const auto& match : matches) {
      const auto [i, j] = match.second;
      if (stretches_[i].partner != unsewn || stretches_[j].partner != unsewn) continue;
      stretches_[i].partner = j;
      stretches_[j].partner = i;
    }
  }

  /// The faces that hang together with one, each with the sense that agrees with it. A one-sided surface is
  /// slit.
  std::vector<std::size_t> orient_from(std::size_t first) {
    std::vector<std::size_t> faces{first};
    sense_[first] = 1;
    for (std::size_t k = 0; k < faces.size(); ++k) {
      for (std::size_t i = first_stretch_[faces[k]]; i < first_stretch_[faces[k] + 1]; ++i) {
        Stretch& stretch = stretches_[i];
        if (stretch.partner == unsewn) continue;
        Stretch& other = stretches_[stretch.partner];
        const int sense = stretch.from == other.to ? sense_[stretch.face] : -sense_[stretch.face];
        if (sense_[other.face] == 0) {
          sense_[other.face] = sense;
          faces.push_back(other.face);
        } else if (sense_[other.face] != sense) {
          stretch.partner = other.partner = unsewn;
        }
      }
    }
    return faces;
  }

  /// A third of the flux of the position.
  double volume(const std::vector<std::size_t>& faces) const {
    constexpr double h = 1e-4;
    const Vector& origin = cloths_[faces[0]].net.points[0];
    const std::vector<QuadratureNode> nodes = gauss_nodes();
    double sum = 0;
    for (const std::size_t face : faces) {
      std::array<std::vector<BezierCurve>, 2> lines;
      for (const int axis : {0, 1}) {
        for (const QuadratureNode& node : nodes)
          lines[axis].push_back(line_of(cloths_[face].net, axis, node.x));
      }
      for (std::size_t i = 0; i < nodes.size(); ++i) {
        for (std::size_t j = 0; j < nodes.size(); ++j) {
          const double u = nodes[i].x, v = nodes[j].x;
          const Vector area =
              cross(lines[0][j](u + h) - lines[0][j](u - h), lines[1][i](v + h) - lines[1][i](v - h));
          sum += sense_[face] * nodes[i].weight * nodes[j].weight * dot(lines[0][j](u) - origin, area);
        }
      }
    }
    return sum / (12 * h * h);
  }

  Quilt quilt_of(const std::vector<std::size_t>& faces) const {
    Quilt quilt;
    std::map<std::size_t, std::size_t> vertex_numbers, edge_numbers;
    const auto vertex = [&](std::size_t i) {
      const auto [entry, is_new] = vertex_numbers.emplace(i, quilt.vertices.size());
      if (is_new) quilt.vertices.push_back(vertices_.points()[i]);
      return entry->second;
    };
    for (const std::size_t index : faces) {
      // Transposing a net turns side k into side 3 - k, run through backwards.
      const bool turned = sense_[index] < 0;
      const Cloth& cloth = cloths_[index];
      Quilt::Face face{turned ? transposed(cloth.net) : cloth.net};
      for (int k = 0; k < 4; ++k) face.corners[k] = vertex(corners_[index][turned ? (4 - k) % 4 : k]);
      for (std::size_t i = first_stretch_[index]; i < first_stretch_[index + 1]; ++i) {
        const Stretch& stretch = stretches_[i];
        const auto [entry, is_new] = edge_numbers.emplace(std::min(i, stretch.partner), quilt.edges.size());
        if (is_new) quilt.edges.push_back({vertex(stretch.from), vertex(stretch.to), stretch.curve});
        const bool forward = quilt.edges[entry->second].from == vertex(turned ? stretch.to : stretch.from);
        auto& side = face.sides[turned ? 3 - stretch.side : stretch.side];
        side.insert(turned ? side.begin() : side.end(),
                    {entry->second, forward, turned ? 1 - stretch.start : stretch.end});
      }
      quilt.faces.push_back(std::move(face));
      quilt.error_bound = std::max(quilt.error_bound, cloth.error_bound);
    }
    return quilt;
  }

  std::vector<Cloth> cloths_;
  double gap_;
  VertexIndex vertices_;
  std::vector<std::array<std::size_t, 4>> corners_;
  std::vector<Stretch> stretches_;
  std::vector<std::size_t> first_stretch_;
  std::vector<int> sense_;
};

/// Of each patch. All boxes get equally many, so that they run on from one to the next.
std::vector<std::vector<BezierCurve>> parameter_lines(const std::vector<SheetPatch>& patches, double size) {
  std::vector<std::vector<BezierCurve>> lines(patches.size());
  for (const int axis : {0, 1}) {
    std::map<std::array<std::size_t, 2>, double> lengths;
    double longest = 0;
    for (const SheetPatch& patch : patches) {
      const BezierCurve middle = line_of(patch.net, axis, 0.5);
      const double chords = length(middle(0.5) - middle(0)) + length(middle(1) - middle(0.5));
      longest = std::max(longest,
                         lengths[{patch.sheet, patch.box}] += chords * to_double(patch.part[1 - axis].width()));
    }
    int count = 1;
    while (count < 16 && longest / count > size / 14) count *= 2;
    for (std::size_t i = 0; i < patches.size(); ++i) {
      const Interval& part = patches[i].part[axis];
      for (int k = 0; k <= count; ++k) {
        const Rational s = Rational(k) / count;
        if (!part.contains(s) || (s == part.upper && k < count)) continue;
        lines[i].push_back(line_of(patches[i].net, 1 - axis, to_double((s - part.lower) / part.width())));
      }
    }
  }
  return lines;
}

}  // namespace

std::vector<Solid> to_solids(const Patchwork& surface, const Budget& budget) {
  const std::vector<SheetPatch>& patches = surface.patches();
  Extent extent;
  for (const SheetPatch& patch : patches) {
    for (const Vector& p : patch.net.points) extent.add(p);
  }
  const double gap = 1e-11 * extent.size() + 100 * surface.error_bound();
  std::vector<Cloth> cloths;
  for (std::size_t i = 0; i < patches.size(); ++i)
    append_fit({patches[i].net, patches[i].error_bound, i}, gap, 3, cloths, budget);
  if (cloths.empty()) throw InputError("the surface has no area in doubles: it is a curve or a point");
  return Sewing(std::move(cloths), gap).solids(parameter_lines(patches, extent.size()));
}

}  // namespace canal
