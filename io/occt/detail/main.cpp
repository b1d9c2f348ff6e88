// canal-occt step|iges TOLERANCE < FILE: describes the curves of a CAD file. The library runs it.

#include <canal/io/occt/detail/describe.hpp>

#include <IGESControl_Reader.hxx>
#include <IGESData_IGESEntity.hxx>
#include <IGESData_IGESModel.hxx>
#include <Interface_Check.hxx>
#include <Interface_CheckIterator.hxx>
#include <Interface_Static.hxx>
#include <OSD.hxx>
#include <STEPControl_Reader.hxx>
#include <Standard_ErrorHandler.hxx>
#include <StepRepr_RepresentationItem.hxx>
#include <StepShape_GeometricSet.hxx>
#include <TColStd_SequenceOfAsciiString.hxx>
#include <TopExp_Explorer.hxx>
#include <TransferBRep.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>

#include <fmt/core.h>
#include <unistd.h>

namespace canal::detail {
namespace {

std::string text_of(const Handle(TCollection_HAsciiString) & string) {
  if (string.IsNull()) return "";
  string->LeftAdjust();
  string->RightAdjust();
  return string->ToCString();
}

EdgeLabel label_of(const Handle(Standard_Transient) & entity) {
  if (const auto item = Handle(StepRepr_RepresentationItem)::DownCast(entity)) {
    const std::string name = text_of(item->Name());
    return {name == "NONE" ? "" : name, ""};
  }
  const auto iges = Handle(IGESData_IGESEntity)::DownCast(entity);
  if (iges.IsNull()) return {};
  std::string name = iges->HasName() ? text_of(iges->NameValue()) : "";
  if (name.ends_with("(0)")) name.resize(name.size() - 3);  // a label without a subscript
  return {name, iges->Level() > 0 ? std::to_string(iges->Level()) : ""};
}

/// An edge is named after the smallest entity that holds it and has a name.
void find_labels(const Handle(Transfer_TransientProcess) & process, ShapeFacts& facts) {
  std::multimap<std::size_t, std::pair<EdgeLabel, std::vector<const void*>>> by_size;
  for (int i = 1; i <= process->NbMapped(); ++i) {
    const EdgeLabel label = label_of(process->Mapped(i));
    if (label.name.empty() && label.layer.empty()) continue;
    std::vector<const void*> edges;
    for (TopExp_Explorer edge(TransferBRep::ShapeResult(process->MapItem(i)), TopAbs_EDGE); edge.More();
         edge.Next())
      edges.push_back(edge.Current().TShape().get());
    by_size.insert({edges.size(), {label, edges}});
  }
  for (const auto& [size, entry] : by_size) {
    for (const void* edge : entry.second) {
      EdgeLabel& label = facts.labels[edge];
      if (label.name.empty()) label.name = entry.first.name;
      if (label.layer.empty()) label.layer = entry.first.layer;
    }
  }
}

/// The entities that gave no shape and have a fault, on loading or on transfer.
void find_failures(const XSControl_Reader& reader, const Handle(Transfer_TransientProcess) & process,
                   ShapeFacts& facts) {
  const auto model = reader.Model();
  if (const auto whole = model->GlobalCheck(); whole->HasFailed()) facts.failures.emplace_back(whole->CFail(1));
  for (int i = 1; i <= model->NbEntities(); ++i) {
    const auto entity = model->Value(i);
    const auto binder = process->Find(entity);
    if (binder.IsNull() ? !model->IsErrorEntity(i) : binder->HasResult()) continue;
    const auto check = binder && binder->Check()->HasFailed() ? binder->Check() : model->Check(i, true);
    if (check->HasFailed())
      facts.failures.push_back(
          fmt::format("entity {}: {}", text_of(model->StringLabel(entity)), check->CFail(1)));
  }
}

/// Open CASCADE drops a faulty member of a set without a report.
void find_dropped(const Handle(Interface_InterfaceModel) & model,
                  const Handle(Transfer_TransientProcess) & process, ShapeFacts& facts) {
  for (int i = 1; i <= model->NbEntities(); ++i) {
    const auto set = Handle(StepShape_GeometricSet)::DownCast(model->Value(i));
    for (int k = 1; set && set->Elements() && k <= set->NbElements(); ++k) {
      const auto member = set->ElementsValue(k).Value();
      if (member.IsNull()) {
        facts.failures.push_back(
            fmt::format("entity {}: its member {} is of an unknown type", text_of(model->StringLabel(set)), k));
      } else if (process->IsBound(set) && TransferBRep::ShapeResult(process, member).IsNull() &&
                 !model->IsErrorEntity(model->Number(member))) {
        facts.failures.push_back(
            fmt::format("entity {}: its geometry is not valid", text_of(model->StringLabel(member))));
      }
    }
  }
}

/// Such as dimensions and notes. Entities that only arrange or describe others do not count.
void find_skipped(const Handle(IGESData_IGESModel) & model, const Handle(Transfer_TransientProcess) & process,
                  ShapeFacts& facts) {
  for (int i = 1; i <= model->NbEntities(); ++i) {
    const auto entity = model->Entity(i);
    const int type = entity->TypeNumber();
    if (type == 0 || type == 124 || (type >= 300 && type < 500) || entity->SubordinateStatus() != 0 ||
        process->IsBound(entity))
      continue;
    facts.skipped.push_back(fmt::format("entity of type {}", type));
  }
}

std::string describe_file(bool is_step, double tolerance) {
  STEPControl_Reader step;
  IGESControl_Reader iges;
  XSControl_Reader& reader = is_step ? static_cast<XSControl_Reader&>(step) : iges;
  Interface_Static::SetIVal("read.iges.bspline.continuity", 0);  // leave the knots as they are
  if (reader.ReadFile("/dev/stdin") != IFSelect_RetDone || reader.Model()->NbEntities() == 0) {
    return describe_error(fmt::format("not a valid {} file", is_step ? "STEP" : "IGES"));
  }
  reader.TransferRoots();
  ShapeFacts facts;
  const auto process = reader.WS()->TransferReader()->TransientProcess();
  if (process.IsNull()) return describe_error("the file holds no curve");
  if (is_step) {
    TColStd_SequenceOfAsciiString lengths, angles, solid_angles;
    step.FileUnits(lengths, angles, solid_angles);
    if (!lengths.IsEmpty()) facts.unit = lengths.First().ToCString();
    find_dropped(reader.Model(), process, facts);
  } else {
    static const char* const units[] = {"mm", "inch", "mm",  "",   "foot", "mile",
                                        "m",  "km",   "mil", "um", "cm",   "microinch"};
    const IGESData_GlobalSection& global = iges.IGESModel()->GlobalSection();
    const int flag = global.UnitFlag();
    facts.unit = flag == 3 ? text_of(global.UnitName()) : units[flag > 0 && flag < 12 ? flag : 0];
    find_skipped(iges.IGESModel(), process, facts);
  }
  find_labels(process, facts);
  find_failures(reader, process, facts);
  return describe_edges(reader.OneShape(), std::move(facts), tolerance);
}

}  // namespace
}  // namespace canal::detail

int main(int argc, char** argv) {
  if (argc != 3) return std::fputs("canal-occt is run by canal, to read STEP and IGES files\n", stderr), 2;
  std::FILE* out = fdopen(dup(STDOUT_FILENO), "w");
  dup2(STDERR_FILENO, STDOUT_FILENO);  // Open CASCADE prints as it reads
  OSD::SetSignal(false);               // a crash on one entity becomes a failure of that entity
  try {
    OCC_CATCH_SIGNALS
    std::fputs(canal::detail::describe_file(std::string_view(argv[1]) == "step", std::strtod(argv[2], nullptr))
                   .c_str(),
               out);
  } catch (...) {
    return 1;
  }
  return std::fclose(out) == 0 ? 0 : 1;
}
