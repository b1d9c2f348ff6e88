// The outlines of an SVG picture: paths and basic shapes, through groups, viewports and <use>.

#include <canal/core/limits.hpp>
#include <canal/io/detail/readers/sketch.hpp>
#include <canal/io/detail/readers/svg_syntax.hpp>
#include <canal/io/detail/readers/text.hpp>
#include <canal/io/detail/readers/xml.hpp>
#include <canal/surfaces/curves/detail/conic_arcs.hpp>

#include <fmt/core.h>

#include <numbers>

namespace canal::detail {
namespace {

using Node = pugi::xml_node;

/// In user units, at 96 to the inch.
const std::map<std::string, Rational>& unit_lengths() {
  static const std::map<std::string, Rational> lengths{
      {"", 1},    {"px", 1},          {"in", 96},          {"pt", {4, 3}},
      {"pc", 16}, {"mm", {480, 127}}, {"cm", {4800, 127}}, {"q", {120, 127}},
      {"em", 16}, {"ex", 8}};
  return lengths;
}

std::string tag_of(const Node& node) {
  const std::string_view name = node.name();
  return std::string(name.starts_with("svg:") ? name.substr(4) : name);
}

/// A property from the style attribute, or else from the attribute of that name.
std::string property(const Node& node, const char* name) {
  for (const std::string_view declaration : split_words(node.attribute("style").value(), ";")) {
    const auto parts = split_words(declaration, ":");
    if (parts.size() == 2 && stripped(parts[0]) == name) return std::string(stripped(parts[1]));
  }
  return node.attribute(name).value();
}

/// What an element inherits.
struct Context {
  Placement placement{};
  Rational width = 100, height = 100;  ///< of the viewport
  std::vector<std::string> names{};    ///< the ids and labels round it, the innermost last
  std::vector<Node> open{};
  bool visible = true;

  /// `axis` is 'x', 'y', or 'r' for a length without a direction.
  Rational length(const Node& node, const char* name, char axis, const Rational& otherwise = 0) const {
    const std::string_view text = stripped(node.attribute(name).value());
    if (text.empty() || text == "auto") return otherwise;
    const auto [value, unit] = svg_length(text);
    if (unit_lengths().contains(unit)) return value * unit_lengths().at(unit);
    if (unit != "%") throw InputError(quoted_text(text) + " is not a length");
    if (axis != 'r') return value / 100 * (axis == 'x' ? width : height);
    return value / 100 * Rational::from_decimal(std::sqrt(to_double((width * width + height * height) / 2)));
  }

  Point point(const Node& node, const char* x, const char* y) const {
    return {length(node, x, 'x'), length(node, y, 'y'), 0};
  }

  /// rx and ry, of which either stands for the other.
  Point radii(const Node& node) const {
    return {length(node, "rx", 'x', length(node, "ry", 'y')), length(node, "ry", 'y', length(node, "rx", 'x')),
            0};
  }

  /// Fits the node's viewBox into a new viewport (SVG 1.1, 7.8).
  void enter_viewport(const Node& node, const Rational& new_width, const Rational& new_height) {
    const std::vector<Rational> box = svg_numbers(node.attribute("viewBox").value());
    width = box.size() == 4 ? box[2] : new_width;
    height = box.size() == 4 ? box[3] : new_height;
    if (box.empty()) return;
    if (box.size() != 4 || width <= 0 || height <= 0)
      throw InputError("a viewBox needs 4 numbers, the last two positive");
    const std::string_view aspect = node.attribute("preserveAspectRatio").value();
    const auto says = [&](const std::string& word) { return aspect.find(word) != aspect.npos; };
    const auto share = [&](const std::string& axis) {
      return says(axis + "Min") ? 0 : says(axis + "Max") ? 1 : Rational(1, 2);
    };
    Rational x = new_width / width, y = new_height / height;
    if (!says("none")) x = y = Rational(says("slice") ? std::max(x, y) : std::min(x, y));
    const Point shift{share("x") * (new_width - x * width) - x * box[0],
                      share("Y") * (new_height - y * height) - y * box[1], 0};
    placement = placement * Placement::translation(shift) * Placement::scaling(x, y);
  }
};

std::vector<NurbsCurve> rectangle(const Node& node, const Context& context) {
  const Point half = context.point(node, "width", "height") / Algebraic(2),
              centre = context.point(node, "x", "y") + half;
  Point r = context.radii(node);
  if (half.x < 0 || half.y < 0 || r.x < 0 || r.y < 0) throw InputError("a size is negative");
  if (half.x == 0 || half.y == 0) return {};
  r = r.x == 0 || r.y == 0 ? Point{} : Point{std::min(r.x, half.x), std::min(r.y, half.y), 0};
  std::vector<NurbsCurve> curves;
  Point last = centre + Point{half.x, r.y - half.y, 0};
  for (int quarter = 0; quarter < 4; ++quarter) {
    const Point corner = centre + Point{(quarter % 3 == 0 ? 1 : -1) * (half.x - r.x),
                                        (quarter < 2 ? 1 : -1) * (half.y - r.y), 0};
    const NurbsCurve bend = r.x == 0 ? line_segment(corner, corner)
                                     : elliptic_arc(corner, {r.x, 0, 0}, {0, r.y, 0},
                                                    quarter * std::numbers::pi / 2, std::numbers::pi / 2);
    curves.insert(curves.end(), {line_segment(last, bend.points.front()), bend});
    last = bend.points.back();
  }
  return curves;
}

std::vector<NurbsCurve> polygon(const Node& node, bool closed) {
  std::vector<Rational> v = svg_numbers(node.attribute("points").value());
  if (v.size() % 2 != 0) throw InputError("its points have an odd number of coordinates");
  if (closed && !v.empty()) v.insert(v.end(), {v[0], v[1]});
  std::vector<NurbsCurve> curves;
  for (std::size_t i = 2; i < v.size(); i += 2)
    curves.push_back(line_segment({v[i - 2], v[i - 1], 0}, {v[i], v[i + 1], 0}));
  return curves;
}

/// Empty if the element is not a basic shape.
std::optional<std::vector<NurbsCurve>> basic_shape(const Node& node, const std::string& tag,
                                                   const Context& context) {
  if (tag == "line") return {{line_segment(context.point(node, "x1", "y1"), context.point(node, "x2", "y2"))}};
  if (tag == "polyline" || tag == "polygon") return polygon(node, tag == "polygon");
  if (tag == "rect") return rectangle(node, context);
  if (tag != "circle" && tag != "ellipse") return std::nullopt;
  const Point r = tag == "ellipse" ? context.radii(node)
                                   : Point{context.length(node, "r", 'r'), context.length(node, "r", 'r'), 0};
  if (r.x < 0 || r.y < 0) throw InputError("its radius is negative");
  if (r.x == 0 || r.y == 0) return std::vector<NurbsCurve>();
  return {{elliptic_arc(context.point(node, "cx", "cy"), {r.x, 0, 0}, {0, r.y, 0}, 0, 2 * std::numbers::pi)}};
}

bool is_drawn(const std::string& tag, bool is_used) {
  static const std::set<std::string> undrawn{"defs",   "title",          "desc",          "metadata", "style",
                                             "script", "clipPath",       "mask",          "marker",   "pattern",
                                             "filter", "linearGradient", "radialGradient"};
  return !undrawn.contains(tag) && tag.find(':') == tag.npos && (tag != "symbol" || is_used);
}

std::string_view link_of(const Node& use) {
  return use.attribute(use.attribute("href") ? "href" : "xlink:href").value();
}

class SvgReader : pugi::xml_tree_walker {
 public:
  SvgReader(std::string_view text, Sketch& sketch) : document_(parse_xml(text)), sketch_(sketch) {
    for (const std::string_view line : split_lines(text)) line_starts_.push_back(line.data() - text.data());
    document_.traverse(*this);
  }

  /// A picture whose size has a physical unit is read in mm, and any other in its user units.
  void read() {
    const Node root = document_.document_element();
    if (tag_of(root) != "svg") throw InputError("the file has no <svg> element");
    const auto is_physical = [&](const char* name) {
      const std::string_view text = stripped(root.attribute(name).value());
      return std::ranges::any_of(std::array{"mm", "cm", "in", "pt", "pc"},
                                 [&](const char* unit) { return text.ends_with(unit); });
    };
    const std::vector<Rational> box = svg_numbers(root.attribute("viewBox").value());
    const bool boxed = box.size() == 4 && box[2] > 0 && box[3] > 0, wide = is_physical("width"),
               high = is_physical("height");
    Context context;
    const Rational width = context.length(root, "width", 'x', 100),
                   height = context.length(root, "height", 'y', 100);
    context.width = boxed ? box[2] : width;
    context.height = boxed ? box[3] : height;
    if (wide || high) {
      sketch_.report.unit = unit_named("mm");
      const Rational scale = 1 / unit_lengths().at("mm");
      context.placement = Placement::scaling(scale, scale);
      if (boxed)
        context.enter_viewport(root, wide ? width : height * box[2] / box[3],
                               high ? height : width * box[3] / box[2]);
    }
    context.placement = context.placement * svg_transform(root.attribute("transform").value());
    Sketch::require_few(expansion(root, 0) - 1);
    read_children(root, context);
  }

 private:
  bool for_each(Node& node) override {
    if (node.attribute("id")) by_id_.emplace(node.attribute("id").value(), node);
    return true;
  }

  Node target_of(const Node& use) const {
    const std::string_view link = link_of(use);
    const auto target = link.starts_with('#') ? by_id_.find(std::string(link.substr(1))) : by_id_.end();
    return target == by_id_.end() ? Node() : target->second;
  }

  /// How many elements the node stands for. One that holds itself is not followed.
  double expansion(const Node& node, long depth) {
    const auto [known, is_new] = expansions_.emplace(node, 1);
    if (!is_new || depth > limits::nesting) return known->second;
    double count = 1;
    if (const Node target = tag_of(node) == "use" ? target_of(node) : Node())
      count += expansion(target, depth + 1);
    for (const Node& child : node.children()) {
      if (child.type() == pugi::node_element && is_drawn(tag_of(child), false))
        count += expansion(child, depth + 1);
    }
    return known->second = count;
  }

  void read_children(const Node& parent, const Context& context) {
    for (const Node& child : parent.children()) {
      if (child.type() != pugi::node_element) continue;
      const auto line = std::ranges::upper_bound(line_starts_, child.offset_debug()) - line_starts_.begin();
      sketch_.attempt(fmt::format("<{}> at line {}", tag_of(child), line),
                      [&] { read_element(child, context); });
      if (tag_of(parent) == "switch" && tag_of(child) != "foreignObject") return;
    }
  }

  /// `user` is the <use> that calls for it, if any.
  void read_element(const Node& node, Context context, const Node& user = {}) {
    const std::string tag = tag_of(node);
    if (!is_drawn(tag, !user.empty())) return;
    sketch_.visit();
    if (std::ranges::count(context.open, node) > 0 || std::ssize(context.open) > limits::nesting)
      throw InputError("it holds itself, or is nested too deeply");
    context.open.push_back(node);
    for (const char* key : {"id", "inkscape:label"}) {
      if (node.attribute(key)) context.names.emplace_back(node.attribute(key).value());
    }
    const bool wanted = sketch_.wants(context.names), chosen = wanted && !sketch_.options.layers.empty();
    if (const std::string shown = property(node, "visibility"); !shown.empty() && shown != "inherit")
      context.visible = shown == "visible";
    const bool is_group =
        tag == "g" || tag == "a" || tag == "switch" || tag == "svg" || tag == "symbol" || tag == "use";
    if (!wanted && !is_group) return;
    if (!chosen && (property(node, "display") == "none" || (!context.visible && !is_group))) {
      ++sketch_.report.skipped["hidden <" + tag + ">"];
      return;
    }
    context.placement = context.placement * svg_transform(node.attribute("transform").value());
    if (is_group) return read_group(node, std::move(context), user);

    const auto add = [&](const std::vector<NurbsCurve>& curves) {
      sketch_.add(context.names.empty() ? "" : context.names.back(), curves, context.placement);
    };
    if (tag == "path") return svg_path(node.attribute("d").value(), add);
    if (const auto curves = basic_shape(node, tag, context)) return add(*curves);
    ++sketch_.report.skipped["<" + tag + ">"];
  }

  void read_group(const Node& node, Context context, const Node& user) {
    const std::string tag = tag_of(node);
    if (tag == "use" || tag == "svg")
      context.placement = context.placement * Placement::translation(context.point(node, "x", "y"));
    if (tag == "svg" || tag == "symbol") {
      context.enter_viewport(
          node, context.length(user, "width", 'x', context.length(node, "width", 'x', context.width)),
          context.length(user, "height", 'y', context.length(node, "height", 'y', context.height)));
    }
    if (tag != "use") return read_children(node, context);
    const Node target = target_of(node);
    if (!target) throw InputError("the file has no element " + quoted_text(link_of(node)));
    read_element(target, std::move(context), node);
  }

  pugi::xml_document document_;
  Sketch& sketch_;
  std::vector<std::ptrdiff_t> line_starts_;
  std::map<std::string, Node> by_id_;
  std::map<Node, double> expansions_;
};

}  // namespace

void read_svg(std::string_view text, Sketch& sketch) {
  sketch.has_chord_arcs = true;
  SvgReader(text, sketch).read();
}

}  // namespace canal::detail
