// Finds the app's commands in the bytes from the port.
#pragma once

#include <Arduino.h>

enum class Command : uint8_t { None, Off, Quiet, Nudge, Advisory, Warning, Alarm, Fault };

class CommandReader {
 public:
  // The command that this byte completes, or None.
  Command push(char received) {
    if (received != '\n') {
      if (length_ < sizeof line_) line_[length_++] = received;
      return Command::None;
    }
    const Command command = parse();
    length_ = 0;
    return command;
  }

 private:
  Command parse() const {
    if (is("!off")) return Command::Off;
    if (is("!quiet")) return Command::Quiet;
    if (is("!nudge")) return Command::Nudge;
    if (is("!advisory")) return Command::Advisory;
    if (is("!warning")) return Command::Warning;
    if (is("!alarm")) return Command::Alarm;
    if (is("!fault")) return Command::Fault;
    return Command::None;
  }

  bool is(const char* text) const {
    return length_ == strlen(text) && memcmp(line_, text, length_) == 0;
  }

  // Longer than any command, so that a line cut short here matches none.
  char line_[16] = {};
  uint8_t length_ = 0;
};
