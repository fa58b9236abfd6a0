// Wakeful's sensor for any Arduino board, such as the Uno R4, an ESP32 or an RP2040. It uses only
// the standard Arduino API, and the ESP32 core's own BLE library where that is asked for.
// Wiring, safety and the frame format are in docs/firmware.md.

// ---- Settings ----

// One to eight pins, and a label for each. The app takes a channel's role from its label.
#if defined(ARDUINO_ARCH_ESP32)
const uint8_t CHANNEL_PINS[] = {A0, A3};  // The first ESP32 has no A1.
#else
const uint8_t CHANNEL_PINS[] = {A0, A1};
#endif
constexpr char LABELS[] = "EOG V,EOG H";

constexpr uint32_t BAUD_RATE = 115200;

// On an ESP32, true sends by BLE (the Nordic UART service) instead of USB.
constexpr bool USE_BLE = false;

// ---- End of settings ----

#include "ble.h"
#include "frame.h"
#include "labels.h"
#include "outbox.h"

#if defined(ARDUINO_ARCH_AVR)
constexpr uint8_t SAMPLE_BITS = 10;
#else
constexpr uint8_t SAMPLE_BITS = 12;
#endif

constexpr uint16_t RATE_HZ = 512;
// A sample's period is no whole number of microseconds, but a frame's is.
constexpr uint32_t FRAME_US = 1000000UL * SAMPLES_PER_FRAME / RATE_HZ;
constexpr uint32_t SAMPLE_US = FRAME_US / SAMPLES_PER_FRAME;
constexpr uint8_t CHANNELS = sizeof CHANNEL_PINS;
constexpr uint16_t SAMPLES_PER_DESCRIPTION = RATE_HZ / 2;
constexpr uint32_t SAMPLES_BYTES = FRAME_OVERHEAD + samplesLength(CHANNELS);
constexpr uint32_t DESCRIPTION_BYTES = FRAME_OVERHEAD + descriptionLength(sizeof LABELS - 1);
constexpr uint32_t BYTES_PER_S = RATE_HZ / SAMPLES_PER_FRAME * SAMPLES_BYTES +
                                 RATE_HZ / SAMPLES_PER_DESCRIPTION * DESCRIPTION_BYTES;
// On some boards a write returns only when its bytes have left. So after each sample, no more is
// written than the port carries in three fifths of the time to the next. A byte takes ten bits.
constexpr uint32_t SERIAL_PIECE_BYTES = BAUD_RATE / 10 * 3 / 5 / RATE_HZ;
// The time after a frame's last sample goes to packing it.
constexpr uint32_t PIECES_PER_S = RATE_HZ - RATE_HZ / SAMPLES_PER_FRAME;

static_assert(CHANNELS >= 1 && CHANNELS <= 8, "CHANNEL_PINS must hold one to eight pins");
static_assert(labelCount(LABELS) == CHANNELS, "LABELS must hold one label for each pin");
static_assert(isPrintableAscii(LABELS), "LABELS must be plain ASCII");
static_assert(descriptionLength(sizeof LABELS - 1) <= 255, "LABELS is too long for a frame");
// A tenth is left for catching up.
static_assert(USE_BLE || BYTES_PER_S <= SERIAL_PIECE_BYTES * PIECES_PER_S / 10 * 9,
              "BAUD_RATE is too low for these channels");
static_assert(!USE_BLE || HAS_BLE, "USE_BLE needs an ESP32 that has Bluetooth");
static_assert(!USE_BLE || CHANNELS <= 2, "USE_BLE carries one or two channels");

Outbox outbox;
uint16_t counts[SAMPLES_PER_FRAME * CHANNELS];
// Of the frame that is being filled.
uint32_t firstIndex = 0;
uint32_t frameStartUs = 0;
uint8_t row = 0;

// A frame that has no room is dropped whole, and the next one's index shows the gap.
void queueFrame() {
  static uint32_t describedPeriod = 0xFFFFFFFF;
  const uint32_t period = firstIndex / SAMPLES_PER_DESCRIPTION;
  if (period != describedPeriod && outbox.room() >= DESCRIPTION_BYTES) {
    sendDescription(outbox, SAMPLE_BITS, RATE_HZ, LABELS);
    describedPeriod = period;
  }
  if (outbox.room() >= SAMPLES_BYTES) sendSamples(outbox, firstIndex, CHANNELS, counts);
}

void skipFrames(uint32_t frames) {
  firstIndex += frames * SAMPLES_PER_FRAME;
  frameStartUs += frames * FRAME_US;
  row = 0;
}

void sendPiece() {
  if (USE_BLE) {
    uint8_t piece[BLE_PIECE_BYTES];
    if (outbox.size() >= sizeof piece) sendByBle(piece, outbox.take(piece, sizeof piece));
  } else if (outbox.size() > 0) {
    uint8_t piece[SERIAL_PIECE_BYTES + 1];  // A baud rate that BLE ignores may leave no byte.
    Serial.write(piece, outbox.take(piece, SERIAL_PIECE_BYTES));
  }
}

void setup() {
#if !defined(ARDUINO_ARCH_AVR)
  analogReadResolution(SAMPLE_BITS);
#endif
  if (USE_BLE) {
    openBle();
  } else {
    Serial.begin(BAUD_RATE);
  }
  frameStartUs = micros();
}

void loop() {
  // Differences stay right when micros() wraps, every 72 minutes.
  const int32_t sinceStartUs = static_cast<uint32_t>(micros()) - frameStartUs;
  const int32_t lateUs = sinceStartUs - static_cast<int32_t>(row * SAMPLE_US);
  if (lateUs < 0) return;
  // A sample that has missed its time is a gap, and not a sample from another time.
  if (lateUs >= static_cast<int32_t>(SAMPLE_US)) return skipFrames(sinceStartUs / FRAME_US + 1);

  for (uint8_t channel = 0; channel < CHANNELS; channel++) {
    counts[row * CHANNELS + channel] = analogRead(CHANNEL_PINS[channel]);
  }
  if (++row == SAMPLES_PER_FRAME) {
    queueFrame();
    skipFrames(1);
  } else {
    sendPiece();
  }
}
