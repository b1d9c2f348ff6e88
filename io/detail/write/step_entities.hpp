#pragma once

#include <canal/io/detail/ordered_output.hpp>

#include <concepts>
#include <span>

namespace canal::detail {

/// The numbered lines of a STEP file. Numbering is quick and serial; the text is made later, on threads.
class StepEntities {
 public:
  using Id = std::size_t;

  /// Written as "(a,b,c)", or as a list of such rows if `columns` is not zero. An Id gets a "#".
  template <class T>
  struct List {
    std::span<const T> items;
    std::size_t columns = 0;
  };

  StepEntities(std::ostream& out, int jobs) : output_(out, jobs) {}

  /// The pattern is a literal, in which "{}" stands for the next argument and "{2}" for the third.
  template <class... Arguments>
  Id add(const char* pattern, const Arguments&... arguments) {
    if (entities_.size() == 1 << 14) render_all();
    entities_.push_back({pattern, arguments_.size()});
    (keep(arguments), ...);
    return rendered_ + entities_.size();
  }

  /// Writes the entities so far, and then the text.
  void write(std::string_view text);

 private:
  struct Entity {
    const char* pattern;
    std::size_t first_argument;
  };
  enum class Kind { integer, real, text, references, reals };
  struct Argument {
    Kind kind;
    std::size_t first;  // an integer itself, or else its place among those of its kind
    std::size_t count = 0, columns = 0;
  };

  void keep(std::integral auto n) { arguments_.push_back({Kind::integer, static_cast<std::size_t>(n)}); }
  void keep(double x);
  void keep(std::string_view text);
  void keep(List<Id> list);
  void keep(List<double> list);

  void render_all();
  void render(std::size_t entity, std::string& text) const;
  void append(const Argument& argument, std::string& text) const;

  OrderedOutput output_;
  std::size_t rendered_ = 0;
  std::vector<Entity> entities_;
  std::vector<Argument> arguments_;
  std::vector<Id> references_;
  std::vector<double> reals_;
  std::string texts_;
};

}  // namespace canal::detail
