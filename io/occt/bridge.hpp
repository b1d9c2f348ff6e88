#pragma once
// For programs that use Open CASCADE themselves. Link the target canal::occt.

#include <canal/io/read.hpp>

class TopoDS_Shape;

namespace canal::occt {

/// The edges of a wire, or of any other shape, joined and mended as if they had come from a file.
Drawing to_drawing(const TopoDS_Shape& edges, const ReadOptions& options = {});

}  // namespace canal::occt
