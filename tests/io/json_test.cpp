#include "support/test.hpp"

#include <canal/io/detail/json.hpp>
#include <canal/io/detail/json_writer.hpp>

#include <nlohmann/json.hpp>

#include <sstream>

namespace canal::test {
namespace {

using detail::Json;

nlohmann::json to_peer(const Json& value) {
  switch (value.kind()) {
    case Json::Kind::null:
      return nullptr;
    case Json::Kind::boolean:
      return value.boolean();
    case Json::Kind::number:
      return nlohmann::json::parse(value.text());
    case Json::Kind::string:
      return value.text();
    default:
      break;
  }
  const bool is_array = value.kind() == Json::Kind::array;
  nlohmann::json result = is_array ? nlohmann::json::array() : nlohmann::json::object();
  for (const Json& part : is_array ? value.elements() : value.members())
    (is_array ? result.emplace_back() : result[part.key()]) = to_peer(part);
  return result;
}

TEST_CASE("JSON with typing errors is read as another parser reads it, or refused as that refuses it") {
  const std::string sound = R"({"spine": [[0, -1.5e+1, 2E-1], [], {}], // a remark
    "text": "a\n\"\\\/\b\u00e9\u20AC\ud83d\ude00", /* another */ "flags": [true, false, null]} )";
  const std::string_view typed = "{}[],:\"\\/*-+.eE019 \n\tudf";
  Random random(51);
  int accepted = 0, refused = 0;
  for (int i = 0; i < 6000; ++i) {
    std::string text = sound;
    for (int k = 0; k < i % 3; ++k) {
      text.replace(random.integer(0, std::ssize(text) - 1), random.integer(0, 2), random.integer(0, 1),
                   typed[random.integer(0, std::ssize(typed) - 1)]);
    }
    INFO(text);
    const auto expected =
        nlohmann::json::parse(text, nullptr, /*allow_exceptions=*/false, /*ignore_comments=*/true);
    if (expected.is_discarded()) {
      CHECK_REFUSED(Json::parse(text), "not valid JSON at line");
      ++refused;
    } else {
      CHECK((to_peer(Json::parse(text)) == expected));
      ++accepted;
    }
  }
  CHECK(std::min(accepted, refused) > 2000);
}

TEST_CASE("an error in JSON names its place and its cause") {
  CHECK_REFUSED(Json::parse("{\n \"\u00e9\": [1 2]}"), "line 2, column 10: expected ',' or ']', not '2'");
  CHECK_REFUSED(Json::parse("[1,]"), "column 4: expected a value");
  CHECK_REFUSED(Json::parse("{a: 1}"), "a key in double quotes");
  CHECK_REFUSED(Json::parse("[\"a"), "expected a closing quote, but the text ends");
  CHECK_REFUSED(Json::parse("[1] /* "), "comment is not closed");
  CHECK_REFUSED(Json::parse(R"("\ud83d")"), "surrogate pair");
  CHECK_REFUSED(Json::parse(""), "expected a value, but the text ends");
  CHECK_REFUSED(Json::parse(R"({"a": [0, {"b": 1, "c": 2, "b": 3}]})"), R"(a[1]: the key "b" is given twice)");
  CHECK_REFUSED(Json::parse(std::string(100000, '[')), "nesting is deeper");
  CHECK_REFUSED(Json::parse(R"({"a": [0, [true]]})").at("a").element(1).element(0).real(), "a[1][0]: expected");
}

TEST_CASE("JSON numbers keep their spelling") {
  const Json list = Json::parse("\ufeff[0.1, 1e400, 123456789012345678901234567890]");
  CHECK(list.element(0).rational() == Rational(1, 10));
  CHECK(list.element(1).rational() == pow(Rational(10), 400));
  CHECK(list.element(2).text() == "123456789012345678901234567890");
}

TEST_CASE("a list that threads write is the one that a loop writes") {
  const auto element = [](detail::JsonWriter& json, std::size_t i) {
    json.object([&] { json.field("index", std::array{i, i * i}); });
  };
  for (const std::size_t count : {0, 1, 1001}) {
    std::ostringstream looped, threaded;
    detail::JsonWriter one(looped), many(threaded, 3);
    one.object([&] {
      one.key("list").array([&] {
        for (std::size_t i = 0; i < count; ++i) element(one, i);
      });
      one.field("after", 1);
    });
    many.object([&] {
      many.key("list").array(count, element);
      many.field("after", 1);
    });
    CHECK(threaded.str() == looped.str());
  }
}

}  // namespace
}  // namespace canal::test
