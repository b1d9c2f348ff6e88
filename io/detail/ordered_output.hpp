#pragma once

#include <functional>
#include <iosfwd>
#include <string>
#include <vector>

namespace canal::detail {

/// Text that is made on several threads and written in order. Only the calling thread uses the stream: it
/// writes one batch while the others begin the next.
class OrderedOutput {
 public:
  /// `jobs` is as in Budget.
  OrderedOutput(std::ostream& out, int jobs) : out_(out), jobs_(jobs) {}

  using Render = std::function<void(std::size_t item, std::string& text)>;
  /// Adds what render(0, text), ..., render(count - 1, text) append. A task takes `run` items, which should
  /// come to some ten kilobytes.
  void add(std::size_t count, std::size_t run, const Render& render);
  /// Writes what is still held, and then the text.
  void write(std::string_view text = {});

 private:
  std::ostream& out_;
  int jobs_;
  std::vector<std::string> held_, spare_;
};

}  // namespace canal::detail
