// Bytes that wait to be sent, so that sampling never waits for a whole frame to leave.
#pragma once

#include <Arduino.h>

class Outbox : public Print {
 public:
  size_t size() const { return size_; }

  size_t room() const { return CAPACITY - size_; }

  size_t write(uint8_t value) override {
    if (room() == 0) return 0;
    bytes_[(first_ + size_++) % CAPACITY] = value;
    return 1;
  }

  // Moves the oldest bytes into `piece`, and returns how many.
  size_t take(uint8_t* piece, size_t most) {
    const size_t count = most < size_ ? most : size_;
    for (size_t at = 0; at < count; at++) piece[at] = bytes_[(first_ + at) % CAPACITY];
    first_ = (first_ + count) % CAPACITY;
    size_ -= count;
    return count;
  }

 private:
  static constexpr size_t CAPACITY = 512;
  uint8_t bytes_[CAPACITY] = {};
  size_t first_ = 0;
  size_t size_ = 0;
};
