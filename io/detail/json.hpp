#pragma once

#include <canal/core/algebraic.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace canal::detail {

/// A parsed JSON value that keeps numbers as they were spelled, so that 0.1 is 1/10.
/// Every accessor throws an InputError that says where in the document the value stands.
class Json {
 public:
  enum class Kind { null, boolean, number, string, array, object };

  /// Comments are allowed; a key that repeats is not.
  static Json parse(std::string_view text);

  Kind kind() const { return kind_; }
  /// Its key, if it is a member of an object.
  const std::string& key() const { return key_; }

  /// The elements of an array.
  const std::vector<Json>& elements() const;
  /// The members of an object, in order.
  const std::vector<Json>& members() const;
  /// Null if the member is absent or null.
  const Json* find(std::string_view key) const;
  const Json& at(std::string_view key) const;
  /// Refuses any other member, so that a misspelt key is not ignored.
  void allow_only(const std::vector<std::string_view>& keys) const;

  /// The content of a string, or the spelling of a number.
  const std::string& text() const;
  bool boolean() const;
  /// A number, or a string such as "1/3" or "sqrt(2)/2".
  Algebraic real() const;
  Rational rational() const;
  long integer() const;

  [[noreturn]] void fail(const std::string& message) const;

 private:
  class Builder;
  /// Where a value stands: the place of what holds it, and its index there unless it has a key.
  struct Place {
    std::shared_ptr<const Place> parent;
    std::string key;
    std::size_t index;
  };
  void require(Kind kind, const char* name) const;

  Kind kind_ = Kind::null;
  std::size_t index_ = 0;
  std::shared_ptr<const Place> parent_;
  std::string key_, text_;
  std::vector<Json> children_;
};

}  // namespace canal::detail
