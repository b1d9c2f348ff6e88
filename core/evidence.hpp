#pragma once

#include <string>

namespace canal {

/// What backs a result. Floating point may guide a search, but never decides one of these.
enum class Evidence {
  identity,     ///< The defining polynomial identities were expanded and are zero.
  certified,    ///< Exact by a theorem whose hypotheses were proved for this input.
  approximate,  ///< A fit, which comes with its error.
};

inline std::string to_string(Evidence evidence) {
  return evidence == Evidence::identity    ? "identity"
         : evidence == Evidence::certified ? "certified"
                                           : "approximate";
}

}  // namespace canal
