/* Usage: board STALL_US EVERY_US
 *
 * Runs the sketch for a simulated minute, wired to a person whose PEP is 80 ms. Every EVERY_US, the
 * processor is taken from it for STALL_US. */
#include <cstdio>
#include <cstdlib>

#include <Arduino.h>
#include <pep.h>

namespace {

const uint64_t END_US = 60000000;
const uint32_t CLOCK_START_US = UINT32_MAX - 20000000; /* so that micros() wraps around */
const uint64_t STEP_US = 100;                          /* between simulated samples */
const uint64_t CONVERSION_US = 1500; /* slow, so that a sketch which ignores it is far off */
const uint64_t LOOP_US = 7;

uint64_t now_us;
float ecg[END_US / STEP_US], bcg[END_US / STEP_US];

bool simulate() {
    pep_simulator_config person = pep_simulator_config_defaults(1e6f / STEP_US);
    person.pep_jitter_ms = person.pep_breathing_ms = 0;
    person.adc_bits = 12;
    pep_simulator_output output = {};
    output.ecg = ecg;
    output.bcg = bcg;
    const size_t size = pep_simulator_size(&person);
    pep_simulator *simulator = nullptr;
    return pep_simulator_init(&simulator, malloc(size), size, &person) == PEP_OK &&
           pep_simulator_pull(simulator, &output, END_US / STEP_US, nullptr, nullptr) == PEP_OK;
}

} // namespace

uint32_t micros() {
    return (uint32_t)(CLOCK_START_US + now_us);
}

void delay(uint32_t) {
    exit(EXIT_FAILURE); /* the sketch waits only after an error */
}

int analogRead(int pin) {
    const int code = (int)(pin == A0 ? ecg : bcg)[min(now_us, END_US - 1) / STEP_US];
    now_us += CONVERSION_US;
    return code;
}

void analogReadResolution(int) {
}

void Print::print(const char *text) {
    while (*text) {
        write((uint8_t)*text++);
    }
}

void Print::print(uint32_t number) {
    print(number, 0);
}

void Print::print(double number, int decimals) {
    char text[32];
    snprintf(text, sizeof text, "%.*f", decimals, number);
    print(text);
}

void Print::println(const char *text) {
    print(text);
    print("\r\n");
}

void HardwareSerial::begin(uint32_t) {
}

size_t HardwareSerial::write(uint8_t character) {
    return putchar(character) != EOF;
}

HardwareSerial Serial;

int main(int argc, char **argv) {
    if (argc != 3 || !simulate()) {
        return EXIT_FAILURE;
    }
    const uint64_t stall_us = strtoull(argv[1], nullptr, 10);
    const uint64_t every_us = strtoull(argv[2], nullptr, 10);
    setup();
    for (uint64_t next_stall_us = every_us; now_us < END_US; now_us += LOOP_US) {
        loop();
        if (now_us >= next_stall_us) {
            now_us += stall_us;
            next_stall_us += every_us;
        }
    }
}
