#include "roots_peers.hpp"

#include <pari/pari.h>

namespace canal::bench {

RootFinder pari_roots(const std::vector<std::string>& coefficients) {
  [[maybe_unused]] static const bool started = (pari_init_opts(1L << 29, 1L << 16, INIT_DFTm), true);
  GEN list = cgetg(std::ssize(coefficients) + 1, t_VEC);
  for (std::size_t i = 0; i < coefficients.size(); ++i) gel(list, i + 1) = gp_read_str(coefficients[i].c_str());
  return [p = gtopolyrev(list, 0)] {
    const pari_sp top = avma;
    return gc_long(top, lg(realroots(p, nullptr, nbits2prec(128))) - 1);  // polrootsreal
  };
}

}  // namespace canal::bench
