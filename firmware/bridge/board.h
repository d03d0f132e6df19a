// How the microcontroller is wired. This is the only file to change for another board.
#pragma once
#include <Arduino.h>

// The node's baud rate must be the same. Native USB ignores it.
const uint32_t BAUD_RATE = 1000000;

// SCLK, DIN and DOUT go to the board's usual SPI pins. DRDY comes from the first chip, and needs an interrupt pin.
const uint8_t DRDY_PIN = 2;
const uint8_t START_PIN = 3;
const uint8_t RESET_PIN = 4;

// The chip select (CS) of each chip, in the order of their channels.
#if defined(ARDUINO_ARCH_RP2040)
const uint8_t SELECT_PINS[] = {5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 17, 20, 21, 22, 26};
#elif defined(__AVR_ATmega328P__) || defined(__AVR_ATmega32U4__)
const uint8_t SELECT_PINS[] = {5, 6, 7, 8, 9, 10, A0, A1, A2, A3, A4, A5};
#else
const uint8_t SELECT_PINS[] = {5, 6, 7, 8, 9, 10, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23};
#endif

const uint8_t MAX_CHIPS = sizeof SELECT_PINS;

// Samples are read at 4 MHz, or faster up to this where the chips and the rate need it. Long wires may need less.
const uint32_t MAX_SPI_HZ = 16000000;
