#include "equation_input.hpp"

#include <canal/core/limits.hpp>
#include <canal/io/files.hpp>
#include <canal/io/graph_output.hpp>

#include <iostream>

namespace canal::cli::graph_command {
namespace {

GraphOptions read_options(const Arguments& arguments, int dimension) {
  GraphOptions options;
  options.budget = arguments.budget();
  parse_each(arguments, "--box", [&](std::string_view text) {
    const std::vector<Algebraic> ends = parse_fixed_numbers(text, 2 * dimension);
    for (int axis = 0; axis < dimension; ++axis) {
      const MultiPolynomial x = MultiPolynomial::variable(axis);
      if (ends[2 * axis] > ends[2 * axis + 1]) throw InputError("the range of " + to_string(x) + " is empty");
      options.region.insert(options.region.end(), {x - ends[2 * axis], ends[2 * axis + 1] - x});
    }
  });
  for (const char* name : {"--between", "--where"}) {
    parse_each(arguments, name,
               [&](std::string_view text) { options.region.push_back(parse_inequality(text)); });
  }
  parse_each(arguments, "--cut", [&](std::string_view text) { options.cuts.push_back(parse_equation(text)); });
  parse_each(arguments, "--point", [&](std::string_view text) {
    const std::vector<Algebraic> p = parse_fixed_numbers(text, dimension);
    options.points.push_back({p[0], p[1], dimension == 3 ? p[2] : 0});
  });
  return options;
}

std::string counted(std::size_t count, const char* one, const char* many) {
  return std::to_string(count) + " " + (count == 1 ? one : many);
}

std::string as_text(const CurveGraph& graph, long digits, const Budget& budget) {
  std::string text = counted(graph.components, "component", "components") + " (certified)\n" +
                     counted(graph.vertices.size(), "vertex", "vertices") + "\n";
  for (std::size_t i = 0; i < graph.vertices.size(); ++i) {
    const Vec3<Ball> point = enclose_digits(graph.vertices[i], digits, budget);
    text += "  " + std::to_string(i) + "  (";
    for (int axis = 0; axis < graph.dimension; ++axis)
      text += (axis > 0 ? ", " : "") + to_decimal(point[axis], digits);
    text += ") ";
    for (const VertexKind kind : graph.vertices[i].kinds) text += " " + to_string(kind);
    text += "\n";
  }
  text += counted(graph.edges.size(), "edge", "edges") + "\n";
  for (const CurveGraph::Edge& edge : graph.edges) {
    text += "  " + std::to_string(edge.from) + " - " + std::to_string(edge.to) +
            (edge.unbounded ? "  unbounded\n" : "\n");
  }
  return text;
}

Status run(const Arguments& arguments) {
  const long digits = arguments.integer("--digits", 15, 1, limits::digits);
  const int dimension = arguments.has("POLY2") ? 3 : 2;
  const MultiPolynomial f = arguments.parse("POLY", parse_equation);
  const MultiPolynomial g = dimension == 3 ? arguments.parse("POLY2", parse_equation) : 0;
  const GraphOptions options = read_options(arguments, dimension);
  for (const std::string& path : arguments.all("--output")) {
    graph_format_of(path, dimension);
    OutputFiles::require_writable(path);
  }

  const CurveGraph graph = dimension == 3 ? curve_graph(f, g, options) : curve_graph(f, options);
  if (graph.shared_factor != 1) {
    warn("both equations vanish where " + to_string(graph.shared_factor) +
         " = 0; the graph is that of the curve that remains without this factor");
  }
  OutputFiles files;
  for (const std::string& path : arguments.all("--output")) {
    write(files.add(path), graph_format_of(path, dimension), graph, digits, options.budget);
  }
  files.commit();
  if (arguments.json()) {
    write(std::cout, GraphFormat::json, graph, digits, options.budget);
  } else {
    std::cout << as_text(graph, digits, options.budget);
  }
  return Status::done;
}

const Registration registration(
    {"graph",
     "Prove the topology of a plane or space curve, as the graph of its critical points",
     {{"POLY", "POLY", "A polynomial or an equation in x and y, or @file"},
      {"POLY2", "POLY", "For a space curve, a second one; both may then use z"},
      {"--box", "X0,X1,Y0,Y1[,Z0,Z1]", "Keep only the part in this box"},
      {"--between", "PLANE", "Keep only the part where neither of two linear expressions is negative", false,
       2},
      {"--where", "PLANE", "The same for one; may be repeated", true},
      {"--cut", "PLANE", "Add vertices where this linear expression is zero; may be repeated", true},
      {"--point", "X,Y[,Z]", "Add this point of the curve as a vertex; may be repeated", true},
      {"--digits", "N", "Significant digits (default 15)"},
      {"-o,--output", "OUT", "Write .json, .png, .html, or .svg in the plane; may be repeated", true}},
     R"(canal graph "(x^2 + y^2)^2 = x^2 - y^2" -o lemniscate.svg)",
     run});

}  // namespace
}  // namespace canal::cli::graph_command
