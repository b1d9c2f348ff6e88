#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <span>
#include <type_traits>
#include <utility>

namespace canal::detail {

/// The part of std::vector that polynomials use, for plain values. Up to N of them need no allocation.
template <class T, std::size_t N>
class SmallVector {
 public:
  SmallVector() {}  // NOLINT(modernize-use-equals-default): that would clear the room
  explicit SmallVector(std::size_t count) { resize(count); }
  SmallVector(const T* first, const T* last) { copy(std::span(first, last)); }
  SmallVector(std::initializer_list<T> values) { copy(values); }
  SmallVector(const SmallVector& other) { copy(other); }
  SmallVector(SmallVector&& other) noexcept { take(other); }
  ~SmallVector() { release(); }

  SmallVector& operator=(const SmallVector& other) {
    if (this != &other) copy(other);
    return *this;
  }
  SmallVector& operator=(SmallVector&& other) noexcept {
    if (this != &other) take(other);
    return *this;
  }

  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  T* begin() { return data_; }
  T* end() { return data_ + size_; }
  const T* begin() const { return data_; }
  const T* end() const { return data_ + size_; }
  T& operator[](std::size_t i) { return data_[i]; }
  const T& operator[](std::size_t i) const { return data_[i]; }
  const T& back() const { return data_[size_ - 1]; }

  void reserve(std::size_t count) {
    if (count > capacity_) grow(count);
  }
  void resize(std::size_t count) {
    reserve(count);
    if (count > size_) std::uninitialized_value_construct(end(), data_ + count);
    size_ = count;
  }
  [[gnu::always_inline]] void push_back(T value) {
    if (size_ == capacity_) grow(2 * size());
    std::construct_at(data_ + size_++, value);
  }
  void pop_back() { --size_; }
  void erase(T* place) {
    std::copy(place + 1, end(), place);
    --size_;
  }

 private:
  static_assert(std::is_trivially_copyable_v<T> && N > 0);

  void release() {
    if (capacity_ > N) std::allocator<T>().deallocate(data_, capacity_);
  }

  [[gnu::noinline]] void grow(std::size_t count) {
    T* wider = std::allocator<T>().allocate(count);
    std::uninitialized_copy(begin(), end(), wider);
    release();
    data_ = wider;
    capacity_ = count;
  }

  template <class Values>
  void copy(const Values& values) {
    size_ = 0;
    reserve(values.size());
    T* place = data_;
    for (const T& value : values) std::construct_at(place++, value);
    size_ = values.size();
  }

  void take(SmallVector& other) noexcept {
    if (other.capacity_ == N) return copy(other);
    release();
    data_ = std::exchange(other.data_, other.room_);
    size_ = std::exchange(other.size_, 0);
    capacity_ = std::exchange(other.capacity_, N);
  }

  union {
    T room_[N];
  };
  T* data_ = room_;
  std::uint32_t size_ = 0, capacity_ = N;
};

}  // namespace canal::detail
