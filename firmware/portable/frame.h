// The wire format: sync, type, length, payload and CRC, with numbers big-endian.
#pragma once

#include <Arduino.h>

constexpr uint8_t SAMPLES_PER_FRAME = 8;
constexpr uint32_t FRAME_OVERHEAD = 6;
constexpr uint8_t FORMAT_VERSION = 1;

enum class FrameType : uint8_t { Samples = 0x01, Description = 0x02 };

constexpr uint32_t samplesLength(uint8_t channels) {
  return 5 + SAMPLES_PER_FRAME * channels * 3 / 2;
}

constexpr uint32_t descriptionLength(uint32_t labelBytes) { return 4 + labelBytes; }

class FrameWriter {
 public:
  FrameWriter(Print& out, FrameType type, uint8_t length) : out_(out) {
    out_.write(uint8_t{0xD7});
    out_.write(uint8_t{0x4B});
    put8(static_cast<uint8_t>(type));
    put8(length);
  }

  void put8(uint8_t value) {
    out_.write(value);
    // CRC-16/CCITT-FALSE.
    crc_ ^= static_cast<uint16_t>(value) << 8;
    for (uint8_t shift = 0; shift < 8; shift++) {
      crc_ = (crc_ & 0x8000) ? (crc_ << 1) ^ 0x1021 : crc_ << 1;
    }
  }

  void put16(uint16_t value) {
    put8(value >> 8);
    put8(value);
  }

  void finish() { put16(crc_); }

 private:
  Print& out_;
  uint16_t crc_ = 0xFFFF;
};

inline void sendSamples(Print& out, uint32_t firstIndex, uint8_t channels,
                        const volatile uint16_t* counts) {
  FrameWriter frame(out, FrameType::Samples, samplesLength(channels));
  frame.put16(firstIndex >> 16);
  frame.put16(firstIndex);
  frame.put8(channels);
  for (uint8_t at = 0; at < SAMPLES_PER_FRAME * channels; at += 2) {
    const uint16_t first = counts[at];
    const uint16_t second = counts[at + 1];
    frame.put8(first >> 4);
    frame.put16(first << 12 | second);
  }
  frame.finish();
}

inline void sendDescription(Print& out, uint8_t bits, uint16_t rateHz, const char* labels) {
  FrameWriter frame(out, FrameType::Description, descriptionLength(strlen(labels)));
  frame.put8(FORMAT_VERSION);
  frame.put8(bits);
  frame.put16(rateHz);
  while (*labels != '\0') frame.put8(*labels++);
  frame.finish();
}
