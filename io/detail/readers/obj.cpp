// The free-form curves and the lines of Wavefront OBJ.

#include <canal/algebra/bernstein.hpp>
#include <canal/core/detail/parallel.hpp>
#include <canal/core/error.hpp>
#include <canal/io/detail/readers/sketch.hpp>
#include <canal/io/detail/readers/text.hpp>
#include <canal/surfaces/curves/detail/conic_arcs.hpp>
#include <canal/surfaces/curves/detail/join.hpp>
#include <canal/surfaces/curves/detail/spans.hpp>

#include <fmt/core.h>

namespace canal::detail {
namespace {

using Words = std::vector<std::string_view>;

constexpr std::array<std::string_view, 5> settings{"cstype", "deg", "parm", "bmat", "step"};

std::vector<Rational> numbers(const Words& words, std::size_t first) {
  std::vector<Rational> result;
  for (std::size_t i = first; i < words.size(); ++i) result.push_back(to_number(words[i]));
  return result;
}

/// The last statement of each kind in `settings`. Many curves may share a long one.
using State = std::map<std::string, std::shared_ptr<const Words>>;

/// A `curv` or an `l`, with what the file had said by then.
struct Statement {
  Words words;
  std::size_t line;
  long vertices_before, vertices_known = 0;
  std::string name{};
  State state{};

  bool is_curve() const { return words[0].size() > 1; }
};

class StatementReader {
 public:
  StatementReader(const Statement& statement, const std::vector<Words>& vertices, const Budget& budget)
      : statement_(statement), vertices_(vertices), budget_(budget) {}

  Stroke stroke() const { return {statement_.name, statement_.is_curve() ? std::vector{curve()} : lines()}; }

 private:
  const Words& setting(const std::string& keyword) const {
    const auto found = statement_.state.find(keyword);
    if (found == statement_.state.end() || found->second->size() < 2)
      throw InputError("it has no '" + keyword + "' statement");
    return *found->second;
  }

  /// A point and its weight. A negative index counts back from the statement.
  std::pair<Point, Rational> vertex(std::string_view word) const {
    const long number = to_whole_number(word.substr(0, word.find('/'))),
               i = number < 0 ? statement_.vertices_before + number : number - 1;
    if (i < 0 || i >= statement_.vertices_known) throw InputError(fmt::format("there is no vertex {}", number));
    const std::vector<Rational> v = numbers(vertices_[i], 1);
    if (v.size() < 3) throw InputError(fmt::format("vertex {} needs 3 coordinates", number));
    return {{v[0], v[1], v[2]}, v.size() == 4 ? v[3] : 1};
  }

  std::vector<Spine> lines() const {
    const Words& words = statement_.words;
    std::vector<Spine> segments;
    for (std::size_t i = 2; i < words.size(); ++i)
      segments.emplace_back(line_segment(vertex(words[i - 1]).first, vertex(words[i]).first));
    return segments;
  }

  /// The functions that blend the control points of one segment, and how many points lie between segments.
  std::pair<std::vector<Polynomial>, long> basis(const std::string& type, long degree) const {
    std::vector<Polynomial> functions;
    if (type == "cardinal") {
      for (const char* text : {"-t(1-t)^2/2", "1 - 5t^2/2 + 3t^3/2", "t/2 + 2t^2 - 3t^3/2", "-t^2(1-t)/2"})
        functions.push_back(Polynomial::parse(text));
      return {functions, 1};
    }
    if (type != "bezier" && type != "taylor" && type != "bmatrix")
      throw InputError("the curve type " + quoted_text(type) + " is unknown");
    const std::vector<Rational> matrix =
        type == "bmatrix" ? numbers(setting("bmat"), 2) : std::vector<Rational>();
    if (type == "bmatrix" && std::ssize(matrix) != (degree + 1) * (degree + 1))
      throw InputError("its basis matrix does not fit its degree");
    for (long i = 0; i <= degree; ++i) {
      std::vector<Algebraic> row(degree + 1);
      row[i] = 1;
      if (type == "bmatrix") std::copy_n(matrix.begin() + i * (degree + 1), degree + 1, row.begin());
      functions.push_back(type == "bezier" ? to_polynomial({row}) : Polynomial::from_coefficients(row));
    }
    return {functions, type == "bezier"   ? degree
                       : type == "taylor" ? degree + 1
                                          : to_whole_number(setting("step")[1])};
  }

  Spine segments(const NurbsCurve& control, const std::string& type) const {
    const auto [functions, step] = basis(type, control.degree);
    const long beyond = std::ssize(control.points) - std::ssize(functions);
    if (step < 1 || beyond < 0 || beyond % step != 0 || beyond / step + 2 != std::ssize(control.knots)) {
      throw InputError(fmt::format("{} points and {} parameters do not make whole segments",
                                   control.points.size(), control.knots.size()));
    }
    std::vector<Span> spans;
    for (std::size_t k = 0; k + 1 < control.knots.size(); ++k) {
      Span span{{control.knots[k], control.knots[k + 1]}, {}, control.weights.empty() ? 1 : 0};
      for (std::size_t i = 0; i < functions.size(); ++i) {
        const Polynomial weighted =
            control.weights.empty() ? functions[i] : control.weights[k * step + i] * functions[i];
        span.numerator =
            span.numerator + control.points[k * step + i].map([&](const Algebraic& x) { return x * weighted; });
        if (!control.weights.empty()) span.denominator += weighted;
      }
      spans.push_back(std::move(span));
    }
    return Spine(std::move(spans));
  }

  Spine curve() const {
    const Words& words = statement_.words;
    if (words.size() < 5) throw InputError("it needs a range and at least 2 vertices");
    const std::string type = lower_case(setting("cstype").back());
    NurbsCurve control{type == "cardinal" ? 3 : to_whole_number(setting("deg")[1]),
                       numbers(setting("parm"), 2)};
    if (control.degree < 1) throw InputError("its degree must be at least 1");
    require_degree(control.degree, "curve");
    for (std::size_t i = 3; i < words.size(); ++i) {
      const auto [point, weight] = vertex(words[i]);
      control.points.push_back(point);
      if (lower_case(setting("cstype")[1]) == "rat") control.weights.emplace_back(weight);
    }
    const Spine whole = type == "bspline" ? Spine(control, budget_) : segments(control, type);
    return trimmed(whole, to_number(words[1]), to_number(words[2]));
  }

  const Statement& statement_;
  const std::vector<Words>& vertices_;
  const Budget& budget_;
};

class ObjReader {
 public:
  explicit ObjReader(Sketch& sketch) : sketch_(sketch) {}

  void read_statement(const Words& words, std::size_t line) {
    const std::string keyword = lower_case(words[0]);
    const std::string rest = words.size() < 2 ? "" : std::string(words[1].begin(), words.back().end());
    if (keyword == "v") {
      vertices_.push_back(words);
    } else if (keyword == "o" || keyword == "g") {
      (keyword == "o" ? object_ : group_) = rest;
    } else if (keyword == "curv") {
      finish_curve();
      curve_ = Statement{words, line, std::ssize(vertices_)};
      state_.erase("parm");
    } else if (keyword == "end") {
      finish_curve();
    } else if (keyword == "l") {
      keep({words, line, std::ssize(vertices_)});
    } else if (keyword == "f" || keyword == "p" || keyword == "surf" || keyword == "curv2") {
      ++sketch_.report.skipped[keyword == "f"      ? "face"
                               : keyword == "p"    ? "point"
                               : keyword == "surf" ? "surface"
                                                   : "trimming curve"];
    } else if (std::ranges::count(settings, keyword) > 0 && rest.substr(0, 2) != "v ") {
      state_[keyword] = std::make_shared<const Words>(words);
    }
  }

  /// Does the arithmetic of all statements, on threads.
  void finish() {
    finish_curve();
    std::size_t points = 0;
    for (const Statement& statement : kept_) points += statement.words.size();
    const NestedBudgets budgets = divide(quietly(sketch_.options.budget), kept_.size(), points);
    std::vector<std::string> failures(kept_.size());
    std::vector<Stroke> strokes = parallel_map(kept_.size(), budgets.outer, [&](std::size_t i) {
      try {
        return StatementReader(kept_[i], vertices_, budgets.inner).stroke();
      } catch (const InputError& error) {
        failures[i] =
            fmt::format("{} at line {}: {}", kept_[i].is_curve() ? "curv" : "l", kept_[i].line, error.what());
        return Stroke();
      }
    });
    for (std::size_t i = 0; i < kept_.size(); ++i) {
      if (failures[i].empty()) {
        sketch_.strokes.push_back(std::move(strokes[i]));
      } else {
        sketch_.report.failures.push_back(std::move(failures[i]));
      }
    }
  }

 private:
  void finish_curve() {
    if (!curve_) return;
    curve_->state = state_;
    keep(std::move(*curve_));
    curve_.reset();
  }

  void keep(Statement statement) {
    std::vector<std::string> layers{object_, group_};
    for (const std::string_view group : split_words(group_)) layers.emplace_back(group);
    if (!sketch_.wants(layers)) return;
    statement.name = object_.empty() ? group_ : object_;
    statement.vertices_known = std::ssize(vertices_);
    kept_.push_back(std::move(statement));
  }

  Sketch& sketch_;
  std::vector<Words> vertices_;  // parsed when used, since most belong to faces
  State state_;
  std::string object_, group_;
  std::optional<Statement> curve_;
  std::vector<Statement> kept_;
};

}  // namespace

void read_obj(std::string_view text, Sketch& sketch) {
  ObjReader reader(sketch);
  std::string joined(text);  // a backslash continues a statement on the next line
  std::size_t start = 0, number = 0;
  for (const std::string_view line : split_lines(joined)) {
    const std::size_t at = line.data() - joined.data(), end = at + line.size();
    const std::string_view content = stripped(line.substr(0, line.find('#')));
    ++number;
    const bool continues = content.ends_with('\\');
    const std::size_t used = content.empty() ? at : content.end() - joined.data() - (continues ? 1 : 0);
    std::fill(joined.begin() + used, joined.begin() + end, ' ');
    if (continues) continue;
    const Words words = split_words(std::string_view(joined).substr(start, end - start));
    if (!words.empty()) reader.read_statement(words, number);
    start = end + 1;
  }
  reader.finish();
}

}  // namespace canal::detail
