// The Nordic UART service on an ESP32. Other boards get functions that are never called.
#pragma once

#include <Arduino.h>

// What fits the smallest MTU.
constexpr size_t BLE_PIECE_BYTES = 20;

#if defined(ARDUINO_ARCH_ESP32) && defined(CONFIG_BT_ENABLED)

#include <BLE2902.h>
#include <BLEDevice.h>
#include <BLEServer.h>

constexpr bool HAS_BLE = true;
constexpr char UART_SERVICE[] = "6e400001-b5a3-f393-e0a9-e50e24dcca9e";
constexpr char UART_FROM_HOST[] = "6e400002-b5a3-f393-e0a9-e50e24dcca9e";
constexpr char UART_TO_HOST[] = "6e400003-b5a3-f393-e0a9-e50e24dcca9e";

static BLEServer* bleServer = nullptr;
static BLECharacteristic* bleToHost = nullptr;

inline void openBle() {
  BLEDevice::init("Wakeful sensor");
  bleServer = BLEDevice::createServer();
  BLEService* service = bleServer->createService(UART_SERVICE);
  bleToHost = service->createCharacteristic(UART_TO_HOST, BLECharacteristic::PROPERTY_NOTIFY);
  bleToHost->addDescriptor(new BLE2902());
  // Input is ignored, but terminal apps expect to find this.
  service->createCharacteristic(UART_FROM_HOST, BLECharacteristic::PROPERTY_WRITE);
  service->start();
  BLEDevice::getAdvertising()->addServiceUUID(UART_SERVICE);
  BLEDevice::startAdvertising();
}

// With nobody connected, the bytes are dropped.
inline void sendByBle(uint8_t* bytes, size_t count) {
  static bool wasConnected = false;
  const bool isConnected = bleServer->getConnectedCount() > 0;
  // A connection ends the advertising, and the app can reconnect only if it begins again.
  if (wasConnected && !isConnected) BLEDevice::startAdvertising();
  wasConnected = isConnected;
  if (!isConnected) return;
  bleToHost->setValue(bytes, count);
  bleToHost->notify();
}

#else

constexpr bool HAS_BLE = false;

inline void openBle() {}

inline void sendByBle(uint8_t*, size_t) {}

#endif
