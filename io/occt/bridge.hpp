#pragma once
// For programs that use Open CASCADE themselves. Link the target canal::occt.

#include <canal/io/read.hpp>
#include <canal/surfaces/solid/shape.hpp>

#include <TopoDS_Solid.hxx>
#include <TopoDS_Wire.hxx>

namespace canal::occt {

/// The edges of a wire, or of any other shape, joined and mended as if they had come from a file.
Drawing to_drawing(const TopoDS_Shape& edges, const ReadOptions& options = {});

/// Throws InputError if the solid has an end without a cap. It goes through Open CASCADE's STEP reader, whose
/// settings and messages are global: no other thread may use those meanwhile.
TopoDS_Solid to_solid(const Solid& solid);

/// The tube along a wire. The radius is a number, or a function of t, which runs from 0 to 1.
/// Throws an InputError with the cause unless that is one solid.
TopoDS_Solid sweep(const TopoDS_Wire& wire, const RationalFunction& radius, const ShapeOptions& options = {});

}  // namespace canal::occt
