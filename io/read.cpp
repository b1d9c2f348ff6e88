#include <canal/io/read.hpp>

#include <canal/core/error.hpp>
#include <canal/io/detail/encoding.hpp>
#include <canal/io/detail/problem_json.hpp>
#include <canal/io/detail/readers/cad.hpp>
#include <canal/io/detail/readers/dxf_records.hpp>
#include <canal/io/detail/readers/sketch.hpp>
#include <canal/io/detail/readers/text.hpp>
#include <canal/io/files.hpp>

#include <algorithm>

namespace canal {

using namespace detail;

namespace {

enum class InputFormat { table, swc, vect, legacy_vtk, xml_vtk, dxf, svg, obj, json, step, iges };

/// The formats that say what they are in their first lines.
std::optional<InputFormat> declared_format(std::string_view text) {
  const std::string head = lower_case(stripped(text.substr(0, 4096)));
  const auto has = [&](const char* part) { return head.find(part) != std::string::npos; };
  WordStream words(head, '#');
  const std::string_view first = words.peek();
  if (head.starts_with("iso-10303-21")) return InputFormat::step;
  if (text.size() > 80 && text[72] == 'S' && stripped(text.substr(73, 7)).ends_with('1'))
    return InputFormat::iges;
  if (head.starts_with("# vtk")) return InputFormat::legacy_vtk;
  if (head.starts_with('<') && has("<vtkfile")) return InputFormat::xml_vtk;
  if (head.starts_with('<') && has("<svg")) return InputFormat::svg;
  if (head.starts_with('{') && has("\"")) return InputFormat::json;
  if (first == "vect" || first == "4vect") return InputFormat::vect;
  if (text.starts_with(binary_dxf_mark) || ((first == "0" || first == "999") && has("section\n")))
    return InputFormat::dxf;
  return std::nullopt;
}

InputFormat input_format(const std::filesystem::path& path, std::string_view text) {
  static const std::map<std::string, InputFormat> extensions{
      {".csv", InputFormat::table},   {".tsv", InputFormat::table},      {".swc", InputFormat::swc},
      {".vect", InputFormat::vect},   {".vtk", InputFormat::legacy_vtk}, {".vtp", InputFormat::xml_vtk},
      {".vtu", InputFormat::xml_vtk}, {".dxf", InputFormat::dxf},        {".svg", InputFormat::svg},
      {".obj", InputFormat::obj},     {".json", InputFormat::json},      {".step", InputFormat::step},
      {".stp", InputFormat::step},    {".iges", InputFormat::iges},      {".igs", InputFormat::iges}};
  if (const auto declared = declared_format(text)) return *declared;
  if (text.starts_with("AC10")) throw InputError("a DWG drawing is not read; save it as DXF");
  if (text.starts_with("PK\3\4") || text.starts_with("\x1f"))
    throw InputError("the file is compressed or is a workbook; unpack it, or save it as CSV");
  if (const auto known = extensions.find(extension_of(path)); known != extensions.end()) return known->second;
  if (text.find('\0') != text.npos) throw InputError("the file is not text, nor in a format that is read");
  return text.starts_with("v ") || text.find("\nv ") != text.npos ? InputFormat::obj : InputFormat::table;
}

/// The curves of NURBS-Python's exchange format.
void read_shapes(const Json& shape, Sketch& sketch) {
  const Json& data = shape.at("data");
  const std::string kind = shape.find("type") ? lower_case(stripped(shape.at("type").text())) : "curve";
  for (std::size_t i = 0; i < data.elements().size(); ++i) {
    const Json& element = data.elements()[i];
    sketch.attempt("curve " + std::to_string(i + 1), [&] {
      const Json *type = element.find("type"), *name = element.find("name");
      if (kind != "curve" || (type && type->text() != "spline")) {
        ++sketch.report.skipped[kind == "curve" ? type->text() : kind];
        return;
      }
      const Json& control = element.at("control_points");
      NurbsCurve curve = to_control_points(control, sketch.options.budget);
      curve.degree = element.at("degree").integer();
      for (const Json& knot : element.at("knotvector").elements()) curve.knots.push_back(knot.rational());
      sketch.add(name ? name->text() : "", {curve});
    });
  }
}

}  // namespace

Drawing detail::read_content(const std::filesystem::path& path, std::string text, const ReadOptions& options) {
  if (!text.starts_with(binary_dxf_mark)) text = decode_text(std::move(text));
  if (stripped(text).empty()) throw InputError("the file is empty");
  const std::string name = as_utf8(path.stem());
  Sketch sketch(options);
  switch (input_format(path, text)) {
    case InputFormat::table:
      read_point_table(text, sketch);
      break;
    case InputFormat::swc:
      read_swc(text, sketch);
      break;
    case InputFormat::vect:
      read_vect(text, sketch);
      break;
    case InputFormat::legacy_vtk:
      read_legacy_vtk(text, sketch);
      break;
    case InputFormat::xml_vtk:
      read_xml_vtk(text, sketch);
      break;
    case InputFormat::dxf:
      read_dxf(text, sketch);
      break;
    case InputFormat::svg:
      read_svg(text, sketch);
      break;
    case InputFormat::obj:
      read_obj(text, sketch);
      break;
    case InputFormat::step:
      read_cad("step", std::move(text), sketch);
      break;
    case InputFormat::iges:
      read_cad("iges", std::move(text), sketch);
      break;
    case InputFormat::json: {
      const Json json = Json::parse(std::move(text));
      if (const Json* shape = json.find("shape")) {
        read_shapes(*shape, sketch);
        break;
      }
      const Problem problem = to_problem(json, options.budget);
      return finish_path({json.find("name") ? json.at("name").text() : name, problem.spine, problem.tube},
                         options);
    }
  }
  return sketch.finish(name);
}

Drawing read(const std::filesystem::path& path, const ReadOptions& options) {
  std::string bytes = read_bytes(path);
  try {
    return read_content(path, std::move(bytes), options);
  } catch (const InputError& error) {
    throw InputError(path.string() + ": " + error.what());
  }
}

Drawing to_drawing(const Problem& problem, const ReadOptions& options) {
  return finish_path({"spine", problem.spine, problem.tube}, options);
}

Drawing to_drawing(const Helix& helix, const ReadOptions& options) {
  const FittedSpine fit = fit_helix(helix, options.fit_tolerance);
  return finish_path({"helix", fit.spine, {}, {}, fit.error_bound}, options);
}

}  // namespace canal
