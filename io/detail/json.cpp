#include <canal/io/detail/json.hpp>

#include <canal/algebra/expression.hpp>
#include <canal/core/limits.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace canal::detail {

/// Receives the parser's events.
class Json::Builder {
 public:
  Json root;

  bool null() { return add(Kind::null, ""); }
  bool boolean(bool value) { return add(Kind::boolean, value ? "true" : "false"); }
  bool number_integer(std::int64_t value) { return add(Kind::number, std::to_string(value)); }
  bool number_unsigned(std::uint64_t value) { return add(Kind::number, std::to_string(value)); }
  bool number_float(double /*rounded*/, std::string spelling) {
    std::replace(spelling.begin(), spelling.end(), ',', '.');  // the parser writes the locale's decimal sign
    return add(Kind::number, std::move(spelling));
  }
  bool string(std::string& value) { return add(Kind::string, std::move(value)); }
  static bool binary(const nlohmann::json::binary_t& /*unused*/) { return false; }
  bool start_array(std::size_t /*size*/) { return add(Kind::array, ""); }
  bool start_object(std::size_t /*size*/) { return add(Kind::object, ""); }

  bool key(std::string& name) {
    key_ = std::move(name);
    return true;
  }

  bool end_array() {
    open_.pop_back();
    places_.pop_back();
    return true;
  }

  bool end_object() {
    std::vector<std::string_view> keys;
    for (const Json& member : open_.back()->children_) keys.emplace_back(member.key_);
    std::ranges::sort(keys);
    if (const auto twice = std::ranges::adjacent_find(keys); twice != keys.end()) {
      open_.back()->fail("the key \"" + std::string(*twice) + "\" is given twice");
    }
    return end_array();
  }

  static bool parse_error(std::size_t /*offset*/, const std::string& /*token*/, const std::exception& error) {
    const std::string message = error.what();
    throw InputError("not valid JSON: " + message.substr(message.find("] ") + 2, 300));
  }

 private:
  bool add(Kind kind, std::string text) {
    Json* value = &root;
    if (!open_.empty()) {
      Json& parent = *open_.back();
      value = &parent.children_.emplace_back();
      value->parent_ = places_.back();
      value->index_ = parent.children_.size() - 1;
      if (parent.kind_ == Kind::object) value->key_ = std::move(key_);
    }
    value->kind_ = kind;
    value->text_ = std::move(text);
    if (kind != Kind::array && kind != Kind::object) return true;
    open_.push_back(value);
    places_.push_back(std::make_shared<const Place>(Place{value->parent_, value->key_, value->index_}));
    value->children_.reserve(4);
    if (std::ssize(open_) > limits::nesting) {
      throw InputError("the nesting is deeper than the limit of " + std::to_string(limits::nesting));
    }
    return true;
  }

  std::vector<Json*> open_;
  std::vector<std::shared_ptr<const Place>> places_;  // of those
  std::string key_;
};

Json Json::parse(std::string_view text) {
  Builder builder;
  nlohmann::json::sax_parse(text, &builder, nlohmann::json::input_format_t::json, true, true);
  return std::move(builder.root);
}

void Json::fail(const std::string& message) const {
  std::string path;
  for (Place place{parent_, key_, index_}; place.parent; place = Place(*place.parent)) {
    path.insert(0, place.key.empty() ? fmt::format("[{}]", place.index) : fmt::format(".{:.40}", place.key));
  }
  if (path.starts_with('.')) path.erase(0, 1);
  throw InputError(path.empty() ? message : path.substr(0, 100) + ": " + message);
}

void Json::require(Kind kind, const char* name) const {
  if (kind_ != kind) fail(std::string("expected ") + name);
}

const std::vector<Json>& Json::elements() const {
  require(Kind::array, "a list in [ ]");
  return children_;
}

const std::vector<Json>& Json::members() const {
  require(Kind::object, "an object in { }");
  return children_;
}

const Json* Json::find(std::string_view key) const {
  const auto member = std::ranges::find(members(), key, &Json::key_);
  return member == children_.end() || member->kind_ == Kind::null ? nullptr : &*member;
}

const Json& Json::at(std::string_view key) const {
  if (const Json* member = find(key)) return *member;
  fail("the key \"" + std::string(key) + "\" is missing");
}

void Json::allow_only(const std::vector<std::string_view>& keys) const {
  for (const Json& member : members()) {
    if (std::ranges::find(keys, member.key_) != keys.end()) continue;
    std::string known;
    for (const auto key : keys) known.append(known.empty() ? "" : ", ").append(key);
    fail("unknown key \"" + member.key_.substr(0, 40) + "\"; the keys are " + known);
  }
}

const std::string& Json::text() const {
  if (kind_ != Kind::number) require(Kind::string, "a number or a string");
  return text_;
}

bool Json::boolean() const {
  require(Kind::boolean, "true or false");
  return text_ == "true";
}

Algebraic Json::real() const {
  const std::string& spelling = text();
  try {
    return kind_ == Kind::number ? Rational::parse(spelling) : parse_constant(spelling);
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
