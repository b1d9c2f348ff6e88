#include "parsers.hpp"

#include <canal/algebra/expression.hpp>
#include <canal/algebra/surd.hpp>
#include <canal/checker/detail/expression.hpp>
#include <canal/io/blend_problem.hpp>
#include <canal/io/detail/readers/cad.hpp>
#include <canal/io/detail/readers/sketch.hpp>
#include <canal/io/ring_problem.hpp>

#include <sstream>

namespace canal::test {
namespace {

using Parser = std::function<void(const std::string&)>;

Parser file_of(const std::string& name) {
  return
      [name](const std::string& input) { detail::read_content(name, input, {.budget = Budget::seconds(1)}); };
}

void read_description(const std::string& input) {
  const ReadOptions options{.budget = Budget::seconds(1)};
  detail::Sketch sketch(options);
  detail::read_cad_description(input, sketch);
  sketch.finish("");
}

void read_blend(const std::string& input) {
  if (input.find("file") != input.npos || input.find("\\u") != input.npos)
    throw InputError("it may name a file");
  parse_blend_problem(input, {}, Budget::seconds(1));
}

void check_result(const std::string& input) {
  std::istringstream in(input);
  checker::verify(in, {Budget::seconds(1).deadline});
}

const std::map<std::string, Parser>& parsers() {
  static const std::map<std::string, Parser> all{
      {"curve", [](const std::string& input) { parse_curve(input); }},
      {"surd",
       [](const std::string& input) {
         Surd::parse_tuple(input, {"x", "y", "z"});
       }},
      {"problem", file_of("input.json")},
      {"blend", read_blend},
      {"ring", [](const std::string& input) { parse_ring_problem(input); }},
      {"table", file_of("input.csv")},
      {"swc", file_of("input.swc")},
      {"vect", file_of("input.vect")},
      {"vtk", file_of("input.vtk")},
      {"vtp", file_of("input.vtp")},
      {"dxf", file_of("input.dxf")},
      {"svg", file_of("input.svg")},
      {"obj", file_of("input.obj")},
      {"cad", read_description},
      {"checker_expression", [](const std::string& input) { checker::detail::parse_function(input); }},
      {"checker_result", check_result},
  };
  return all;
}

}  // namespace

std::vector<std::string> parser_names() {
  std::vector<std::string> names;
  for (const auto& parser : parsers()) names.push_back(parser.first);
  return names;
}

bool accepts(const std::string& parser, const std::string& input) {
  try {
    parsers().at(parser)(input);
    return true;
  } catch (const InputError&) {
    return false;
  } catch (const BudgetError&) {
    return false;
  } catch (const checker::MalformedError&) {
    return false;
  }
}

}  // namespace canal::test
