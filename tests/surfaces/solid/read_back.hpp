#pragma once
// Readers of the written files that share nothing with the writers.

#include <canal/io/write.hpp>

#include <numbers>

#include "support/spine_checks.hpp"

namespace canal::test {

using Vector = Vec3<double>;
using std::numbers::pi;

/// What Open CASCADE makes of a STEP or IGES file, with its default settings.
struct CadModel {
  std::size_t solids = 0, shells = 0, faces = 0;
  bool valid = false;
  double volume = 0;
  double area = 0;       ///< of a model without solids
  double tolerance = 0;  ///< the largest that the reader had to give a vertex
};

/// Lengths come out in `unit`, such as "UM". The volume is by the plain call unless it is `adaptive`.
CadModel read_cad(const std::string& path, const char* unit = "MM", bool adaptive = false);

/// OBJ, PLY or either kind of STL. Vertices at the same place are merged, as mesh tools do.
Mesh read_mesh(const std::string& path);
/// Is each edge run through exactly once in each direction?
bool is_watertight(const Mesh& mesh);
double volume(const Mesh& mesh);

/// Writes the solids as STEP and as STL, and checks their number, their validity and their total volume.
void check_solids(const std::vector<Solid>& solids, std::size_t count, double volume,
                  const char* cad = "tube.step", bool adaptive = false);

}  // namespace canal::test
