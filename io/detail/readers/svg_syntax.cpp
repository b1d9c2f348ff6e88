#include <canal/io/detail/readers/svg_syntax.hpp>

#include <canal/core/error.hpp>
#include <canal/io/detail/readers/text.hpp>
#include <canal/surfaces/curves/detail/conic_arcs.hpp>
#include <canal/surfaces/curves/detail/short_numbers.hpp>

#include <numbers>

namespace canal::detail {
namespace {

class Scanner {
 public:
  explicit Scanner(std::string_view text) : text_(text) {}

  /// What is left, from the next item on.
  std::string_view rest() {
    return text_ = text_.substr(std::min(text_.find_first_not_of(" \t\n\r,"), text_.size()));
  }
  bool at_number() { return rest().find_first_of("0123456789+-.") == 0; }

  char letter() { return std::exchange(text_, rest().substr(1))[0]; }

  Rational number() {
    if (!at_number()) fail("a number");
    const auto digits_from = [&](std::size_t i) {
      return std::min(text_.find_first_not_of("0123456789", i), text_.size());
    };
    const auto is_at = [&](std::size_t i, std::string_view any) {
      return i < text_.size() && any.find(text_[i]) != any.npos;
    };
    std::size_t end = digits_from(is_at(0, "+-") ? 1 : 0);
    if (is_at(end, ".")) end = digits_from(end + 1);
    if (const std::size_t power = end + (is_at(end + 1, "+-") ? 2 : 1);
        is_at(end, "eE") && is_at(power, "0123456789"))
      end = digits_from(power);
    return to_number(std::exchange(text_, text_.substr(end)).substr(0, end));
  }

  bool flag() {
    if (rest().find_first_of("01") != 0) fail("a flag, 0 or 1,");
    return letter() == '1';
  }

  [[noreturn]] void fail(const std::string& expected) {
    throw InputError("expected " + expected + (rest().empty() ? " at the end" : " at " + quoted_text(text_)));
  }

 private:
  std::string_view text_;
};

NurbsCurve bezier_piece(std::vector<Point> points) {
  std::vector<Rational> knots(points.size(), 0);
  knots.resize(2 * points.size(), 1);
  return {std::ssize(points) - 1, std::move(knots), std::move(points)};
}

/// The ellipse is mapped onto a circle of radius 1, which grows if it cannot reach (SVG 1.1, F.6).
NurbsCurve endpoint_arc(const Point& from, const Point& to, const Point& radii, const Rational& degrees,
                        bool large, bool anticlockwise) {
  if (radii.x == 0 || radii.y == 0) return line_segment(from, to);
  const Placement turn = radii.x == radii.y ? Placement() : Placement::rotation(degrees);
  const Point d = to - from, chord{dot(d, turn.x) / radii.x, dot(d, turn.y) / radii.y, 0};
  const Algebraic sine_squared = dot(chord, chord) / 4;
  const double half =
      std::atan2(std::sqrt(to_double(sine_squared)), std::sqrt(std::max(0.0, to_double(1 - sine_squared))));
  const double sweep = 2 * (large ? std::numbers::pi - half : half);
  return (Placement::translation(from) * turn *
          Placement::scaling(radii.x, radii.y))(chord_arc({}, chord, anticlockwise ? sweep : -sweep));
}

class PathReader {
 public:
  using Add = std::function<void(const std::vector<NurbsCurve>&)>;
  PathReader(std::string_view data, const Add& add) : scanner_(data), add_(add) {}

  void read() {
    if (scanner_.rest().find_first_of("Mm") != 0 && !scanner_.rest().empty()) scanner_.fail("M or m");
    for (char command = 0; !scanner_.rest().empty(); previous_ = command | ' ') {
      if (!scanner_.at_number() || previous_ == 'z') {
        if (scanner_.rest().find_first_of("MmLlHhVvCcSsQqTtAaZz") != 0) scanner_.fail("a path command");
        command = scanner_.letter();
      } else if (previous_ == 'm') {
        command = command == 'm' ? 'l' : 'L';
      }
      origin_ = command >= 'a' ? current_ : Point{};
      run(command | ' ');
    }
    end_subpath();
  }

 private:
  Point point() { return origin_ + Point{scanner_.number(), scanner_.number(), 0}; }
  /// The last control point, mirrored, if the last command was one of these.
  Point mirrored(std::string_view commands) const {
    return commands.find(previous_) == commands.npos ? current_ : Algebraic(2) * current_ - control_;
  }

  void draw(std::vector<Point> points) {
    control_ = points[points.size() - 2];
    current_ = points.back();
    if (points.size() > 2 || current_ != control_) curves_.push_back(bezier_piece(std::move(points)));
  }

  void draw_arc() {
    const Point radii{abs(scanner_.number()), abs(scanner_.number()), 0};
    const Rational degrees = scanner_.number();
    const bool large = scanner_.flag(), anticlockwise = scanner_.flag();
    const Point from = std::exchange(current_, point());
    if (from != current_) curves_.push_back(endpoint_arc(from, current_, radii, degrees, large, anticlockwise));
  }

  void end_subpath() {
    if (!curves_.empty()) add_(std::exchange(curves_, {}));
  }

  void run(char command) {
    switch (command) {
      case 'm':
        end_subpath();
        start_ = current_ = point();
        return;
      case 'l':
        return draw({current_, point()});
      case 'h':
        return draw({current_, {origin_.x + scanner_.number(), current_.y, 0}});
      case 'v':
        return draw({current_, {current_.x, origin_.y + scanner_.number(), 0}});
      case 'c':
        return draw({current_, point(), point(), point()});
      case 's':
        return draw({current_, mirrored("cs"), point(), point()});
      case 'q':
        return draw({current_, point(), point()});
      case 't':
        return draw({current_, mirrored("qt"), point()});
      case 'a':
        return draw_arc();
      default:
        draw({current_, start_});
        end_subpath();
    }
  }

  Scanner scanner_;
  const Add& add_;
  std::vector<NurbsCurve> curves_;
  Point start_, current_, control_, origin_;
  char previous_ = 0;  // in lower case
};

Placement one_transform(std::string_view name, const std::vector<Rational>& v) {
  const std::size_t n = v.size();
  const auto slope = [&] {
    const double tangent = std::tan(to_radians(v[0]));
    if (std::abs(tangent) > 1e12) throw InputError("it is skewed by a right angle");
    return simplest_near(tangent, 1e-14 * (1 + std::abs(tangent)));
  };
  if (name == "matrix" && n == 6) return {{v[0], v[1], 0}, {v[2], v[3], 0}, {0, 0, 1}, {v[4], v[5], 0}};
  if (name == "translate" && (n == 1 || n == 2)) return Placement::translation({v[0], n == 2 ? v[1] : 0, 0});
  if (name == "scale" && (n == 1 || n == 2)) return Placement::scaling(v[0], v.back());
  if (name == "skewX" && n == 1) return {{1, 0, 0}, {slope(), 1, 0}};
  if (name == "skewY" && n == 1) return {{1, slope(), 0}};
  if (name != "rotate" || (n != 1 && n != 3))
    throw InputError("there is no transform " + quoted_text(name) + " with " + counted(n, "number"));
  const Point centre = n == 3 ? Point{v[1], v[2], 0} : Point{};
  return Placement::translation(centre) * Placement::rotation(v[0]) * Placement::translation(-centre);
}

}  // namespace

std::vector<Rational> svg_numbers(std::string_view text) {
  std::vector<Rational> numbers;
  for (Scanner scanner(text); !scanner.rest().empty();) numbers.push_back(scanner.number());
  return numbers;
}

std::pair<Rational, std::string> svg_length(std::string_view text) {
  Scanner scanner(text);
  Rational value = scanner.number();
  return {std::move(value), lower_case(stripped(scanner.rest()))};
}

Placement svg_transform(std::string_view text) {
  Placement result;
  while (!(text = Scanner(text).rest()).empty() && text != "none") {
    const std::size_t open = text.find('('), close = text.find(')');
    if (close == text.npos || open > close) Scanner(text).fail("a transform");
    result = result * one_transform(stripped(text.substr(0, open)),
                                    svg_numbers(text.substr(open + 1, close - open - 1)));
    text.remove_prefix(close + 1);
  }
  return result;
}

void svg_path(std::string_view data, const std::function<void(const std::vector<NurbsCurve>&)>& add) {
  PathReader(data, add).read();
}

}  // namespace canal::detail
