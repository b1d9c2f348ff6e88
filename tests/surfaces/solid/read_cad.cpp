#include "read_back.hpp"

#include <BRepCheck_Analyzer.hxx>
#include <BRepGProp.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <IGESControl_Reader.hxx>
#include <Interface_Static.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPControl_Reader.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Shape.hxx>

namespace canal::test {
namespace {

template <class Reader>
TopoDS_Shape transferred(const std::string& path, const char* unit) {
  Message::DefaultMessenger()->ChangePrinters().Clear();
  Reader reader;
  Interface_Static::SetCVal("xstep.cascade.unit", unit);
  if (reader.ReadFile(path.c_str()) != IFSelect_RetDone) return {};
  reader.TransferRoots();
  return reader.OneShape();
}

}  // namespace

CadModel read_cad(const std::string& path, const char* unit, bool adaptive) {
  const TopoDS_Shape shape = path.ends_with(".step") ? transferred<STEPControl_Reader>(path, unit)
                                                     : transferred<IGESControl_Reader>(path, unit);
  if (shape.IsNull()) return {};
  const auto count = [&](TopAbs_ShapeEnum kind) {
    std::size_t n = 0;
    for (TopExp_Explorer part(shape, kind); part.More(); part.Next()) ++n;
    return n;
  };
  CadModel model{count(TopAbs_SOLID), count(TopAbs_SHELL), count(TopAbs_FACE),
                 BRepCheck_Analyzer(shape).IsValid()};
  GProp_GProps properties;
  if (model.solids > 0) {
    if (adaptive) {
      BRepGProp::VolumeProperties(shape, properties, 1e-9);
    } else {
      BRepGProp::VolumeProperties(shape, properties);
    }
    model.volume = properties.Mass();
  } else {
    BRepGProp::SurfaceProperties(shape, properties);
    model.area = properties.Mass();
  }
  model.tolerance = BRep_Tool::MaxTolerance(shape, TopAbs_VERTEX);
  return model;
}

}  // namespace canal::test
