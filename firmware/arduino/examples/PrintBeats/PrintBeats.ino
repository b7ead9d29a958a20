// Prints each heartbeat's pre-ejection period (PEP), from an ECG and a second sensor on two
// analogue pins, at 115200 baud.
//
// SAFETY: a person who wears the electrodes must have no wire to anything on the mains. A USB cable
// to a computer that is plugged in is such a wire. Run from a battery, and read the beats through
// an isolated adapter. This is research software and no medical device.
#include <Arduino.h>
#include <pep.h>

#ifdef USE_TINYUSB
#include <Adafruit_TinyUSB.h> // which has Serial on those boards
#endif

const int ECG_PIN = A0;
const int WAVE_PIN = A1;
const pep_sensor SENSOR = PEP_SENSOR_BCG; // or PEP_SENSOR_SCG, or PEP_SENSOR_ICG for dZ/dt

const uint32_t PERIOD_US = 4000;
// A sample that is taken later than this would shift the beat's times, so it counts as missed.
const uint32_t MOST_LATE_US = 250;
const uint32_t SAMPLES_PER_S = 1000000 / PERIOD_US;

#ifdef ARDUINO_NRF52_ADAFRUIT
// There micros() moves in steps of a millisecond, so the processor's cycles are counted.
const uint32_t TICKS_PER_US = F_CPU / 1000000;

static void startClock() {
    NRF_CLOCK->TASKS_HFCLKSTART = 1; // the crystal, which otherwise runs only for USB and the radio
    dwt_enable();
}

static uint32_t ticks() {
    return DWT->CYCCNT;
}
#else
const uint32_t TICKS_PER_US = 1;

static void startClock() {
}

static uint32_t ticks() {
    return micros();
}
#endif

const uint32_t PERIOD = PERIOD_US * TICKS_PER_US;
const uint32_t MOST_LATE = MOST_LATE_US * TICKS_PER_US;

// Text waits here and leaves a character at a time, since Serial stalls once its buffer is full.
class Outbox : public Print {
  public:
    size_t write(uint8_t character) override {
        text[end++] = character;
        return 1;
    }

    // A line that was cut short could be read as another number.
    bool hasRoomForLine() const {
        return (uint8_t)(end - start) < sizeof text - LONGEST_LINE;
    }

    void sendOne() {
        if (start != end) {
            Serial.write(text[start++]);
        }
    }

  private:
    enum { LONGEST_LINE = 96 };
    uint8_t text[256];
    uint8_t start = 0, end = 0; // these wrap around with the array
};

static Outbox outbox;
static unsigned char memory[PEP_ESTIMATOR_SIZE_1KHZ];
static pep_estimator *estimator;
static uint32_t due;     // the next sample's time, in ticks
static uint32_t elapsed; // samples, taken or not, since losses were last reported
static uint32_t missed;  // of those
static uint32_t unsent;  // beats that found no room in the outbox

static void printBeat(const pep_beat *beat, void *) {
    if (!outbox.hasRoomForLine()) {
        unsent++;
        return;
    }
    outbox.print(pep_time_seconds(beat->r, SAMPLES_PER_S), 2);
    outbox.print(" s ");
    outbox.print(pep_beat_status_string(beat->status));
    if (beat->status == PEP_BEAT_OK) {
        outbox.print(" PEP ");
        outbox.print(beat->pep_ms, 1);
        outbox.print(" +- ");
        outbox.print(beat->u95_ms, 1);
        outbox.print(" ms");
        outbox.print(beat->flags & PEP_FLAG_AMBIGUOUS ? " ambiguous" : "");
        outbox.print(beat->flags & PEP_FLAG_RELEARNED ? " relearned" : "");
        outbox.print(beat->flags & PEP_FLAG_UPSIDE_DOWN ? " upside_down" : "");
    }
    outbox.println();
}

static void reportLoss(uint32_t &count, const char *what) {
    if (count && outbox.hasRoomForLine()) {
        outbox.print(count);
        outbox.println(what);
        count = 0;
    }
}

void setup() {
    Serial.begin(115200);
    analogReadResolution(12);
    startClock();

    // The wave is read one conversion after the ECG, so its events seem that much earlier.
    analogRead(ECG_PIN); // the first conversion may be slower
    const uint32_t before = ticks();
    analogRead(WAVE_PIN);
    pep_config config = pep_config_defaults(SENSOR, SAMPLES_PER_S);
    config.skew_ms = (float)(uint32_t)(ticks() - before) / TICKS_PER_US / -1000;

    const pep_status status = pep_estimator_init(&estimator, memory, sizeof memory, &config);
    while (status != PEP_OK) {
        const char *problem = pep_config_problem(&config);
        Serial.println(problem ? problem : pep_status_string(status));
        delay(1000);
    }
    due = ticks() + PERIOD;
}

void loop() {
    const int32_t late = (int32_t)(ticks() - due); // right also when the clock wraps around
    if (late < 0) {
        return;
    }
    uint32_t count = 1;
    if ((uint32_t)late <= MOST_LATE) {
        const int16_t ecg = analogRead(ECG_PIN);
        const int16_t wave = analogRead(WAVE_PIN);
        pep_estimator_push_int16(estimator, &ecg, &wave, 1, 1, printBeat, nullptr);
    } else {
        count += (late - MOST_LATE - 1) / PERIOD;
        missed += count;
        pep_estimator_skip(estimator, count, printBeat, nullptr);
    }
    due += count * PERIOD;
    elapsed += count;
    if (elapsed >= SAMPLES_PER_S) {
        elapsed = 0;
        reportLoss(missed, " samples missed");
        reportLoss(unsent, " beats not printed");
    }
    outbox.sendOne();
}
