/* As much of Arduino's interface as the sketch uses. board.cpp defines it for the host. */
#ifndef ARDUINO_H
#define ARDUINO_H

#include <stddef.h>
#include <stdint.h>

/* Real cores have these too, and pep.h must compile after them. */
#define PI 3.1415926535897932384626433832795
#define min(a, b) ((a) < (b) ? (a) : (b))
#define max(a, b) ((a) > (b) ? (a) : (b))

enum { A0 = 14, A1 };

void setup();
void loop();

uint32_t micros();
void delay(uint32_t ms);
int analogRead(int pin);
void analogReadResolution(int bits);

class Print {
  public:
    virtual size_t write(uint8_t character) = 0;
    void print(const char *text);
    void print(uint32_t number);
    void print(double number, int decimals);
    void println(const char *text = "");
};

class HardwareSerial : public Print {
  public:
    void begin(uint32_t baud);
    size_t write(uint8_t character) override;
};

extern HardwareSerial Serial;

#endif
