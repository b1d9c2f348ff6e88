#pragma once
// What a construction gives to become an OffsetFamily.

#include <canal/algebra/roots.hpp>
#include <canal/surfaces/offsets/detail/chart.hpp>
#include <canal/surfaces/offsets/offset_family.hpp>

namespace canal::detail::offsets {

/// (a, b), for v = b / a.
using Direction = std::array<double, 2>;

/// A parameter u at which both forms of a chart's level vanish in one direction. There the whole line of
/// cycles has one normal, as along a torsal ruling.
struct BasePoint {
  RealRoot place;
  /// Do they vanish together at every root of the numerator, rather than at just one?
  bool at_both_roots = false;
  /// Which root: the sign of the numerator's slope there, as (a, b) turns.
  int slope = 1;
};

/// The parameters between two rims. A rim is a Bezier curve of directions over the range of u.
struct Strip {
  ParameterRange range;
  std::array<std::vector<Direction>, 2> rims;
  /// If an end is a base point, it stands for that end of the range and for both rims' control points there.
  std::array<std::optional<BasePoint>, 2> base{};
};

/// It may return nothing, or balls that are too wide, to be asked again with more bits.
using ChartEnclosure = std::function<std::optional<Chart<Ball>>(long precision)>;

/// A chart, and where it is taken.
class Part {
 public:
  explicit Part(ChartEnclosure enclosure);
  explicit Part(Chart<Algebraic> chart);

  /// Null if more bits are needed. Each precision is worked out once, on any thread.
  const Chart<Ball>* enclose(long precision) const;
  /// An enclosure that is narrow enough to guide a search.
  const Chart<Ball>& guide(const Budget& budget) const;
  /// Null if the coefficients are not explicit.
  const Chart<Algebraic>* exact() const { return exact_.get(); }

  std::vector<ParameterBox> boxes;
  std::vector<Strip> strips;
  /// See PnFormula.
  std::optional<std::pair<RationalFunction, Interval>> parameter;

 private:
  struct Memory;
  std::shared_ptr<const Chart<Algebraic>> exact_;
  std::shared_ptr<Memory> memory_;
};

struct Family {
  /// The method, and the key `of` in a result file.
  std::string kind;
  std::string description;
  /// The input, as a result file states it: lists of exact numbers or functions.
  std::vector<std::pair<std::string, std::vector<std::string>>> input{};
  std::vector<std::string> remarks{};
  std::vector<Part> parts{};
  /// See OffsetSurface. It throws InputError if the offset is not a surface, and may be empty.
  std::function<std::optional<std::string>(const Algebraic& distance)> singularity{};

  template <class T>
  void state(const std::string& key, const std::vector<T>& values) {
    std::vector<std::string>& texts = input.emplace_back(key, std::vector<std::string>()).second;
    for (const T& x : values) texts.push_back(to_string(x));
  }
};

/// A witness over one net, in Bernstein form: for each coordinate, a few lists of doubles that add up to its
/// coefficients, row after row.
struct NetWitness {
  std::string name;
  std::array<int, 2> degree;
  std::vector<std::vector<std::vector<double>>> coordinates;
};

/// Calls `use` with the witnesses of each net, in order.
void for_each_net(const OffsetSurface& surface, const std::function<void(const std::vector<NetWitness>&)>& use);

}  // namespace canal::detail::offsets
