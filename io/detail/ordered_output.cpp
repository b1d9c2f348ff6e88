#include <canal/io/detail/ordered_output.hpp>

#include <canal/core/detail/parallel.hpp>

#include <algorithm>
#include <ostream>
#include <thread>
#include <utility>

namespace canal::detail {

void OrderedOutput::add(std::size_t count, std::size_t run, const Render& render) {
  constexpr std::size_t tasks_in_batch = 128;
  const std::thread::id caller = std::this_thread::get_id();
  for (std::size_t first = 0; first < count; first += tasks_in_batch * run) {
    spare_.resize(std::min(tasks_in_batch, (count - first + run - 1) / run));
    bool written = false;
    parallel_for(spare_.size(), {.jobs = jobs_}, [&](std::size_t task) {
      if (std::this_thread::get_id() == caller && !std::exchange(written, true)) write();
      std::string text = std::move(spare_[task]);  // away from its neighbours' cache lines
      const std::size_t start = first + task * run;
      for (std::size_t i = start; i < std::min(start + run, count); ++i) render(i, text);
      spare_[task] = std::move(text);
    });
    write();
    std::swap(held_, spare_);
  }
}

void OrderedOutput::write(std::string_view text) {
  for (std::string& part : held_) {
    out_ << part;
    part.clear();
  }
  out_ << text;
}

}  // namespace canal::detail
