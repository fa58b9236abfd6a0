// A stand-in for the parts of the ESP32 core's BLE library that the portable sensor uses.
#pragma once

#include <stddef.h>
#include <stdint.h>

#include <string>
#include <vector>

class BLE2902 {};

class BLECharacteristic {
 public:
  static const uint32_t PROPERTY_WRITE = 1 << 1;
  static const uint32_t PROPERTY_NOTIFY = 1 << 2;
  void addDescriptor(BLE2902*) { canBeSubscribedTo = true; }
  void setValue(uint8_t* bytes, size_t count) { value.assign(bytes, bytes + count); }
  void notify();
  std::string uuid;
  uint32_t properties = 0;
  bool canBeSubscribedTo = false;
  std::vector<uint8_t> value;
};

class BLEService {
 public:
  BLECharacteristic* createCharacteristic(const char* uuid, uint32_t properties);
  void start();
};

class BLEServer {
 public:
  BLEService* createService(const char* uuid);
  uint32_t getConnectedCount();
};

class BLEAdvertising {
 public:
  void addServiceUUID(const char*) {}
};

class BLEDevice {
 public:
  static void init(const char*) {}
  static BLEServer* createServer() { return new BLEServer(); }
  static BLEAdvertising* getAdvertising() { return new BLEAdvertising(); }
  static void startAdvertising();
};
