// An ST7032i at 3.3 V, on Arduino's Wire library.

#include <Arduino.h>
#include <Wire.h>

const uint8_t address = 0x3E;

void send(uint8_t control, uint8_t value) {
  Wire.beginTransmission(address);
  Wire.write(control);
  Wire.write(value);
  if (Wire.endTransmission() != 0) Serial.println("no answer");
}

void command(uint8_t value) { send(0x00, value); }

void print(const char* text) {
  while (*text != '\0') send(0x40, *text++);
}

void setup() {
  Serial.begin(115200);
  Wire.begin();
  delay(40);
  command(0x39);  // two lines, instruction table 1
  command(0x14);  // bias and oscillator
  command(0x70);  // contrast
  command(0x54);  // booster on
  command(0x6F);  // follower on
  delay(200);
  command(0x0C);  // display on
  command(0x01);
  delay(2);  // the acknowledge does not mean that the clear is done
  print("Battery 3.71 V");
  command(0xC0);
  print("charging");
  Serial.println("ready");
}

void loop() {}
