#include <canal/core/detail/operators.hpp>

#include <ostream>

namespace canal::detail {

std::ostream& print(std::ostream& out, const std::string& text) { return out << text; }

}  // namespace canal::detail
