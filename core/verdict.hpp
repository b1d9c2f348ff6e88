#pragma once

#include <string>
#include <utility>
#include <variant>

namespace canal {

struct Proved {};

template <class Witness>
struct Refuted {
  Witness witness;  ///< something that the caller can check
};

struct Undecided {
  std::string reason;  ///< which limit was reached; says nothing about the claim
};

/// The answer to a question: one of three, with no conversion to bool.
template <class Witness, class Proof = Proved>
class [[nodiscard]] Verdict {
 public:
  Verdict(Proof proof) : answer_(std::move(proof)) {}
  Verdict(Refuted<Witness> refuted) : answer_(std::move(refuted)) {}
  Verdict(Undecided undecided) : answer_(std::move(undecided)) {}

  bool proved() const { return answer_.index() == 0; }
  bool refuted() const { return answer_.index() == 1; }
  bool undecided() const { return answer_.index() == 2; }

  /// Each of these three throws std::bad_variant_access for the other two answers.
  const Proof& proof() const { return std::get<0>(answer_); }
  const Witness& witness() const { return std::get<1>(answer_).witness; }
  const std::string& reason() const { return std::get<2>(answer_).reason; }

 private:
  std::variant<Proof, Refuted<Witness>, Undecided> answer_;
};

}  // namespace canal
