// ISO 10303-21 text for AP214: one product for each name, holding its solids as advanced B-reps.

#include <canal/io/detail/write/formats.hpp>

#include <canal/io/detail/write/step_entities.hpp>
#include <canal/surfaces/solid/detail/brep.hpp>

#include <fmt/core.h>

#include <span>

namespace canal::detail {
namespace {

using Id = StepEntities::Id;

StepEntities::List<Id> references(std::span<const Id> ids, std::size_t columns = 0) { return {ids, columns}; }
StepEntities::List<double> reals(std::span<const double> values, std::size_t columns = 0) {
  return {values, columns};
}

std::string literal(const std::string& name) {
  const std::u32string points = code_points(name).substr(0, 1000);
  std::string text = "'";
  for (std::size_t i = 0; i < points.size(); ++i) {
    const auto c = static_cast<std::uint32_t>(points[i]);
    const std::size_t next = points.find_first_not_of(U' ', i + 1);
    // Open CASCADE takes an apostrophe before a comma or a bracket for the end, even if it is doubled.
    const bool misleads = c == '\'' && next < points.size() && (points[next] == ',' || points[next] == ')');
    if (c > 0xffff) {
      text += fmt::format(R"(\X4\{:08X}\X0\)", c);
    } else if (c < ' ' || c > '~' || misleads) {
      text += fmt::format(R"(\X2\{:04X}\X0\)", c);
    } else {
      text.append(c == '\'' || c == '\\' ? 2 : 1, static_cast<char>(c));
    }
  }
  return text + "'";
}

class StepWriter {
 public:
  StepWriter(std::ostream& out, const WriteOptions& options)
      : entities_(out, options.budget.jobs), options_(options) {}

  Written write(const std::vector<Solid>& solids) {
    entities_.write(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('canal surfaces'),'2;1');\n"
        "FILE_NAME('','',(''),(''),'canal','canal','');\n"
        "FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'));\nENDSEC;\nDATA;\n");
    add_contexts(resolution(box_of(solids)));
    std::vector<Id> bodies;
    for (std::size_t i = 0; i < solids.size(); ++i) {
      const Solid& solid = solids[i];
      const std::string name = literal(solid.name().empty() ? "tube" : solid.name());
      bodies.push_back(add_body(solid, name));
      if (i + 1 < solids.size() && solids[i + 1].name() == solid.name() &&
          solids[i + 1].is_closed() == solid.is_closed()) {
        continue;
      }
      add_product(name, std::exchange(bodies, {}), solid.is_closed());
    }
    entities_.write("ENDSEC;\nEND-ISO-10303-21;\n");
    return written_;
  }

 private:
  template <class... Arguments>
  Id add(const char* pattern, const Arguments&... arguments) {
    return entities_.add(pattern, arguments...);
  }

  Id add_length_unit() {
    const Unit unit = options_.unit.value_or(Unit{"mm", 1});
    const auto metric = [&](const char* prefix) {
      return add("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT({},.METRE.))", prefix);
    };
    const std::pair<double, const char*> prefixes[]{{1e-6, ".NANO."}, {1e-3, ".MICRO."}, {1, ".MILLI."},
                                                    {10, ".CENTI."},  {100, ".DECI."},   {1e3, "$"},
                                                    {1e6, ".KILO."}};
    for (const auto& [millimetres, prefix] : prefixes) {
      if (std::abs(unit.millimetres / millimetres - 1) < 1e-12) return metric(prefix);
    }
    std::string name = unit.name;
    for (char& c : name) c = c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c;
    const Id size =
        add("LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE({}),#{})", unit.millimetres, metric(".MILLI."));
    return add("(CONVERSION_BASED_UNIT({},#{})LENGTH_UNIT()NAMED_UNIT(#{}))", literal(name), size,
               add("DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.)"));
  }

  void add_contexts(double resolution) {
    const Id application = add("APPLICATION_CONTEXT('core data for automotive mechanical design processes')");
    add("APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,#{})", application);
    product_context_ = add("PRODUCT_CONTEXT('',#{},'mechanical')", application);
    definition_context_ = add("PRODUCT_DEFINITION_CONTEXT('part definition',#{},'design')", application);
    const std::array units{add_length_unit(), add("(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))"),
                           add("(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())")};
    const Id uncertainty =
        add("UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE({}),#{},'distance_accuracy_value','')", resolution,
            units[0]);
    space_ =
        add("(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((#{}))"
            "GLOBAL_UNIT_ASSIGNED_CONTEXT({})REPRESENTATION_CONTEXT('',''))",
            uncertainty, references(units));
  }

  void add_product(const std::string& name, std::vector<Id> items, bool closed) {
    items.insert(items.begin(), add_placement({{}, {0, 0, 1}}, {1, 0, 0}));
    const Id shape = add("{}_SHAPE_REPRESENTATION({},{},#{})", closed ? "ADVANCED_BREP" : "MANIFOLD_SURFACE",
                         name, references(items), space_);
    const Id product = add("PRODUCT({0},{0},'',(#{1}))", name, product_context_);
    add("PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,(#{}))", product);
    const Id formation = add("PRODUCT_DEFINITION_FORMATION('','',#{})", product);
    const Id definition = add("PRODUCT_DEFINITION('design','',#{},#{})", formation, definition_context_);
    add("SHAPE_DEFINITION_REPRESENTATION(#{},#{})", add("PRODUCT_DEFINITION_SHAPE('','',#{})", definition),
        shape);
  }

  Id add_body(const Solid& solid, const std::string& name) {
    std::vector<Id> shells;
    for (const Brep& brep : to_breps(solid.boundary(), options_.budget)) {
      shells.push_back(
          add("{}_SHELL('',{})", solid.is_closed() ? "CLOSED" : "OPEN", references(add_faces(brep))));
    }
    if (!solid.is_closed()) return add("SHELL_BASED_SURFACE_MODEL({},{})", name, references(shells));
    if (shells.size() == 1) return add("MANIFOLD_SOLID_BREP({},#{})", name, shells[0]);
    return add("BREP_WITH_VOIDS({},#{},(#{}))", name, shells[0],
               add("ORIENTED_CLOSED_SHELL('',*,#{},.F.)", shells[1]));
  }

  Id add_direction(const Vector& v) { return add("DIRECTION('',{})", reals(std::array{v.x, v.y, v.z})); }

  /// A point that was written a moment ago, for the edge of a face or for its neighbour, is used again.
  Id add_point(const Vector& p) {
    std::uint64_t hash = 0;
    for (int axis = 0; axis < 3; ++axis) {
      hash = (std::rotl(hash, 29) ^ std::bit_cast<std::uint64_t>(p[axis])) * 0x9e3779b97f4a7c15;
    }
    auto& [point, id] = recent_[hash >> 50];
    if (id != 0 && point == p) return id;
    point = p;
    return id = add("CARTESIAN_POINT('',{})", reals(std::array{p.x, p.y, p.z}));
  }

  std::vector<Id> add_points(const std::vector<Vector>& points) {
    std::vector<Id> ids;
    ids.reserve(points.size());
    for (const Vector& p : points) ids.push_back(add_point(p));
    return ids;
  }

  Id add_placement(const Circle& plane, const Vector& zero) {
    const std::array parts{add_point(plane.centre), add_direction(plane.axis), add_direction(zero)};
    return add("AXIS2_PLACEMENT_3D('',#{},#{},#{})", parts[0], parts[1], parts[2]);
  }

  Id add_curve(const Brep::Edge& edge) {
    const std::size_t order = edge.points.size();
    return add(
        "(BOUNDED_CURVE()B_SPLINE_CURVE({0},{1},.UNSPECIFIED.,.F.,.F.)B_SPLINE_CURVE_WITH_KNOTS(({2},{2}),(0.,"
        "1.),"
        ".UNSPECIFIED.)CURVE()GEOMETRIC_REPRESENTATION_ITEM()\nRATIONAL_B_SPLINE_CURVE({3})REPRESENTATION_ITEM("
        "''))",
        order - 1, references(add_points(edge.points)), order, reals(edge.weights));
  }

  Id add_surface(const Brep::Face& face) {
    if (face.plane) return add("PLANE('',#{})", add_placement(*face.plane, perpendicular(face.plane->axis)));
    if (const auto& sphere = face.sphere) {
      return add("SPHERICAL_SURFACE('',#{},{})", add_placement(sphere->equator, sphere->seam),
                 sphere->equator.radius);
    }
    const NurbsSurface& net = face.patch;
    return add(
        "(BOUNDED_SURFACE()B_SPLINE_SURFACE({0},{1},{2},.UNSPECIFIED.,.F.,.F.,.F.)\nB_SPLINE_SURFACE_WITH_"
        "KNOTS("
        "({3},{3}),({4},{4}),(0.,1.),(0.,1.),.UNSPECIFIED.)GEOMETRIC_REPRESENTATION_ITEM()\n"
        "RATIONAL_B_SPLINE_SURFACE({5})REPRESENTATION_ITEM('')SURFACE())",
        net.degree[0], net.degree[1], references(add_points(net.points), net.columns()), net.rows(),
        net.columns(), reals(net.weights, net.columns()));
  }

  std::vector<Id> add_faces(const Brep& brep) {
    std::vector<Id> vertices(brep.vertices.size()), edges(brep.edges.size()), faces;
    const auto vertex = [&](std::size_t i) {
      if (vertices[i] == 0) vertices[i] = add("VERTEX_POINT('',#{})", add_point(brep.vertices[i]));
      return vertices[i];
    };
    const auto edge = [&](std::size_t i) {
      if (edges[i] != 0) return edges[i];
      const std::array parts{vertex(brep.edges[i].from), vertex(brep.edges[i].to), add_curve(brep.edges[i])};
      return edges[i] = add("EDGE_CURVE('',#{},#{},#{},.T.)", parts[0], parts[1], parts[2]);
    };
    for (const Brep::Face& face : brep.faces) {
      options_.budget.check();
      std::vector<Id> bounds;
      for (const Brep::Loop& loop : face.loops) {
        std::vector<Id> uses;
        for (const Brep::Use& use : loop) {
          uses.push_back(add("ORIENTED_EDGE('',*,*,#{},.{}.)", edge(use.edge), use.forward ? "T" : "F"));
        }
        bounds.push_back(add("{}('',#{},.T.)",
                             bounds.empty() && !face.sphere ? "FACE_OUTER_BOUND" : "FACE_BOUND",
                             add("EDGE_LOOP('',{})", references(uses))));
      }
      faces.push_back(add("ADVANCED_FACE('',{},#{},.T.)", references(bounds), add_surface(face)));
    }
    written_.faces += faces.size();
    written_.error_bound = std::max(written_.error_bound.value_or(0), brep.error_bound);
    return faces;
  }

  StepEntities entities_;
  const WriteOptions& options_;
  Written written_;
  Id product_context_ = 0, definition_context_ = 0, space_ = 0;
  std::vector<std::pair<Vector, Id>> recent_{1 << 14};
};

}  // namespace

Written write_step(std::ostream& out, const std::vector<Solid>& solids, const WriteOptions& options) {
  return StepWriter(out, options).write(solids);
}

}  // namespace canal::detail
