#pragma once

#include <canal/core/vec3.hpp>

#include <concepts>
#include <functional>
#include <iosfwd>
#include <ranges>
#include <string>
#include <string_view>

namespace canal::detail {

/// Writes JSON as it goes, so that memory does not grow with the output:
///
///     json.object([&] { json.field("degree", std::array{7, 2}); json.key("real").array([&] { ... }); });
class JsonWriter {
 public:
  /// `jobs` is as in Budget.
  explicit JsonWriter(std::ostream& out, int jobs = 1) : out_(&out), jobs_(jobs) {}

  template <class Body>
  void object(const Body& body) {
    open('{');
    body();
    close('}');
  }
  template <class Body>
  void array(const Body& body) {
    open('[');
    body();
    close(']');
  }
  /// An array of `count` values, which element(writer, i) writes. They are made on several threads.
  void array(std::size_t count, const std::function<void(JsonWriter&, std::size_t)>& element);
  JsonWriter& key(std::string_view name);
  template <class T>
  void field(std::string_view name, const T& x) {
    key(name).value(x);
  }

  void value(std::nullptr_t) { literal("null"); }
  /// The shortest decimal that reads back as x; null if x is not finite.
  void value(double x);
  void value(std::string_view text);
  template <std::integral T>
  void value(T n) {
    literal(std::same_as<T, bool> ? (n ? "true" : "false") : std::to_string(n));
  }
  template <class T>
  void value(const Vec3<T>& v) {
    array([&] {
      for (int axis = 0; axis < 3; ++axis) value(v[axis]);
    });
  }
  template <std::ranges::range Range>
  requires(!std::convertible_to<Range, std::string_view>) void value(const Range& range) {
    array([&] {
      for (const auto& x : range) value(x);
    });
  }
  /// An exact number or function, as a string.
  template <class T>
  requires(std::is_class_v<T> || std::is_enum_v<T>) && requires(const T& x) { to_string(x); }
  void value(const T& x) { value(std::string_view(to_string(x))); }

 private:
  JsonWriter() = default;

  void literal(std::string_view text);
  void open(char bracket);
  void close(char bracket);

  std::ostream* out_ = nullptr;  // none for a writer of one element
  int jobs_ = 1;
  std::string buffer_;
  int depth_ = 0;
  bool needs_comma_ = false;
};

}  // namespace canal::detail
