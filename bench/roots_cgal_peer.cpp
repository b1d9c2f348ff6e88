#include "roots_peers.hpp"

#include <CGAL/Algebraic_kernel_d_1.h>
#include <CGAL/Gmpz.h>

namespace canal::bench {

RootFinder cgal_roots(const std::vector<std::string>& coefficients) {
  using Kernel = CGAL::Algebraic_kernel_d_1<CGAL::Gmpz>;
  const std::vector<CGAL::Gmpz> integers(coefficients.begin(), coefficients.end());
  return [integers] {
    const Kernel kernel;
    const Kernel::Polynomial_1 p(integers.begin(), integers.end());
    std::vector<std::pair<Kernel::Algebraic_real_1, Kernel::Multiplicity_type>> roots;
    kernel.solve_1_object()(p, std::back_inserter(roots));
    for (const auto& root : roots) kernel.approximate_relative_1_object()(root.first, 128);
    return std::ssize(roots);
  };
}

}  // namespace canal::bench
