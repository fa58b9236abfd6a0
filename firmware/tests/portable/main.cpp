// Runs the portable sensor for a number of seconds of virtual time, across a wrap of micros(). The
// link fails from 2 s to 2.5 s: a serial write blocks, or the BLE host is away. What is sent goes
// to standard output, and how the link was set up goes to standard error, as JSON.
#include <stdio.h>
#include <stdlib.h>

#include "Arduino.h"
#include "BLEDevice.h"

constexpr uint32_t START_US = 0xFFFFFFFF - 1000000;
constexpr uint32_t FAILS_US = 2000000;
constexpr uint32_t RETURNS_US = 2500000;

static uint32_t elapsedUs = 0;
static int resolutionBits = 10;
static std::string service, notifier;
static bool isStarted = false, isAdvertising = false, isConnected = false;
static size_t largestNotification = 0;

SerialPort Serial;

static bool isFailing() { return elapsedUs >= FAILS_US && elapsedUs < RETURNS_US; }

unsigned long micros() { return static_cast<uint32_t>(START_US + elapsedUs); }

void analogReadResolution(int bits) { resolutionBits = bits; }

// A0 spells the index of the sample that is due, and the other pin falls.
int analogRead(uint8_t pin) {
  elapsedUs += 60;
  const int index = elapsedUs * 512ULL / 1000000 % 4096;
  return (pin == A0 ? index : 4095 - index) >> (12 - resolutionBits);
}

// It returns when its bytes have left, as on an Uno R4 WiFi.
size_t SerialPort::write(const uint8_t* bytes, size_t count) {
  if (isFailing()) elapsedUs = RETURNS_US;
  elapsedUs += count * 10000000 / baud;
  return fwrite(bytes, 1, count, stdout);
}

BLEService* BLEServer::createService(const char* uuid) {
  service = uuid;
  return new BLEService();
}

BLECharacteristic* BLEService::createCharacteristic(const char* uuid, uint32_t properties) {
  auto* made = new BLECharacteristic();
  made->uuid = uuid;
  made->properties = properties;
  return made;
}

void BLEService::start() { isStarted = true; }

void BLEDevice::startAdvertising() { isAdvertising = isStarted; }

uint32_t BLEServer::getConnectedCount() {
  isConnected = !isFailing() && (isConnected || isAdvertising);
  if (isConnected) isAdvertising = false;
  return isConnected;
}

void BLECharacteristic::notify() {
  if (!isConnected || !canBeSubscribedTo || properties != PROPERTY_NOTIFY) return;
  notifier = uuid;
  if (value.size() > largestNotification) largestNotification = value.size();
  fwrite(value.data(), 1, value.size(), stdout);
}

int main(int argc, char** argv) {
  if (argc != 2) return EXIT_FAILURE;
  setup();
  for (; elapsedUs < strtoul(argv[1], nullptr, 10) * 1000000; elapsedUs += 7) loop();
  fprintf(stderr, R"({"baud": %u, "service": "%s", "notifier": "%s", "largestNotification": %zu})",
          Serial.baud, service.c_str(), notifier.c_str(), largestNotification);
}
