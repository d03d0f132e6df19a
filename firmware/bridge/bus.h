// The SPI commands that the ADS1198, ADS1298 and ADS1299 share. One clock of the chip lasts 0.49 µs.
#pragma once
#include <SPI.h>

#include "board.h"

enum Command : uint8_t { RESET_CHIP = 0x06, SDATAC = 0x11, RDATA = 0x12, RREG = 0x20, WREG = 0x40 };

const uint8_t CHIP_CHANNELS = 8;
const uint8_t STATUS_BYTES = 3;

// At this speed a byte lasts the 4 clocks that the chip needs to decode it.
const uint32_t COMMAND_SPI_HZ = 4000000;
static const SPISettings commandSpeed(COMMAND_SPI_HZ, MSBFIRST, SPI_MODE1);

// An AVR's delayMicroseconds() falls short by up to 1 µs, so these are 1 above what the chip needs.
const uint8_t DECODE_US = 3;
const uint8_t DESELECT_US = 5;
const uint8_t RESET_US = 10;

static void selectChip(uint8_t chip, const SPISettings &speed) {
  SPI.beginTransaction(speed);
  digitalWrite(SELECT_PINS[chip], LOW);
}

static void deselectChip(uint8_t chip) {
  delayMicroseconds(DESELECT_US);
  digitalWrite(SELECT_PINS[chip], HIGH);
  SPI.endTransaction();
  // The same chip may be next, and CS must stay high for 2 clocks.
  delayMicroseconds(2);
}

static void sendCommand(uint8_t chip, Command command) {
  selectChip(chip, commandSpeed);
  SPI.transfer(command);
  deselectChip(chip);
}

static uint8_t accessRegister(uint8_t chip, uint8_t opcode, uint8_t value) {
  selectChip(chip, commandSpeed);
  SPI.transfer(opcode);
  SPI.transfer(0);  // One register
  const uint8_t answer = SPI.transfer(value);
  deselectChip(chip);
  return answer;
}

static uint8_t readRegister(uint8_t chip, uint8_t address) { return accessRegister(chip, RREG | address, 0); }

static void writeRegister(uint8_t chip, uint8_t address, uint8_t value) { accessRegister(chip, WREG | address, value); }

// Reads by command, not continuously, so that registers can be checked between samples.
static void readConversion(uint8_t chip, const SPISettings &speed, uint8_t *status, uint8_t *codes, uint8_t codeBytes) {
  // A transfer sends its buffer, and the chip would take an old sample for commands.
  memset(status, 0, STATUS_BYTES);
  memset(codes, 0, codeBytes);
  selectChip(chip, speed);
  SPI.transfer(RDATA);
  delayMicroseconds(DECODE_US);
  SPI.transfer(status, STATUS_BYTES);
  SPI.transfer(codes, codeBytes);
  deselectChip(chip);
}
