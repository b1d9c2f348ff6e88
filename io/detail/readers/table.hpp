#pragma once
// Rows of numbers as people and spreadsheets save them.

#include <canal/io/read.hpp>

#include <algorithm>
#include <set>

namespace canal::detail {

struct TableRow {
  std::size_t line;
  bool is_comment;
  std::vector<std::string> cells;  ///< without quotes, and without empty ones at the end
  /// A letter for each cell: 'n' for a number, 't' for text, '-' if it is empty.
  std::string shape;

  std::size_t numbers() const { return std::ranges::count(shape, 'n'); }
  [[noreturn]] void fail(const std::string& message) const;
};

/// Finds the separator by itself: tabs, semicolons, bars, commas or spaces. Empty rows are left out.
class Table {
 public:
  explicit Table(std::string_view text);

  const std::vector<TableRow>& rows() const { return rows_; }
  /// The number in a cell, with the decimal sign that the file uses. Throws an InputError that names the line
  /// if there is none, or if it could be read in two ways.
  Rational number(const TableRow& row, std::size_t column);
  /// Takes note of the unit of a cell or column. Throws InputError if it is not that of the others.
  void use_unit(const Unit& unit, const TableRow& row);
  const std::optional<Unit>& unit() const { return unit_; }

 private:
  std::vector<TableRow> rows_;
  char separator_ = ',';
  std::set<char> decimal_signs_, group_signs_;  // that some cell proves
  std::optional<Unit> unit_;
};

}  // namespace canal::detail
