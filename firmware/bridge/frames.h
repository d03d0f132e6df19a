// What the bridge sends: a mark, a kind, a body and the CRC-32 of all three. docs/bridge.md has the format.
#pragma once
#include <Arduino.h>
#include <stdarg.h>
#include <stdio.h>

const uint8_t FRAME_MARK = 0xA5;
const uint8_t SAMPLE_FRAME = 'S';
const uint8_t TEXT_FRAME = 'T';
const uint8_t HEAD_BYTES = 2;
const uint8_t TEXT_BYTES = 32;
const uint8_t CRC_BYTES = 4;

static uint32_t crcTable[256];

static void fillCrcTable() {
  for (uint16_t byte = 0; byte < 256; byte++) {
    uint32_t crc = byte;
    for (uint8_t bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ (crc & 1 ? 0xEDB88320 : 0);
    crcTable[byte] = crc;
  }
}

// Serial's queue costs an Uno more time than a byte takes on the wire. So there, each byte goes straight to the UART
// and the CRC is worked out while it leaves. Other boards write a frame at once, which suits USB.
#if defined(__AVR_ATmega328P__)
static inline void sendByte(uint8_t byte) {
  loop_until_bit_is_set(UCSR0A, UDRE0);
  UDR0 = byte;
}
static inline void sendWhole(const uint8_t *, size_t) {}
#else
static inline void sendByte(uint8_t) {}
static inline void sendWhole(const uint8_t *frame, size_t length) { Serial.write(frame, length); }
#endif

// `frame` has room for the head before its body, and for the CRC from `bodyEnd` on.
static void sendFrame(uint8_t kind, uint8_t *frame, uint8_t *bodyEnd) {
  frame[0] = FRAME_MARK;
  frame[1] = kind;
  uint32_t crc = 0xFFFFFFFF;
  for (const uint8_t *at = frame; at < bodyEnd; at++) {
    sendByte(*at);
    crc = (crc >> 8) ^ crcTable[(uint8_t)crc ^ *at];
  }
  crc = ~crc;
  for (uint8_t i = 0; i < CRC_BYTES; i++, crc >>= 8) sendByte(bodyEnd[i] = crc);
  sendWhole(frame, bodyEnd + CRC_BYTES - frame);
}

static void sendText(const char *format, ...) {
  uint8_t frame[HEAD_BYTES + TEXT_BYTES + CRC_BYTES] = {};
  va_list values;
  va_start(values, format);
  vsnprintf((char *)frame + HEAD_BYTES, TEXT_BYTES, format, values);
  va_end(values);
  sendFrame(TEXT_FRAME, frame, frame + HEAD_BYTES + TEXT_BYTES);
}

// Returns false, for a caller that gives up. `chip` counts from 0 here, and from 1 in the text.
static bool sendFault(const char *kind, uint8_t chip = 0, uint8_t value = 0) {
  sendText("fault %s %u %u", kind, chip + 1, value);
  return false;
}
