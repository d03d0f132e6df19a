// Myograph's bridge: 1 to 16 ADS1198, ADS1298 or ADS1299 chips on SPI, to a serial port.
// The pins are in board.h. Rate, gain and lead-off come from the node. docs/bridge.md has the wiring and the protocol.
// This has run in an emulator only, never on hardware.
#include "chips.h"

const uint8_t PROTOCOL_VERSION = 1;
const uint8_t COUNTER_BYTES = 2;
const uint8_t MAX_CHIP_BYTES = 1 + 3 * CHIP_CHANNELS;
// The first conversion at the lowest rate takes about 35 ms.
const uint8_t DRDY_TIMEOUT_MS = 100;
const uint8_t MAX_LATE_READS = 20;

static Settings settings;
static SPISettings sampleSpeed;
static bool streaming = false;
static volatile uint16_t conversions;
static uint16_t conversionsSeen;
static uint32_t seenAtMs;
static uint8_t lateReads;
static uint8_t chipToCheck;

static void countConversion() { conversions = conversions + 1; }

static uint16_t conversionsNow() {
  noInterrupts();
  const uint16_t count = conversions;
  interrupts();
  return count;
}

static void stopStreaming() {
  streaming = false;
  digitalWrite(START_PIN, LOW);
}

static void sendReady() { sendText("myograph-bridge %u", PROTOCOL_VERSION); }

// `words` is "MODEL CHIPS RATE GAIN LEAD_OFF", such as "1198 2 2000 6 1".
static bool parseSettings(char *words) {
  const uint32_t number = strtoul(words, &words, 10), chips = strtoul(words, &words, 10);
  const uint32_t rateHz = strtoul(words, &words, 10), gain = strtoul(words, &words, 10);
  const uint32_t leadOff = strtoul(words, &words, 10);
  if (chips > MAX_CHIPS) return sendFault("pins", 0, MAX_CHIPS);
  settings = {nullptr, (uint8_t)chips, CHOICES, CHOICES, leadOff == 1};
  for (const Model &model : MODELS) {
    if (model.number != number) continue;
    settings.model = &model;
    for (uint8_t code = 0; code < CHOICES; code++) {
      if (model.topRateHz >> code == rateHz) settings.rateCode = code;
      if (model.gains[code] == gain) settings.gainCode = code;
    }
  }
  const bool known = chips > 0 && settings.rateCode < CHOICES && settings.gainCode < CHOICES && leadOff <= 1;
  return (known && *words == '\0') || sendFault("command");
}

static void startStreaming() {
  const Model &model = *settings.model;
  const uint16_t rateHz = model.topRateHz >> settings.rateCode;
  // The slowest clock at which the bits take no more than half of a sample's time.
  const uint32_t bitsPerSecond = 8UL * (1 + STATUS_BYTES + CHIP_CHANNELS * model.bytesPerCode) * settings.chips * rateHz;
  uint32_t spiHz = COMMAND_SPI_HZ;
  while (spiHz < 2 * bitsPerSecond && 2 * spiHz <= MAX_SPI_HZ) spiHz *= 2;
  sampleSpeed = SPISettings(spiHz, MSBFIRST, SPI_MODE1);

  sendText("started %u %u %u %u %u", model.number, settings.chips, rateHz, model.gains[settings.gainCode],
           settings.leadOff);
  noInterrupts();
  conversions = 0;
  interrupts();
  conversionsSeen = lateReads = chipToCheck = 0;
  seenAtMs = millis();
  streaming = true;
  // One edge starts all chips on the same clock.
  digitalWrite(START_PIN, HIGH);
}

// Other lines are ignored, since programs such as ModemManager write to every new port.
static void obey(char *line) {
  if (strcmp(line, "stop") == 0) {
    stopStreaming();
    sendReady();
  } else if (strncmp(line, "start ", 6) == 0) {
    stopStreaming();
    if (parseSettings(line + 6) && setUpChips(settings)) startStreaming();
  }
}

static void readCommands() {
  static char line[40];
  static uint8_t length = 0;
  while (Serial.available() > 0) {
    const char letter = Serial.read();
    if (letter == '\n' || letter == '\r') {
      line[length] = '\0';
      length = 0;
      obey(line);
    } else if (length < sizeof line - 1) {
      line[length++] = letter;
    }
  }
}

// Sends the newest conversion, if there is one. Returns false after a fault.
static bool forwardSample() {
  static uint8_t frame[HEAD_BYTES + COUNTER_BYTES + MAX_CHIPS * MAX_CHIP_BYTES + CRC_BYTES];
  const uint32_t nowMs = millis();
  const uint16_t count = conversionsNow();
  if (count == conversionsSeen) return nowMs - seenAtMs < DRDY_TIMEOUT_MS || sendFault("drdy");
  conversionsSeen = count;
  seenAtMs = nowMs;

  // It counts conversions, not frames, so the node also sees those that the bridge had no time for.
  const uint16_t counter = count - 1;
  uint8_t *at = frame + HEAD_BYTES;
  *at++ = counter;
  *at++ = counter >> 8;
  const uint8_t codeBytes = CHIP_CHANNELS * settings.model->bytesPerCode;
  for (uint8_t chip = 0; chip < settings.chips; chip++, at += 1 + codeBytes) {
    // 1100, lead-off of the 8 positive inputs, that of the 8 negative inputs, and 4 GPIO pins.
    uint8_t status[STATUS_BYTES];
    readConversion(chip, sampleSpeed, status, at + 1, codeBytes);
    if (status[0] >> 4 != 0xC) return sendFault("status", chip, status[0]);
    at[0] = (status[0] | status[1]) << 4 | (status[1] | status[2]) >> 4;
  }
  // If the next conversion came meanwhile, some chips may have given that one.
  if (conversionsNow() != count) return ++lateReads < MAX_LATE_READS || sendFault("slow");
  lateReads = 0;

  // A chip that lost its power comes back with another gain and no reference. One is checked with each sample.
  if (!holds(chipToCheck, CONFIG3, config3For(settings, chipToCheck))) return sendFault("reset", chipToCheck);
  if (++chipToCheck == settings.chips) chipToCheck = 0;
  sendFrame(SAMPLE_FRAME, frame, at);
  return true;
}

static void setOutput(uint8_t pin, uint8_t level) {
  pinMode(pin, OUTPUT);
  digitalWrite(pin, level);
}

void setup() {
  for (const uint8_t pin : SELECT_PINS) setOutput(pin, HIGH);
  setOutput(START_PIN, LOW);
  setOutput(RESET_PIN, HIGH);
  // With the pull-up, a loose DRDY wire is silent instead of noisy.
  pinMode(DRDY_PIN, INPUT_PULLUP);
  attachInterrupt(digitalPinToInterrupt(DRDY_PIN), countConversion, FALLING);
  SPI.begin();
  Serial.begin(BAUD_RATE);
  fillCrcTable();
  delay(POWER_UP_MS);
  sendReady();
}

void loop() {
  readCommands();
  if (streaming && !forwardSample()) stopStreaming();
}
