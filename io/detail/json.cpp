#include <canal/io/detail/json.hpp>

#include <canal/algebra/expression.hpp>

#include <fmt/core.h>

namespace canal::detail {

void Json::fail(const std::string& message) const {
  std::string path;
  for (const Json* value = this; value->parent_; value = value->parent_) {
    path.insert(0, value->key_ ? fmt::format(".{:.40}", *value->key_)
                               : fmt::format("[{}]", value - value->parent_->elements().data()));
  }
  if (path.starts_with('.')) path.erase(0, 1);
  throw InputError(path.empty() ? message : path.substr(0, 100) + ": " + message);
}

void Json::require(Kind kind, const char* name) const {
  if (kind_ != kind) fail(std::string("expected ") + name);
}

std::span<const Json> Json::elements() const {
  require(Kind::array, "a list in [ ]");
  return {static_cast<const Json*>(content_), size_};
}

const Json& Json::element(std::size_t index) const {
  if (index >= elements().size()) fail(fmt::format("expected a list of at least {} values", index + 1));
  return elements()[index];
}

std::span<const Json> Json::members() const {
  require(Kind::object, "an object in { }");
  return {static_cast<const Json*>(content_), size_};
}

const Json* Json::find(std::string_view key) const {
  for (const Json& member : members()) {
    if (*member.key_ == key) return member.kind_ == Kind::null ? nullptr : &member;
  }
  return nullptr;
}

const Json& Json::at(std::string_view key) const {
  if (const Json* member = find(key)) return *member;
  fail("the key \"" + std::string(key) + "\" is missing");
}

void Json::allow_only(const std::vector<std::string_view>& keys) const {
  for (const Json& member : members()) {
    if (std::ranges::find(keys, *member.key_) != keys.end()) continue;
    std::string known;
    for (const auto key : keys) known.append(known.empty() ? "" : ", ").append(key);
    fail("unknown key \"" + member.key_->substr(0, 40) + "\"; the keys are " + known);
  }
}

std::string_view Json::spelling() const {
  if (kind_ != Kind::number) require(Kind::string, "a number or a string");
  return {static_cast<const char*>(content_), size_};
}

std::string Json::text() const { return std::string(spelling()); }

bool Json::boolean() const {
  require(Kind::boolean, "true or false");
  return *static_cast<const char*>(content_) == 't';
}

Algebraic Json::real() const {
  const std::string_view written = spelling();
  try {
    return kind_ == Kind::number ? Rational::parse(written) : parse_constant(written);
  } catch (const InputError& error) {
    fail(error.what());
  }
}

Rational Json::rational() const {
  const Algebraic value = real();
  if (!value.is_rational()) fail("expected a rational number");
  return value.rational();
}

long Json::integer() const {
  const Rational value = rational();
  if (!value.is_integer() || value.bits() > 31) fail("expected a whole number below 2^31");
  return value.numerator().to_long();
}

}  // namespace canal::detail
