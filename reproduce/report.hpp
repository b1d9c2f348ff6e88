#pragma once
// Choosing and running examples, and writing what came of them.

#include <canal/reproduce/example.hpp>

#include <iosfwd>

namespace canal::reproduce {

struct Entry {
  Example example;
  Sheet sheet;
};

using Report = std::vector<Entry>;

/// In the order of the sources. No numbers mean all. Throws InputError if a number matches no example.
std::vector<Example> select(std::optional<Source> source, const std::vector<std::string>& numbers);
/// An example that throws an InputError gets a row that is a mismatch.
Report run(const std::vector<Example>& chosen, const Budget& budget);
std::size_t count(const Report& report, Outcome outcome);

void write_list(std::ostream& out, const std::vector<Example>& chosen);
void write_table(std::ostream& out, const Report& report);
void write_json(std::ostream& out, const Report& report);
void write_html(std::ostream& out, const Report& report);

}  // namespace canal::reproduce
