// A stand-in for the standard Arduino API, as far as the portable sensor uses it.
#pragma once

#include <stdint.h>
#include <string.h>

constexpr uint8_t A0 = 36;
constexpr uint8_t A1 = 37;
constexpr uint8_t A3 = 39;

class Print {
 public:
  virtual size_t write(uint8_t value) = 0;
};

class SerialPort {
 public:
  void begin(uint32_t rate) { baud = rate; }
  size_t write(const uint8_t* bytes, size_t count);
  uint32_t baud = 0;
};

extern SerialPort Serial;

void setup();
void loop();
unsigned long micros();
void analogReadResolution(int bits);
int analogRead(uint8_t pin);
