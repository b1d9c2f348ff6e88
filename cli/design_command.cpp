#include "design_input.hpp"
#include "output.hpp"
#include "print_option.hpp"

#include <canal/algebra/expression.hpp>
#include <canal/algebra/roots.hpp>
#include <canal/io/detail/design_picture.hpp>
#include <canal/io/detail/patchwork_json.hpp>
#include <canal/surfaces/laguerre/detail/partials.hpp>
#include <canal/surfaces/laguerre/principal.hpp>

#include <fmt/format.h>

#include <iostream>

namespace canal::cli::design_command {
namespace {

using namespace detail::laguerre;
using detail::JsonWriter;
using Function = MultiRationalFunction;

/// The formulas of a design, for a script and for JSON.
struct Listing {
  struct Entry {
    std::string name, key, meaning;
    std::vector<Function> values;
  };

  VariableNames variables;
  std::vector<std::string> notes;
  std::vector<Entry> entries{};

  void add(std::string name, std::string key, std::string meaning, const RationalSurface& x,
           int dimension = 3) {
    std::vector<Function> values{x.x, x.y, x.z};
    values.resize(dimension);
    entries.push_back({std::move(name), std::move(key), std::move(meaning), std::move(values)});
  }

  /// The dual form, scaled to whole coefficients.
  void add(const OrientedPlane<MultiPolynomial>& e, int dimension) {
    std::vector<MultiPolynomial> parts{e.constant, e.normal.x, e.normal.y, e.normal.z, e.length};
    if (dimension == 2) parts.erase(parts.begin() + 3);
    constexpr int spare = 3;
    const MultiPolynomial w = MultiPolynomial::variable(spare);
    MultiPolynomial joined;
    for (std::size_t i = 0; i < parts.size(); ++i) joined += parts[i] * pow(w, static_cast<long>(i));
    parts = primitive(joined).coefficients(spare);
    if (sign(parts.back().leading()) < 0) parts = (-primitive(joined)).coefficients(spare);
    entries.push_back(
        {"e",
         "dual",
         dimension == 2 ? "Tangents e0 + e1 x + e2 y = 0; the last is the length of (e1, e2)"
                        : "Tangent planes e0 + e1 x + e2 y + e3 z = 0; the last is the length of (e1, e2, e3)",
         {parts.begin(), parts.end()}});
  }

  Formulas formulas() const {
    Formulas script(variables);
    for (const std::string& note : notes) script.comment(note);
    for (const Entry& entry : entries) {
      script.comment(entry.meaning);
      entry.values.size() == 1 ? script.add(entry.name, entry.values[0]) : script.add(entry.name, entry.values);
    }
    return script;
  }

  void write(JsonWriter& json) const {
    json.field("variables", variables);
    for (const Entry& entry : entries) {
      std::vector<std::string> texts;
      texts.reserve(entry.values.size());
      for (const Function& f : entry.values) texts.push_back(to_string(f, variables));
      texts.size() == 1 ? json.field(entry.key, texts[0]) : json.field(entry.key, texts);
    }
    json.field("notes", notes);
  }
};

void write_planes(JsonWriter& json, const NumberField& field, const OrientedPlane<MultiPolynomial>& e) {
  json.array([&] {
    for (const MultiPolynomial& p : {e.constant, e.normal.x, e.normal.y, e.normal.z, e.length}) {
      detail::write_bivariate(json, field, p);
    }
  });
}

/// One run of the command.
class Designer {
 public:
  explicit Designer(const Arguments& arguments)
      : arguments_(arguments),
        syntax_(read_syntax(arguments)),
        outputs_(arguments),
        symbolic_(arguments.has("--distance") && arguments.text("--distance") == "d"),
        distance_(symbolic_ || !arguments.has("--distance") ? 0
                                                            : arguments.parse("--distance", parse_constant)),
        design_(read_design(arguments)) {}

  void run() const {
    std::visit([this](const auto& shape) { deliver(shape); }, design_.shape);
  }

 private:
  void refuse(std::initializer_list<const char*> options, const char* reason) const {
    for (const char* name : options) {
      if (arguments_.has(name)) throw InputError(fmt::format("{} {}", name, reason));
    }
  }

  /// The distance as a number, or as the variable after the parameters.
  MultiPolynomial distance(int parameters) const {
    return symbolic_ ? MultiPolynomial::variable(parameters) : MultiPolynomial(distance_);
  }

  Listing listing(VariableNames variables, const std::string& title) const {
    if (symbolic_) variables.emplace_back("d");
    Listing result{std::move(variables), design_.notes};
    const std::string offset = symbolic_ ? "d" : to_string(distance_);
    result.notes.insert(result.notes.begin(),
                        title + (offset == "0" ? "" : ", offset by " + offset) + " (evidence: identity)");
    return result;
  }

  /// Notes the zeros of p in a curve's interval, if there are any.
  void add_places(Listing& list, const char* fact, const Polynomial& p) const {
    if (p == 0) return;
    std::vector<double> places;
    for (const RealRoot& root : real_roots(p, design_.interval, arguments_.budget())) {
      places.push_back(to_double(root));
    }
    if (!places.empty()) list.notes.push_back(fmt::format("{}{:.6g}", fact, fmt::join(places, ", ")));
  }

  std::vector<ParameterRange> ranges(const std::string& name) const {
    if (arguments_.has(name) && arguments_.text(name) == "all") return ParameterRange::whole_line();
    const Interval range = arguments_.interval(name);
    if (range.lower >= range.upper) throw InputError(name + " must start before it ends");
    return {ParameterRange::of(range)};
  }

  /// Writes the files, and prints the JSON, the formulas, or else the summary and the files.
  void finish(const Listing& list, const detail::Product& product, const std::function<void()>& summary) const {
    if (arguments_.json() || (arguments_.has("--output") && !arguments_.has("--print"))) {
      return outputs_.deliver(product, summary);
    }
    const std::string script = list.formulas().text(syntax_);
    outputs_.write(product);
    std::cout << script;
  }

  /// For what has no nets: a curve, or all the offsets of a surface.
  void finish_without_nets(const Listing& list, const char* kind, const detail::MoreFields& more,
                           const std::function<Scene()>& picture) const {
    for (const std::string& path : arguments_.all("--output")) {
      const Format format = format_of(path);
      if (format == Format::json || (!symbolic_ && detail::is_picture(format))) continue;
      throw InputError(fmt::format("cannot write '{}': {}", path,
                                   symbolic_ ? "with --distance d there are only formulas, which go to .json"
                                             : "a curve goes to .json, .png or .html"));
    }
    const auto result = [&](std::ostream& out) {
      const Formulas formulas = list.formulas();
      JsonWriter json(out);
      json.object([&] {
        json.field("format", "canal-design/1");
        json.field("kind", kind);
        json.field("evidence", Evidence::identity);
        json.field("method", design_.method);
        list.write(json);
        if (!symbolic_ && more) more(json);
        write_formulas(json, formulas, syntax_);
      });
    };
    finish(
        list,
        {result, [](const Budget&) { return std::vector<Solid>(); }, [&](Scene& scene) { scene = picture(); }},
        [&] {
          print_line("method", design_.method);
          for (const std::string& note : list.notes) print_line("note", note);
        });
  }

  void deliver(const PnSurface& base) const {
    refuse({"--interval"}, "is for curves; a surface takes --u and --v");
    const Budget budget = arguments_.budget();
    const PnSurface surface = base.offset(distance(2));
    Sheet sheet = surface.sheet(ParameterBox::grid(ranges("--u"), ranges("--v")), budget);
    sheet.principal = is_principal(surface, budget).proved();
    Listing list = listing({"u", "v"}, "A PN surface");
    if (sheet.principal) list.notes.emplace_back("Its parameter lines are lines of curvature");
    list.add(surface.planes(), 3);
    list.add("x", "point", "Points", sheet.point.reduced());
    list.add("n", "normal", "Unit normals", surface.normal().reduced());

    const bool has_nets = !symbolic_ && (arguments_.json() || arguments_.has("--output"));
    if (is_collapsed(sheet.point)) {
      const std::string fact =
          "the planes envelop only a curve or a point; --distance gives a surface round it";
      if (has_nets) throw InputError(fact);
      warn(fact);
    }
    if (!has_nets) return finish_without_nets(list, "pn-surface", {}, {});

    const Patchwork nets({sheet}, design_.method, budget);
    if (is_seen_to_fold(sheet, budget)) {
      warn(
          "the surface is singular in this domain: it turns back along an edge; try other ranges or another "
          "distance");
    }
    const Formulas formulas = list.formulas();
    const auto more = [&](JsonWriter& json) {
      json.key("dual").array([&] { write_planes(json, detail::field_of(nets), surface.planes()); });
      write_formulas(json, formulas, syntax_);
    };
    finish(list, detail::product_of(nets, more), [&] {
      print_surface(nets);
      print_line("principal", sheet.principal ? "yes" : "no");
    });
  }

  void deliver(const PhCurve& base) const {
    refuse({"--u", "--v"}, "is for surfaces; a curve takes --interval");
    const PhCurve curve = base.offset(distance_);
    const Interval& interval = design_.interval;
    const Function d = symbolic_ ? distance(1) : 0;
    const Curve x = curve.points();
    const RationalSurface n = in_variable(curve.normal(), 0);
    const Cycle<RationalFunction> osculating = curve.osculating_cycles();
    auto lines = curve.lines().map([](const Polynomial& p) { return MultiPolynomial(p, 0); });
    lines.constant -= d.numerator() * lines.length;

    Listing list = listing({"t"}, fmt::format("A PH curve of class {}", curve.dual_degree()));
    add_places(list, "It has a pole at t = ", x.x.denominator() * x.y.denominator());
    if (!symbolic_) add_places(list, "It is singular at t = ", osculating.radius.numerator());
    list.add(lines, 2);
    list.add("x", "point", "Points", symbolic_ ? in_variable(x, 0) + d * n : in_variable(x, 0), 2);
    list.add("n", "normal", "Unit normals", n, 2);
    list.add("m", "evolute", "Centres of curvature", in_variable(osculating.centre, 0), 2);
    list.add("r", "radius", "Signed radius of curvature, the arc length of m",
             {Function::in_variable(osculating.radius, 0) + d}, 1);
    finish_without_nets(
        list, "ph-curve", [&](JsonWriter& json) { write_control(json, curve, interval); },
        [&] {
          Scene scene = scene_of(curve, interval);
          if (distance_ != 0) add_guide(scene, "at distance 0", base.points(), interval);
          if (design_.annotate) design_.annotate(scene);
          return scene;
        });
  }

  void deliver(const ArcLengthCurve& curve) const {
    refuse({"--u", "--v"}, "is for surfaces; a curve takes --interval");
    const PrincipalStrip strip = curve.principal_strip();
    const RationalSurface n = in_variable(strip.normal, 0);
    Listing list = listing({"t"}, "A curve with rational arc length, and its principal strip");
    list.add("p", "curve", "The curve", in_variable(curve.points(), 0));
    list.add("s", "arc_length", "Its signed arc length", {Function::in_variable(curve.arc_length(), 0)}, 1);
    list.add("x", "point", "Points of the strip", in_variable(strip.points, 0) + Function(distance(1)) * n);
    list.add("n", "normal", "Unit normals of the strip", n);
    finish_without_nets(list, "strip", {},
                        [&] { return scene_of(curve, curve.principal_strip(distance_), design_.interval); });
  }

  static void write_control(JsonWriter& json, const PhCurve& curve, const Interval& interval) {
    json.field("class", curve.dual_degree());
    json.field("interval", std::array{interval.lower, interval.upper});
    json.key("bezier_lines").array([&] {
      for (const BezierPlane& b : dual_bezier(curve, interval)) json.value(std::array{b[0], b[1], b[2], b[4]});
    });
    ControlLines lines;
    try {
      lines = ControlLines::of(curve, interval);
    } catch (const InputError& error) {
      warn(error.what());
    }
    const auto write_lines = [&](const char* key, const std::vector<OrientedPlane<Algebraic>>& list) {
      json.key(key).array([&] {
        for (const auto& e : list) json.value(std::array{e.constant, e.normal.x, e.normal.y});
      });
    };
    write_lines("control_lines", lines.control);
    write_lines("frame_lines", lines.frame);
  }

  const Arguments& arguments_;
  Syntax syntax_;
  Outputs outputs_;
  bool symbolic_;
  Algebraic distance_;
  Design design_;
};

Status run(const Arguments& arguments) {
  Designer(arguments).run();
  return Status::done;
}

const Registration registration(
    {"design", "Design a PN surface or a PH curve, whose offsets are all rational",
     design_options() +
         Options{{"--u", "A,B", "The range of a surface's first parameter, or all (default 0,1)"},
                 {"--v", "A,B", "The same for its second"},
                 {"--distance", "D", "Of the offset: a number, or the letter d for all offsets at once"}} +
         output_options() + print_options(),
     R"(canal design --isotropic "u, v, u^2 - v^2" --distance 1/4 -o cyclide.step)", run});

}  // namespace
}  // namespace canal::cli::design_command
