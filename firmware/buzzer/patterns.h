// What each sound is made of. The pitches are the page's, so that each is known by ear. The rhythms
// differ too, because an active buzzer has one pitch and one loudness.
#pragma once

#include <Arduino.h>

struct Note {
  uint16_t pitchHz;
  uint16_t lengthMs;
  // The share of each cycle that a passive buzzer is driven for. Half is the loudest.
  uint8_t dutyPercent;
};

constexpr Note loud(uint16_t pitchHz, uint16_t lengthMs) { return {pitchHz, lengthMs, 50}; }
constexpr Note soft(uint16_t pitchHz, uint16_t lengthMs) { return {pitchHz, lengthMs, 5}; }
constexpr Note rest(uint16_t lengthMs) { return {0, lengthMs, 0}; }
constexpr Note PATTERN_END = rest(0);

constexpr Note CHIRP[] = {loud(2794, 50), PATTERN_END};
constexpr Note TICK[] = {soft(1319, 60), PATTERN_END};
constexpr Note CHIME[] = {soft(587, 250), PATTERN_END};
constexpr Note WARNING[] = {loud(880, 170), rest(60), loud(1175, 170), rest(1000), PATTERN_END};
constexpr Note ALARM[] = {loud(1760, 110), rest(40), loud(2349, 110), rest(40), PATTERN_END};
constexpr Note FAULT[] = {loud(466, 300), loud(349, 450), rest(900), PATTERN_END};
