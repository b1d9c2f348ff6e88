#pragma once

#include <canal/core/algebraic.hpp>

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace canal::detail {

/// A parsed JSON value that keeps numbers as they were spelled, so that 0.1 is 1/10.
/// The values inside a document live as long as the one that parse() returns.
/// Every accessor throws an InputError that says where in the document the value stands.
class Json {
 public:
  enum class Kind : std::uint8_t { null, boolean, number, string, array, object };

  /// The text is UTF-8. Comments are allowed; a key that repeats is not.
  static Json parse(std::string text);

  Kind kind() const { return kind_; }
  /// Its key, if it is a member of an object.
  std::string key() const { return key_ ? *key_ : ""; }

  /// The elements of an array.
  std::span<const Json> elements() const;
  const Json& element(std::size_t index) const;
  /// The members of an object, in order.
  std::span<const Json> members() const;
  /// Null if the member is absent or null.
  const Json* find(std::string_view key) const;
  const Json& at(std::string_view key) const;
  /// Refuses any other member, so that a misspelt key is not ignored.
  void allow_only(const std::vector<std::string_view>& keys) const;

  /// The content of a string, or the spelling of a number.
  std::string text() const;
  bool boolean() const;
  /// A number, or a string such as "1/3" or "sqrt(2)/2".
  Algebraic real() const;
  Rational rational() const;
  long integer() const;

  [[noreturn]] void fail(const std::string& message) const;

 private:
  class Parser;
  struct Store;
  struct Release {
    void operator()(const Store* store) const;
  };
  void require(Kind kind, const char* name) const;
  std::string_view spelling() const;

  Kind kind_ = Kind::null;
  std::uint32_t size_ = 0;
  const void* content_ = nullptr;  // that many characters or values
  const Json* parent_ = nullptr;   // null at the top
  const std::string* key_ = nullptr;
  std::unique_ptr<const Store, Release> store_;  // of the whole document, in the value that parse() returns
};

}  // namespace canal::detail
