// The free-form curves and the lines of Wavefront OBJ.

#include <canal/algebra/bernstein.hpp>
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

std::vector<Rational> numbers(const Words& words, std::size_t first) {
  std::vector<Rational> result;
  for (std::size_t i = first; i < words.size(); ++i) result.push_back(to_number(words[i]));
  return result;
}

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
      curve_ = words;
      curve_line_ = line;
      curve_vertices_ = vertices_.size();
      state_.erase("parm");
    } else if (keyword == "end") {
      finish_curve();
    } else if (keyword == "l") {
      attempt("l", line, [&] { add_lines(words); });
    } else if (keyword == "f" || keyword == "p" || keyword == "surf" || keyword == "curv2") {
      ++sketch_.report.skipped[keyword == "f"      ? "face"
                               : keyword == "p"    ? "point"
                               : keyword == "surf" ? "surface"
                                                   : "trimming curve"];
    } else if (rest.substr(0, 2) != "v ") {
      state_[keyword] = words;
    }
  }

  void finish_curve() {
    if (!curve_.empty()) attempt("curv", curve_line_, [&] { add_curve(); });
    curve_.clear();
  }

 private:
  void attempt(const char* keyword, std::size_t line, const std::function<void()>& read) {
    std::vector<std::string> layers{object_, group_};
    for (const std::string_view group : split_words(group_)) layers.emplace_back(group);
    if (sketch_.wants(layers)) sketch_.attempt(fmt::format("{} at line {}", keyword, line), read);
  }

  const std::string& name() const { return object_.empty() ? group_ : object_; }

  const Words& setting(const std::string& keyword) const {
    const auto found = state_.find(keyword);
    if (found == state_.end() || found->second.size() < 2)
      throw InputError("it has no '" + keyword + "' statement");
    return found->second;
  }

  /// A point and its weight. A negative index counts back from `last`.
  std::pair<Point, Rational> vertex(std::string_view word, long last) const {
    const long number = to_whole_number(word.substr(0, word.find('/'))),
               i = number < 0 ? last + number : number - 1;
    if (i < 0 || i >= std::ssize(vertices_)) throw InputError(fmt::format("there is no vertex {}", number));
    const std::vector<Rational> v = numbers(vertices_[i], 1);
    if (v.size() < 3) throw InputError(fmt::format("vertex {} needs 3 coordinates", number));
    return {{v[0], v[1], v[2]}, v.size() == 4 ? v[3] : 1};
  }

  void add_lines(const Words& words) {
    std::vector<NurbsCurve> segments;
    for (std::size_t i = 2; i < words.size(); ++i) {
      segments.push_back(
          line_segment(vertex(words[i - 1], vertices_.size()).first, vertex(words[i], vertices_.size()).first));
    }
    sketch_.add(name(), segments);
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

  void add_curve() {
    if (curve_.size() < 5) throw InputError("it needs a range and at least 2 vertices");
    const std::string type = lower_case(setting("cstype").back());
    NurbsCurve control{type == "cardinal" ? 3 : to_whole_number(setting("deg")[1]),
                       numbers(setting("parm"), 2)};
    if (control.degree < 1) throw InputError("its degree must be at least 1");
    require_degree(control.degree, "curve");
    for (std::size_t i = 3; i < curve_.size(); ++i) {
      const auto [point, weight] = vertex(curve_[i], curve_vertices_);
      control.points.push_back(point);
      if (lower_case(setting("cstype")[1]) == "rat") control.weights.emplace_back(weight);
    }
    const Spine whole = type == "bspline" ? Spine(control) : segments(control, type);
    sketch_.strokes.push_back({name(), {trimmed(whole, to_number(curve_[1]), to_number(curve_[2]))}});
  }

  Sketch& sketch_;
  std::vector<Words> vertices_;         // parsed when used, since most belong to faces
  std::map<std::string, Words> state_;  // the last statement of each kind
  std::string object_, group_;
  Words curve_;
  std::size_t curve_line_ = 0, curve_vertices_ = 0;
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
  reader.finish_curve();
}

}  // namespace canal::detail
