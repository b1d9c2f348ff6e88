#include <canal/io/detail/write/step_entities.hpp>

#include <canal/io/detail/write/formats.hpp>

#include <charconv>

namespace canal::detail {
namespace {

void append_integer(std::string& text, std::size_t n) {
  char digits[20];
  text.append(digits, std::to_chars(digits, digits + sizeof digits, n).ptr - digits);
}

void append_item(std::string& text, StepEntities::Id id) { append_integer(text += '#', id); }
void append_item(std::string& text, double x) { append_real(text, x); }

/// Some readers have a limit on the length of a line.
template <class T>
void append_list(std::string& text, std::span<const T> items, std::size_t columns) {
  text += '(';
  for (std::size_t i = 0; i < items.size(); i += std::max<std::size_t>(columns, 1)) {
    if (i > 0) text += ',';
    if (i > 0 && (columns > 0 || i % 16 == 0)) text += '\n';
    if (columns > 0) {
      append_list(text, items.subspan(i, columns), 0);
    } else {
      append_item(text, items[i]);
    }
  }
  text += ')';
}

}  // namespace

void StepEntities::keep(double x) {
  arguments_.push_back({Kind::real, reals_.size()});
  reals_.push_back(x);
}

void StepEntities::keep(std::string_view text) {
  arguments_.push_back({Kind::text, texts_.size(), text.size()});
  texts_ += text;
}

void StepEntities::keep(List<Id> list) {
  arguments_.push_back({Kind::references, references_.size(), list.items.size(), list.columns});
  references_.insert(references_.end(), list.items.begin(), list.items.end());
}

void StepEntities::keep(List<double> list) {
  arguments_.push_back({Kind::reals, reals_.size(), list.items.size(), list.columns});
  reals_.insert(reals_.end(), list.items.begin(), list.items.end());
}

void StepEntities::append(const Argument& argument, std::string& text) const {
  const auto& [kind, first, count, columns] = argument;
  switch (kind) {
    case Kind::integer:
      return append_integer(text, first);
    case Kind::real:
      return append_real(text, reals_[first]);
    case Kind::references:
      return append_list(text, std::span(references_).subspan(first, count), columns);
    case Kind::reals:
      return append_list(text, std::span(reals_).subspan(first, count), columns);
    case Kind::text:
      text.append(texts_, first, count);
  }
}

void StepEntities::render(std::size_t entity, std::string& text) const {
  append_item(text, rendered_ + entity + 1);
  text += '=';
  std::string_view rest = entities_[entity].pattern;
  for (std::size_t next = 0, brace = 0; (brace = rest.find('{')) != std::string_view::npos; ++next) {
    text += rest.substr(0, brace);
    const bool in_turn = rest[brace + 1] == '}';
    append(arguments_[entities_[entity].first_argument + (in_turn ? next : rest[brace + 1] - '0')], text);
    rest.remove_prefix(brace + (in_turn ? 2 : 3));
  }
  text.append(rest).append(";\n");
}

void StepEntities::render_all() {
  output_.add(entities_.size(), 128, [this](std::size_t i, std::string& text) { render(i, text); });
  rendered_ += entities_.size();
  entities_.clear();
  arguments_.clear();
  references_.clear();
  reals_.clear();
  texts_.clear();
}

void StepEntities::write(std::string_view text) {
  render_all();
  output_.write(text);
}

}  // namespace canal::detail
