#include <canal/io/detail/blend_json.hpp>

#include <canal/core/error.hpp>
#include <canal/io/detail/clearance_json.hpp>
#include <canal/surfaces/canal/parametrize.hpp>
#include <canal/surfaces/solid/detail/annotate.hpp>

namespace canal::detail {
namespace {

void write_blend_fields(JsonWriter& json, const CheckedBlend& checked) {
  const Blend& blend = checked.blend;
  write_end(json.key("from"), blend.from);
  write_end(json.key("to"), blend.to);
  json.field("method", blend_method_names()[static_cast<std::size_t>(blend.method)]);
  if (blend.method != BlendMethod::ringed)
    json.field("normals", blend.method == BlendMethod::re ? "PSN" : "PN");
  json.field("shape", blend.shape);
  if (blend.direction) json.field("direction", *blend.direction);
  if (blend.objective) json.field("objective", *blend.objective);
  if (blend.clearance) write_enclosure(json, "clearance", blend.clearance, 6);
  if (!blend.displacements.empty()) {
    json.key("displacements").array([&] {
      for (const Displacement& move : blend.displacements) {
        json.object([&] {
          json.field("at", move.at);
          json.field("by", move.by);
        });
      }
    });
  }
  if (checked.check) json.key("check").object([&] { write_fields(json, *checked.check); });
}

void write_blends(JsonWriter& json, const std::vector<CheckedBlend>& blends) {
  std::size_t next = 0;
  json.key("blends").array([&] {
    for (const CheckedBlend& checked : blends) {
      json.object([&] {
        write_blend_fields(json, checked);
        if (const auto* ringed = std::get_if<RingedSurface>(&checked.blend.surface)) {
          json.field("spans", std::array{next, ringed->spans().size()});
          next += ringed->spans().size();
        } else {
          json.field("tube", next++);
        }
      });
    }
  });
}

/// As a solid, or by its spine if it has corners or is too long to be worth that.
void show_tube(Scene& scene, const Tube& tube, Cap caps, const std::string& name, const Budget& budget) {
  try {
    if (tube.spine().spans().size() <= 1000) {
      for (Mesh& mesh :
           canal::to_scene(to_solids(parametrize(tube, {.budget = budget}), caps), 0, budget).meshes) {
        mesh.name = name;
        scene.meshes.push_back(std::move(mesh));
      }
      return;
    }
  } catch (const InputError&) {
    // The spine shows where it is.
  }
  scene.layers.push_back(layer_of({tube.spine()}, name, {90, 90, 90}));
}

void show_surroundings(Scene& scene, const BlendProblem& problem) {
  const Budget& budget = problem.options.budget;
  for (const Tube& tube : problem.tubes) show_tube(scene, tube, Cap::flat, "joined tubes", budget);
  for (const BlendObstacle& obstacle : problem.options.obstacles) {
    if (const auto* ball = std::get_if<SolidSphere>(&obstacle)) {
      const Spine stub = Spine::bezier({ball->centre, ball->centre + Point{0, 0, ball->radius / 1000}});
      show_tube(scene, {stub, ball->radius}, Cap::round, "obstacles", budget);
    } else if (const auto* tube = std::get_if<Tube>(&obstacle)) {
      show_tube(scene, *tube, Cap::flat, "obstacles", budget);
    } else {
      std::vector<Spine> spines;
      for (const Rings& rings : std::get<std::vector<Rings>>(obstacle))
        spines.emplace_back(rings.spheres ? rings.spheres->spine : rings.directrix, rings.interval);
      scene.layers.push_back(layer_of(spines, "obstacles", {90, 90, 90}));
    }
  }
}

template <class Surface>
Product product_of_kind(const std::vector<CheckedBlend>& blends, const BlendProblem& problem, Cap caps,
                        const MoreFields& more) {
  const auto surfaces = std::make_shared<std::vector<Surface>>();
  for (const CheckedBlend& checked : blends) {
    const auto* surface = std::get_if<Surface>(&checked.blend.surface);
    if (!surface)
      throw InputError("some of the blends have circles as ends, so give the method ringed for all");
    surfaces->push_back(*surface);
  }
  Product product = product_of(
      std::span<const Surface>(*surfaces),
      [&blends, &problem, more](JsonWriter& json) {
        if (problem.unit) json.field("unit", problem.unit->name);
        if (more) more(json);
        write_blends(json, blends);
      },
      caps);
  product.annotate = [surfaces, spines = product.annotate,
                      &problem](Scene& scene) {  // keeps the surfaces alive
    spines(scene);
    show_surroundings(scene, problem);
  };
  product.unit = problem.unit;
  return product;
}

}  // namespace

void write_end(JsonWriter& json, const BlendEnd& end) {
  json.object([&] {
    if (const auto* sphere = std::get_if<SphereEnd>(&end)) {
      const Point &m = sphere->centre, &v = sphere->tangent;
      json.field("point", std::array{m.x, m.y, m.z, sphere->radius});
      json.field("tangent", std::array{v.x, v.y, v.z, sphere->slope});
      return;
    }
    const auto write_circle = [&](const Point& directrix, const Point& orientation, const Algebraic& radius) {
      json.field("directrix", directrix);
      json.field("orientation", orientation);
      json.field("radius", radius);
    };
    const auto& circle = std::get<CircleEnd>(end);
    write_circle(circle.centre, circle.normal, circle.radius);
    json.key("derivatives").object([&] {
      write_circle(circle.tangent, circle.normal_derivative, circle.slope);
    });
  });
}

Product product_of(const std::vector<CheckedBlend>& blends, const BlendProblem& problem, Cap caps,
                   const MoreFields& more) {
  return std::holds_alternative<CanalSurface>(blends.at(0).blend.surface)
             ? product_of_kind<CanalSurface>(blends, problem, caps, more)
             : product_of_kind<RingedSurface>(blends, problem, caps, more);
}

}  // namespace canal::detail
