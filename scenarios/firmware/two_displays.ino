// Counts on two displays: an HD44780 on four data lines, and an ST7032 on I2C.
// scenarios/systemc/two_displays.cpp is a platform for it.

#include <Arduino.h>
#include <Wire.h>

const uint8_t rs = 8, e = 9, db4 = 4, button = 2, st7032 = 0x3E;
volatile uint8_t presses;

void strobe(uint8_t nibble) {
  for (uint8_t bit = 0; bit < 4; ++bit) digitalWrite(db4 + bit, nibble >> bit & 1);
  digitalWrite(e, HIGH);
  digitalWrite(e, LOW);
}

void write_parallel(bool is_data, uint8_t byte) {
  digitalWrite(rs, is_data);
  strobe(byte >> 4);
  strobe(byte);
  delayMicroseconds(60);
}

void write_i2c(bool is_data, uint8_t byte) {
  Wire.beginTransmission(st7032);
  Wire.write(is_data ? 0x40 : 0x00);
  Wire.write(byte);
  Wire.endTransmission();
}

void print_line(void (*write)(bool, uint8_t), const char* label, uint8_t digit) {
  write(false, 0x80);
  while (*label) write(true, *label++);
  write(true, '0' + digit % 10);
}

void setup() {
  for (uint8_t pin = db4; pin <= e; ++pin) pinMode(pin, OUTPUT);
  for (uint8_t nibble : (const uint8_t[]){3, 3, 3, 2}) {
    strobe(nibble);
    delay(5);
  }
  for (uint8_t instruction : (const uint8_t[]){0x28, 0x0C, 0x06})
    write_parallel(false, instruction);

  Wire.begin();
  for (uint8_t instruction : (const uint8_t[]){0x38, 0x39, 0x14, 0x70, 0x56, 0x6C}) {
    write_i2c(false, instruction);
    delay(2);
  }
  delay(200);
  write_i2c(false, 0x38);
  write_i2c(false, 0x0C);

  pinMode(button, INPUT_PULLUP);
  attachInterrupt(
      digitalPinToInterrupt(button), [] { ++presses; }, FALLING);
}

void loop() {
  print_line(write_parallel, "Seconds ", millis() / 1000);
  print_line(write_i2c, "Presses ", presses);
  delay(100);
}
