#include <canal/io/occt/bridge.hpp>

#include <canal/io/detail/readers/cad.hpp>
#include <canal/io/occt/detail/describe.hpp>

namespace canal::occt {

Drawing to_drawing(const TopoDS_Shape& edges, const ReadOptions& options) {
  detail::Sketch sketch(options);
  detail::read_cad_description(detail::describe_edges(edges, {}, options.fit_tolerance.value_or(0)), sketch);
  return sketch.finish("wire");
}

}  // namespace canal::occt
