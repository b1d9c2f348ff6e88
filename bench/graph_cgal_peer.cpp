#include "graph_peers.hpp"

#include <CGAL/Algebraic_kernel_d_2.h>
#include <CGAL/Gmpz.h>

namespace canal::bench {

long cgal_event_points(const std::vector<PlaneTerm>& terms) {
  using Kernel = CGAL::Algebraic_kernel_d_2<CGAL::Gmpz>;
  std::vector<std::pair<CGAL::Exponent_vector, CGAL::Gmpz>> monomials;
  monomials.reserve(terms.size());
  for (const PlaneTerm& term : terms) {
    monomials.emplace_back(CGAL::Exponent_vector(term.i, term.j), CGAL::Gmpz(term.coefficient));
  }
  const Kernel kernel;
  const auto curve =
      kernel.construct_curve_2_object()(CGAL::Polynomial_traits_d<Kernel::Polynomial_2>::Construct_polynomial()(
          monomials.begin(), monomials.end()));
  long count = 0;
  const int lines = curve.number_of_status_lines_with_event();
  for (int i = 0; i < lines; ++i) {
    const auto& line = curve.status_line_at_event(i);
    for (int j = 0; j < line.number_of_events(); ++j) count += line.is_event(j) ? 1 : 0;
  }
  for (int i = 0; i <= lines; ++i) curve.status_line_of_interval(i);
  return count;
}

}  // namespace canal::bench
