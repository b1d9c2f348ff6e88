#pragma once

#include <stdexcept>

namespace canal {

/// The base of everything the library throws.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The input is malformed, has no answer, or is past a stated limit. The message names the cause.
class InputError : public Error {
 public:
  using Error::Error;
};

/// The work stopped at a limit of its Budget. This says nothing about the input.
class BudgetError : public Error {
 public:
  using Error::Error;
};

}  // namespace canal
