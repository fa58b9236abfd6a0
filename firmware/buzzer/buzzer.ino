// Wakeful's buzzer unit, for an Arduino Uno: sounds the app's alerts, and a fault of its own when
// the app falls silent. Wiring and the protocol are in docs/firmware.md.

// ---- Settings ----

// A passive buzzer goes on pin 9, an active one on pin 8. Both are always driven.
// Make this false for a module marked "low level trigger".
constexpr bool SOUNDS_WHEN_HIGH = true;

// ---- End of settings ----

#include "commands.h"
#include "player.h"

constexpr uint32_t BAUD_RATE = 9600;  // An HC-05's factory rate.
constexpr uint32_t LINK_TIMEOUT_MS = 2000;
constexpr char ANSWER[] = "wakeful-buzzer 1\n";

CommandReader reader;
Player player(SOUNDS_WHEN_HIGH);
Command standing = Command::Off;
uint32_t heardAtMs = 0;
bool linkLost = false;
uint8_t answersOwed = 0;

void obey(Command command) {
  if (command == Command::Nudge && standing != Command::Nudge) player.play(TICK);
  if (command == Command::Advisory && standing != Command::Advisory) player.play(CHIME);
  if (command == Command::Off) player.stop();
  standing = command;
  heardAtMs = millis();
  linkLost = false;
  if (answersOwed < 255) answersOwed++;
}

// An answer is longer than a command. Waiting for the port after a burst would lose commands.
void answerIfRoom() {
  if (answersOwed == 0 || Serial.availableForWrite() < static_cast<int>(strlen(ANSWER))) return;
  Serial.print(ANSWER);
  answersOwed--;
}

void soundStandingAlert() {
  // Latched, so that millis() wrapping round cannot end it.
  if (standing != Command::Off && millis() - heardAtMs >= LINK_TIMEOUT_MS) linkLost = true;

  if (standing == Command::Alarm) {
    player.repeat(ALARM);  // Losing the link does not clear an alarm.
  } else if (linkLost || standing == Command::Fault) {
    player.repeat(FAULT);
  } else if (standing == Command::Warning) {
    player.repeat(WARNING);
  } else {
    player.stopRepeating();
  }
}

void setup() {
  Serial.begin(BAUD_RATE);
  player.begin();
  player.play(CHIRP);
}

void loop() {
  if (Serial.available() > 0) {
    const Command command = reader.push(Serial.read());
    if (command != Command::None) obey(command);
  }
  answerIfRoom();
  soundStandingAlert();
  player.advance();
}
