#include <canal/io/occt/bridge.hpp>

#include <canal/core/error.hpp>
#include <canal/io/detail/readers/cad.hpp>
#include <canal/io/occt/detail/describe.hpp>
#include <canal/io/write.hpp>

#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPControl_Reader.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

#include <mutex>
#include <sstream>

namespace canal::occt {
namespace {

/// While it lives, Open CASCADE prints nothing and no other call from here reads STEP.
class Silence {
 public:
  Silence() { printers_.Append(Message::DefaultMessenger()->ChangePrinters()); }
  Silence(const Silence&) = delete;
  Silence& operator=(const Silence&) = delete;
  ~Silence() { Message::DefaultMessenger()->ChangePrinters().Append(printers_); }

 private:
  static inline std::mutex mutex_;
  std::scoped_lock<std::mutex> lock_{mutex_};
  Message_SequenceOfPrinters printers_;
};

}  // namespace

Drawing to_drawing(const TopoDS_Shape& edges, const ReadOptions& options) {
  detail::Sketch sketch(options);
  detail::read_cad_description(detail::describe_edges(edges, {}, options.fit_tolerance.value_or(0)), sketch);
  return sketch.finish("wire");
}

TopoDS_Solid to_solid(const Solid& solid) {
  if (!solid.is_closed()) throw InputError("a tube with an open end is not a solid");
  std::stringstream step;
  write(step, Format::step, std::vector{solid});
  try {
    const Silence silence;
    STEPControl_Reader reader;
    if (reader.ReadStream("canal", step) == IFSelect_RetDone) {
      reader.SetSystemLengthUnit(1);
      reader.TransferRoots();
      const TopExp_Explorer found(reader.OneShape(), TopAbs_SOLID);
      if (found.More()) return TopoDS::Solid(found.Current());
    }
  } catch (const Standard_Failure& failure) {
    throw Error(std::string("Open CASCADE failed on the solid: ") + failure.GetMessageString());
  }
  throw Error("Open CASCADE made no solid of the tube");
}

TopoDS_Solid sweep(const TopoDS_Wire& wire, const RationalFunction& radius, const ShapeOptions& options) {
  const Drawing drawing = to_drawing(wire, {.radius = radius, .budget = options.parametrize.budget});
  if (!drawing.failures.empty()) throw InputError(drawing.failures[0]);
  if (drawing.paths.size() > 1) throw InputError("the wire has a branch or a gap");
  const Shape made = shape(drawing.paths[0].tube.value(), options);
  if (made.solids.size() == 1) return to_solid(made.solids[0]);
  throw InputError("the wire gives " + std::to_string(made.solids.size()) + " solids" +
                   (made.remarks.empty() ? "" : ": " + made.remarks[0].text));
}

}  // namespace canal::occt
