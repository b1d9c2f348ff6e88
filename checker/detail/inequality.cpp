#include <canal/checker/detail/inequality.hpp>

#include <canal/checker/detail/limits.hpp>

#include <algorithm>
#include <cmath>

namespace canal::checker::detail {
namespace {

constexpr std::array sides{Side::lower, Side::upper};
constexpr std::string_view out_of_cells = "the limit on subdivision leaves it open whether ";

/// An inequality on a rectangle of the unit square, or on one of its edges or corners.
struct Cell {
  Enclosure used;
  std::vector<Allowance> allowances;
  std::array<double, 2> start{0, 0}, size{1, 1};

  Cell half(Axis axis, Side side) const { return part(&Enclosure::half, axis, side, size[axis] / 2); }
  Cell edge(Axis axis, Side side) const { return part(&Enclosure::edge, axis, side, 0); }

  /// The share of the bound that is used, if the coefficients prove the inequality.
  std::optional<double> share() const {
    for (const Allowance& allowance : allowances) {
      const auto k = share_of(used, allowance.limit);
      if (k) return allowance.squared ? std::min(1.0, std::nextafter(std::sqrt(*k), 2.0)) : *k;
    }
    return std::nullopt;
  }

  bool fails() const {
    return std::ranges::all_of(allowances, [&](const Allowance& a) { return (used - a.limit).sign() > 0; });
  }

 private:
  Cell part(Enclosure (Enclosure::*cut)(Axis, Side) const, Axis axis, Side side, double width) const {
    Cell cell{(used.*cut)(axis, side), allowances, start, size};
    for (Allowance& allowance : cell.allowances) allowance.limit = (allowance.limit.*cut)(axis, side);
    if (side == Side::upper) cell.start[axis] += size[axis] - width;
    cell.size[axis] = width;
    return cell;
  }
};

class Search {
 public:
  Proof proof;

  void visit(Cell cell, long depth) {
    if (proof.answer == Answer::refuted || proof.exhausted) return;
    check_time();
    if (const auto share = cell.share()) {
      proof.share = std::max(proof.share, *share);
      return;
    }
    // A negative limit cannot pass. If none is left, `used` is above them all.
    std::erase_if(cell.allowances, [](const Allowance& a) { return a.limit.sign() < 0; });

    // Halving s brings the coefficients near those of the first and last row, so these must pass first.
    Axis axis = along;
    bool is_open = false;
    for (const Side s : sides) {
      const Cell row = cell.edge(along, s);
      if (row.share()) continue;
      axis = around;
      for (const Side u : sides) {
        const Cell corner = row.edge(around, u);
        if (corner.share()) continue;
        if (corner.fails()) return stop(Answer::refuted, corner);
        stop(Answer::undecided, corner);
        is_open = true;
      }
    }
    // An open corner ends the proof, but a few more halvings may still find a witness.
    if (is_open && depth >= 6) return;
    if (is_open) axis = depth % 2 == 0 ? around : along;
    if (depth == limits::depth || ++cells_ == limits::cells) {
      proof.exhausted = true;
      return stop(Answer::undecided, cell);
    }
    for (const Side side : sides) visit(cell.half(axis, side), depth + 1);
  }

 private:
  void stop(Answer answer, const Cell& cell) {
    if (proof.answer == answer) return;
    proof.answer = answer;
    proof.point = cell.start;
  }

  long cells_ = 0;
};

}  // namespace

Proof prove_below(const Enclosure& used, std::vector<Allowance> allowances) {
  Search search;
  search.visit({used, std::move(allowances)}, 0);
  return search.proof;
}

Proof prove_positive(const Enclosure& f) { return prove_below(Enclosure(), {{f}}); }

Finding to_finding(const Proof& proof, const std::string& failure) {
  if (proof.answer == Answer::proved) return {};
  const Place place{.s = proof.point[along]};
  if (proof.answer == Answer::refuted) return refuted(failure, place);
  const std::string_view limit =
      proof.exhausted ? out_of_cells : "the limit on precision leaves it open whether ";
  return {Answer::undecided, std::string(limit) + failure, place};
}

Finding with_enough_precision(const std::function<Finding(long)>& attempt) {
  for (long precision = 120;; precision = std::min(3 * precision, limits::precision)) {
    Finding finding = attempt(precision);
    const bool is_final = precision == limits::precision || finding.reason.starts_with(out_of_cells);
    if (finding.answer != Answer::undecided || is_final) return finding;
  }
}

}  // namespace canal::checker::detail
