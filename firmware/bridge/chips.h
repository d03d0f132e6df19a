// What differs between the three chips, and how they are reset, identified and set.
#pragma once
#include "bus.h"
#include "frames.h"

enum Register : uint8_t {
  CHIP_ID = 0x00,
  CONFIG1 = 0x01,
  CONFIG3 = 0x03,
  LOFF = 0x04,
  CH1SET = 0x05,
  LOFF_SENSP = 0x0F,
  LOFF_SENSN = 0x10,
  CONFIG4 = 0x17,
};

const uint8_t CLOCK_OUTPUT = 0x20;          // CONFIG1
const uint8_t BIAS_DRIVE = 0x0C;            // CONFIG3: holds the body at the middle of the supply
const uint8_t BIAS_STATUS = 0x01;           // CONFIG3, read only
const uint8_t LEAD_OFF_COMPARATORS = 0x02;  // CONFIG4
const uint8_t CHOICES = 7;                  // Of rate, and of gain
const uint8_t POWER_UP_MS = 150;
const uint8_t REFERENCE_MS = 150;

struct Model {
  uint16_t number;
  uint8_t id, idMask;
  uint8_t bytesPerCode;
  uint16_t topRateHz;  // Each step of the rate's code halves it.
  uint8_t config1;     // Without daisy chain
  uint8_t config3;     // With the internal reference
  uint8_t directCurrentLeadOff;
  uint8_t gains[CHOICES];
};

const Model MODELS[] = {
    {1198, 0xB6, 0xFF, 2, 8000, 0x40, 0xC0, 0x03, {6, 1, 2, 3, 4, 8, 12}},
    {1298, 0x92, 0xBF, 3, 32000, 0xC0, 0xC0, 0x03, {6, 1, 2, 3, 4, 8, 12}},  // The mask admits the ADS1298R.
    {1299, 0x1E, 0x1F, 3, 16000, 0xD0, 0xE0, 0x00, {1, 2, 4, 6, 8, 12, 24}},  // The top bits are a revision.
};

struct Settings {
  const Model *model;
  uint8_t chips, rateCode, gainCode;
  bool leadOff;
};

static uint8_t config1For(const Settings &settings, uint8_t chip) {
  return settings.model->config1 | settings.rateCode | (chip == 0 && settings.chips > 1 ? CLOCK_OUTPUT : 0);
}

static uint8_t config3For(const Settings &settings, uint8_t chip) {
  return settings.model->config3 | (chip == 0 ? BIAS_DRIVE : 0);
}

static bool holds(uint8_t chip, uint8_t address, uint8_t value) {
  return (readRegister(chip, address) & ~(address == CONFIG3 ? BIAS_STATUS : 0)) == value;
}

static bool setRegister(uint8_t chip, uint8_t address, uint8_t value) {
  writeRegister(chip, address, value);
  return holds(chip, address, value) || sendFault("register", chip, address);
}

static bool setUpChip(const Settings &settings, uint8_t chip) {
  const Model &model = *settings.model;
  // After a reset the chip reads continuously, and ignores its registers' commands.
  sendCommand(chip, SDATAC);
  const uint8_t id = readRegister(chip, CHIP_ID);
  if ((id & model.idMask) != model.id) return sendFault("id", chip, id);

  if (!setRegister(chip, CONFIG1, config1For(settings, chip))) return false;
  if (!setRegister(chip, CONFIG3, config3For(settings, chip))) return false;
  for (uint8_t channel = 0; channel < CHIP_CHANNELS; channel++) {
    if (!setRegister(chip, CH1SET + channel, settings.gainCode << 4)) return false;
  }
  if (!settings.leadOff) return true;
  return setRegister(chip, LOFF, model.directCurrentLeadOff) && setRegister(chip, LOFF_SENSP, 0xFF) &&
         setRegister(chip, LOFF_SENSN, 0xFF) && setRegister(chip, CONFIG4, LEAD_OFF_COMPARATORS);
}

// Sends a fault and returns false unless every chip is the right one and holds what was written to it.
static bool setUpChips(const Settings &settings) {
  digitalWrite(RESET_PIN, LOW);
  delayMicroseconds(RESET_US);
  digitalWrite(RESET_PIN, HIGH);
  delayMicroseconds(RESET_US);
  if (!setUpChip(settings, 0)) return false;

  // The others get their clock from the first only now. The RESET pin would stop it again, so they get the command.
  if (settings.chips > 1) delay(POWER_UP_MS);
  for (uint8_t chip = 1; chip < settings.chips; chip++) {
    sendCommand(chip, SDATAC);
    sendCommand(chip, RESET_CHIP);
    delayMicroseconds(RESET_US);
    if (!setUpChip(settings, chip)) return false;
  }
  delay(REFERENCE_MS);
  return true;
}
