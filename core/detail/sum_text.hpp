#pragma once

#include <string>

namespace canal::detail {

/// Appends coefficient*factor to the text of a sum, minding signs, ones and brackets. The factor may be empty.
inline void append_term(std::string& sum, std::string coefficient, const std::string& factor) {
  if (coefficient == "0") return;
  if (coefficient.find(' ') != std::string::npos) coefficient.insert(0, 1, '(').push_back(')');
  const bool minus = coefficient.front() == '-';
  if (minus) coefficient.erase(0, 1);
  if (!sum.empty()) sum += minus ? " - " : " + ";
  if (sum.empty() && minus) sum += '-';
  if (factor.empty() || coefficient != "1") sum += coefficient;
  if (!factor.empty() && coefficient != "1") sum += '*';
  sum += factor;
}

/// "", "t", "t^2", ...
inline std::string power_text(const std::string& variable, long exponent) {
  if (exponent <= 1) return exponent == 0 ? "" : variable;
  return variable + "^" + std::to_string(exponent);
}

}  // namespace canal::detail
