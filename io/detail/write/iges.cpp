// IGES 5.3, with each solid as a manifold solid B-rep object (entity 186).

#include <canal/io/detail/write/formats.hpp>

#include <canal/core/error.hpp>
#include <canal/surfaces/solid/detail/brep.hpp>

#include <fmt/core.h>

#include <ostream>

namespace canal::detail {
namespace {

/// The number of an entity's first line in the directory.
using Pointer = std::size_t;

/// Parameters, broken into lines between them. Only text may run over the end of a line.
class Record {
 public:
  explicit Record(std::size_t width = 64) : width_(width) {}

  template <class... T>
  Record& add(const T&... values) {
    (put(values), ...);
    return *this;
  }
  template <class T>
  Record& add_all(const std::vector<T>& values) {
    for (const T& x : values) put(x);
    return *this;
  }

  /// Calls f with each line.
  template <class F>
  void finish(const F& f) {
    text_.back() = ';';
    text_.append((width_ - text_.size() % width_) % width_, ' ');
    for (std::size_t i = 0; i < text_.size(); i += width_) f(std::string_view(text_).substr(i, width_));
  }

 private:
  void put(std::integral auto n) { word(std::to_string(n)); }
  void put(double x) {
    std::string digits;
    append_real(digits, x);
    word(digits);
  }
  void put(const Vector& p) { add(p.x, p.y, p.z); }
  void put(const std::string& text) { word(text.empty() ? "" : std::to_string(text.size()) + "H" + text); }
  void word(const std::string& text) {
    if (const std::size_t used = text_.size() % width_; used > 0 && used + text.size() >= width_) {
      text_.append(width_ - used, ' ');
    }
    text_.append(text).append(",");
  }

  std::size_t width_;
  std::string text_;
};

/// The format has ASCII only.
std::string plain(const std::string& name) {
  std::string text;
  for (const char32_t c : code_points(name)) text += c >= ' ' && c <= '~' ? static_cast<char>(c) : '_';
  return text;
}

struct IgesUnit {
  int flag;
  const char* name;
  double millimetres;
};

constexpr IgesUnit units[]{{2, "MM", 1},   {1, "INCH", 25.4},   {4, "FT", 304.8},   {5, "MI", 1609344},
                           {6, "M", 1e3},  {7, "KM", 1e6},      {8, "MIL", 0.0254}, {9, "UM", 1e-3},
                           {10, "CM", 10}, {11, "UIN", 2.54e-5}};

class IgesWriter {
 public:
  /// A model in a unit that the format lacks is converted to millimetres.
  explicit IgesWriter(const WriteOptions& options) : options_(options) {
    if (options.unit) scale_ = options.unit->millimetres;
    for (const IgesUnit& unit : units) {
      if (std::abs(scale_ / unit.millimetres - 1) > 1e-12) continue;
      unit_ = unit;
      scale_ = 1;
      break;
    }
  }

  Written write(std::ostream& out, const std::vector<Solid>& solids) {
    for (const Solid& solid : solids) add_solid(solid);
    std::string head = fmt::format("{:72}S{:7}\n", "Canal surfaces", 1);
    std::size_t lines = 0;
    global_section(box_of(solids)).finish([&](std::string_view line) {
      head += fmt::format("{}G{:7}\n", line, ++lines);
    });
    out << head << directory_ << parameters_
        << fmt::format("S{:7}G{:7}D{:7}P{:7}{:40}T{:7}\n", 1, lines, directory_lines_, parameter_lines_, "", 1);
    return written_;
  }

 private:
  Record global_section(const Box& box) const {
    const double least = scale_ * resolution(box);
    const std::string canal = "canal", date = "19700101.000000", nobody;
    return Record(72).add(std::string(","), std::string(";"), canal, canal, canal, canal, 32, 38, 6, 308, 17,
                          canal, 1.0, unit_.flag, std::string(unit_.name), 1, least, date, least,
                          scale_ * box.largest_coordinate(), nobody, nobody, 11, 0, date);
  }

  /// An entity with a name stands alone. All others are parts of one that does.
  Pointer add(int type, int form, Record& record, const std::string* name = nullptr) {
    if (name) record.add(0, 1, add(406, 15, Record().add(406, 1, *name)));
    const Pointer pointer = directory_lines_ + 1;
    const std::size_t first = parameter_lines_ + 1;
    record.finish([&](std::string_view line) {
      fmt::format_to(std::back_inserter(parameters_), "{} {:7}P{:7}\n", line, pointer, ++parameter_lines_);
    });
    if (parameter_lines_ > 9'999'999)
      throw InputError("the model has too many faces for IGES: write it as STEP");
    directory_lines_ += 2;
    fmt::format_to(
        std::back_inserter(directory_),
        "{0:8}{1:8}{2:8}{2:8}{2:8}{2:8}{2:8}{2:8}{3}D{4:7}\n{0:8}{2:8}{2:8}{5:8}{6:8}{7:>24.8}{2:8}D{8:7}\n",
        type, first, 0, name ? "00000000" : "00010000", pointer, parameter_lines_ + 1 - first, form,
        name ? *name : "", pointer + 1);
    return pointer;
  }

  Pointer add_curve(const Brep::Edge& edge) {
    const std::size_t degree = edge.points.size() - 1;
    std::vector<double> knots(degree + 1, 0);
    knots.resize(2 * degree + 2, 1);
    Record record;
    record.add(126, degree, degree, 0, 0, 0, 0).add_all(knots).add_all(edge.weights).add_all(edge.points);
    return add(126, 0, record.add(0.0, 1.0, Vector{}));
  }

  Pointer add_surface(const Brep::Face& face) {
    const auto placement = [&](const Circle& plane, const Vector& zero) {
      return std::array{add(116, 0, Record().add(116, plane.centre, 0)),
                        add(123, 0, Record().add(123, plane.axis)), add(123, 0, Record().add(123, zero))};
    };
    if (face.plane) {
      const auto parts = placement(*face.plane, perpendicular(face.plane->axis));
      return add(190, 1, Record().add(190, parts[0], parts[1], parts[2]));
    }
    if (const auto& sphere = face.sphere) {
      const auto parts = placement(sphere->equator, sphere->seam);
      return add(196, 1, Record().add(196, parts[0], sphere->equator.radius, parts[1], parts[2]));
    }
    const NurbsSurface& net = face.patch;
    Record record;
    record.add(128, net.degree[0], net.degree[1], net.degree[0], net.degree[1], 0, 0, 0, 0, 0)
        .add_all(net.knots[0])
        .add_all(net.knots[1]);
    for (std::size_t k = 0; k < net.points.size(); ++k) record.add(net.weight(k % net.rows(), k / net.rows()));
    for (std::size_t k = 0; k < net.points.size(); ++k) record.add(net.point(k % net.rows(), k / net.rows()));
    return add(128, 0, record.add(0.0, 1.0, 0.0, 1.0));
  }

  /// The error bound stays in the model's unit.
  void convert(Brep& brep) const {
    double largest = 0;
    const auto scale = [&](Vector& p) {
      largest = std::max(largest, length(p));
      p = scale_ * p;
    };
    std::ranges::for_each(brep.vertices, scale);
    for (Brep::Edge& edge : brep.edges) std::ranges::for_each(edge.points, scale);
    for (Brep::Face& face : brep.faces) {
      std::ranges::for_each(face.patch.points, scale);
      if (face.plane) scale(face.plane->centre);
      if (!face.sphere) continue;
      scale(face.sphere->equator.centre);
      face.sphere->equator.radius *= scale_;
    }
    brep.error_bound += 3e-16 * largest;
  }

  /// A shell that is given a name is open, and stands alone.
  Pointer add_shell(Brep brep, const std::string* name) {
    if (scale_ != 1) convert(brep);
    const Pointer vertices = add(502, 1, Record().add(502, brep.vertices.size()).add_all(brep.vertices));
    Record edge_list, shell;
    edge_list.add(504, brep.edges.size());
    for (const Brep::Edge& edge : brep.edges)
      edge_list.add(add_curve(edge), vertices, edge.from + 1, vertices, edge.to + 1);
    const Pointer edges = add(504, 1, edge_list);
    shell.add(514, brep.faces.size());
    for (const Brep::Face& face : brep.faces) {
      options_.budget.check();
      Record record;
      record.add(510, add_surface(face), face.loops.size(), face.sphere ? 0 : 1);
      for (const Brep::Loop& loop : face.loops) {
        Record uses;
        uses.add(508, loop.size());
        for (const Brep::Use& use : loop) uses.add(0, edges, use.edge + 1, use.forward ? 1 : 0, 0);
        record.add(add(508, 1, uses));
      }
      shell.add(add(510, 1, record), 1);
    }
    written_.faces += brep.faces.size();
    written_.error_bound = std::max(written_.error_bound.value_or(0), brep.error_bound);
    return add(514, name ? 2 : 1, shell, name);
  }

  void add_solid(const Solid& solid) {
    const std::string name = solid.name().empty() ? "tube" : plain(solid.name());
    std::vector<Pointer> shells;
    for (Brep& brep : to_breps(solid.boundary(), options_.budget)) {
      shells.push_back(add_shell(std::move(brep), solid.is_closed() ? nullptr : &name));
    }
    if (!solid.is_closed()) return;
    Record record;
    record.add(186, shells[0], 1, shells.size() - 1);
    if (shells.size() > 1) record.add(shells[1], 0);
    add(186, 0, record, &name);
  }

  const WriteOptions& options_;
  IgesUnit unit_ = units[0];
  double scale_ = 1;
  std::string directory_, parameters_;
  std::size_t directory_lines_ = 0, parameter_lines_ = 0;
  Written written_;
};

}  // namespace

Written write_iges(std::ostream& out, const std::vector<Solid>& solids, const WriteOptions& options) {
  return IgesWriter(options).write(out, solids);
}

}  // namespace canal::detail
