#include "device_link.h"

#include "diagnostics.h"
#include "os/serial_port.h"
#include "os/system.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    READ_WAIT_MS = 50,
    READ_BYTES = 4096,
    RETRY_MS = 250, /* an answer takes some 20 ms through a USB adapter */
    MOST_TRIES = 12,
    KEEP_ALIVE_MS = PEP_LINK_TIMEOUT_MS / 6, /* several in a row may be lost */
    /* Silence is counted in these and not in seconds, which also pass while this program sleeps. */
    MOST_UNANSWERED_KEEP_ALIVES = 10
};

static const char DISCONNECTED[] = "the port was disconnected";

struct device_link {
    const char *path;
    int port;
    void *memory;
    pep_receiver *receiver;
    pep_receiver_callbacks client;
    device_setup setup;
    pep_device_status status;  /* the latest */
    pep_profile_answer answer; /* the latest */
    uint64_t status_count, byte_count;
    uint32_t sequence;
    int64_t next_keep_alive_ms;
    int unanswered;
    bool disconnected;
    const char *upset; /* why the device's samples no longer continue the recording */
};

static int64_t now_ms(void) {
    return (int64_t)(1000 * system_clock_s());
}

static void send_message(device_link *link, const uint8_t *message, size_t length) {
    uint8_t bytes[PEP_FRAME_MAX_BYTES];
    const pep_frame frame = {.sequence = link->sequence++, .message = message, .length = length};
    serial_write(link->port, bytes, pep_frame_encode(&frame, bytes));
}

static void send_command(device_link *link, pep_command order) {
    uint8_t message[PEP_COMMAND_BYTES];
    send_message(link, message, pep_command_encode(order, message));
}

static void listen_briefly(device_link *link) {
    uint8_t bytes[READ_BYTES];
    const ptrdiff_t count = serial_read(link->port, bytes, sizeof bytes, READ_WAIT_MS);
    if (count < 0) {
        link->disconnected = true;
        return;
    }
    link->byte_count += (uint64_t)count;
    require(pep_receiver_push_serial(link->receiver, bytes, (size_t)count));
}

/* Listens once, unless the time is up. */
static bool listens_until(device_link *link, int64_t deadline_ms) {
    if (link->disconnected || now_ms() >= deadline_ms) {
        return false;
    }
    listen_briefly(link);
    return true;
}

/* Setting up */

typedef struct {
    int count; /* of commands */
    pep_command next;
    const char *what;
} remaining_work;

static remaining_work setting(int is, int wanted, pep_opcode opcode, const char *what) {
    return (remaining_work){is != wanted, {opcode, (uint16_t)wanted}, what};
}

static remaining_work gain(int is, int wanted, pep_opcode up, pep_opcode down) {
    const int steps = wanted == GAIN_AS_FOUND ? 0 : wanted - is;
    return (remaining_work){abs(steps), {steps > 0 ? up : down, 0}, "gain"};
}

/* What stands between the latest status and the setup. */
static remaining_work work_to_set_up(const device_link *link) {
    const pep_device_settings *is = &link->status.settings, *wanted = &link->setup.settings;
    const remaining_work parts[] = {
        setting((int)is->rate_hz, (int)wanted->rate_hz, PEP_OP_RATE, "rate"),
        setting((int)is->channels, (int)wanted->channels, PEP_OP_CHANNELS, "channels"),
        setting((int)is->output, (int)wanted->output, PEP_OP_OUTPUT, "output"),
        setting((int)is->sensor, (int)wanted->sensor, PEP_OP_SENSOR, "sensor"),
        setting((int)is->origin, (int)wanted->origin, PEP_OP_ORIGIN, "origin"),
        setting(is->invert_wave, wanted->invert_wave, PEP_OP_INVERT, "polarity"),
        gain(link->status.bcg_gain_step, link->setup.wave_gain_step, PEP_OP_BCG_GAIN_UP,
             PEP_OP_BCG_GAIN_DOWN),
        gain(link->status.ecg_gain_step, link->setup.ecg_gain_step, PEP_OP_ECG_GAIN_UP,
             PEP_OP_ECG_GAIN_DOWN)};
    remaining_work all = {0};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        if (all.count) {
            all.count += parts[i].count;
        } else {
            all = parts[i];
        }
    }
    return all;
}

/* Repeats STOP until a new status shows an idle device. An idle one answers it too. */
static bool bring_to_rest(device_link *link) {
    const uint64_t known = link->status_count;
    for (int tries = 0; tries < MOST_TRIES && !link->disconnected; tries++) {
        send_command(link, (pep_command){PEP_OP_STOP, 0});
        for (const int64_t deadline_ms = now_ms() + RETRY_MS; listens_until(link, deadline_ms);) {
            if (link->status_count > known && !link->status.sampling) {
                return true;
            }
        }
    }
    return false;
}

static void require_answer(device_link *link) {
    if (bring_to_rest(link)) {
        return;
    }
    if (link->disconnected) {
        fail(EXIT_NO_RESULT, "%s: %s", link->path, DISCONNECTED);
    }
    if (device_link_counts(link).unsupported) {
        fail(EXIT_NO_RESULT, "%s: the device speaks another protocol than version %d", link->path,
             PEP_LINK_VERSION);
    }
    if (link->status_count) {
        fail(EXIT_NO_RESULT, "%s: the device does not answer commands; check both wires",
             link->path);
    }
    if (link->byte_count) {
        fail(EXIT_NO_RESULT,
             "%s: %" PRIu64 " bytes came, and no status among them; is it the wearable, and can "
             "the adapter do %d baud?",
             link->path, link->byte_count, PEP_LINK_BAUD);
    }
    fail(EXIT_NO_RESULT, "%s: no answer; is the device on, and are TX and RX crossed?", link->path);
}

static bool advance(device_link *link, remaining_work work) {
    send_command(link, work.next);
    for (const int64_t deadline_ms = now_ms() + RETRY_MS; listens_until(link, deadline_ms);) {
        if (work_to_set_up(link).count < work.count) {
            return true;
        }
    }
    /* Perhaps only the answer was lost, and a step of gain must not be made twice. */
    require_answer(link);
    return work_to_set_up(link).count < work.count;
}

static void set_up(device_link *link) {
    require_answer(link); /* a program that was killed may have left it sampling */
    int failures = 0;
    for (remaining_work work; (work = work_to_set_up(link)).count > 0;) {
        failures = advance(link, work) ? 0 : failures + 1;
        if (failures == MOST_TRIES) {
            fail(EXIT_NO_RESULT, "%s: the device does not take the %s", link->path, work.what);
        }
    }
    link->setup.wave_gain_step = link->status.bcg_gain_step;
    link->setup.ecg_gain_step = link->status.ecg_gain_step;
}

/* The profile */

static void keep_answer(const pep_profile_answer *answer, void *context) {
    ((device_link *)context)->answer = *answer;
}

/* A piece is named by its offset. */
static void send_profile_command(device_link *link, pep_command order) {
    if (order.opcode == PEP_OP_PROFILE_PIECE) {
        const pep_profile_piece piece =
            pep_profile_piece_at(link->setup.profile, link->setup.profile_size, order.value);
        uint8_t message[PEP_PROFILE_COMMAND_BYTES];
        send_message(link, message, pep_profile_piece_encode(&piece, message));
    } else {
        send_command(link, order);
    }
}

typedef enum { UNHEARD, REFUSED, ANSWERED } reply;

static reply ask_once(device_link *link, pep_command order) {
    const uint32_t refused = link->status.refused_commands;
    send_profile_command(link, order);
    for (const int64_t deadline_ms = now_ms() + RETRY_MS; listens_until(link, deadline_ms);) {
        if (link->answer.opcode == order.opcode && link->answer.piece.offset == order.value) {
            return ANSWERED;
        }
        if (link->status.refused_commands != refused) {
            return REFUSED;
        }
    }
    return UNHEARD;
}

/* Returns false if the firmware does not know the command. A damaged frame is refused in the same
 * way, so that takes more than one refusal. */
static bool ask(device_link *link, pep_command order) {
    int refusals = 0;
    for (int tries = 0; tries < MOST_TRIES; tries++) {
        const reply got = ask_once(link, order);
        if (got == ANSWERED) {
            return true;
        }
        refusals += got == REFUSED;
    }
    if (refusals <= MOST_TRIES / 2) {
        fail(EXIT_NO_RESULT, "%s: %s", link->path,
             link->disconnected ? DISCONNECTED : "the device does not answer about its profile");
    }
    return false;
}

static const char *refusal_reason(pep_profile_result result) {
    switch (result) {
    case PEP_PROFILE_INCOMPLETE:
        return "it lost a part of it";
    case PEP_PROFILE_DAMAGED:
        return "it arrived damaged, or is of a later version than the firmware reads";
    case PEP_PROFILE_OTHER_SENSOR:
        return "it is for another sensor";
    default:
        return "its reason is unknown to this version of pep";
    }
}

static void require_done(device_link *link, pep_command order) {
    if (!ask(link, order)) {
        fail(EXIT_NO_RESULT,
             "%s: the device's firmware does not know profiles; update it, or leave out --profile",
             link->path);
    }
    if (link->answer.result != PEP_PROFILE_DONE) {
        fail(EXIT_NO_RESULT, "%s: the device does not take the profile: %s", link->path,
             refusal_reason(link->answer.result));
    }
}

static void set_profile(device_link *link) {
    const size_t size = link->setup.profile_size;
    if (!size) {
        /* It may hold the last wearer's. Firmware that does not know the command holds none. */
        ask(link, (pep_command){PEP_OP_PROFILE_CLEAR, 0});
        return;
    }
    for (size_t offset = 0; offset < size; offset += PEP_PROFILE_PIECE_BYTES) {
        require_done(link, (pep_command){PEP_OP_PROFILE_PIECE, (uint16_t)offset});
    }
    require_done(link, (pep_command){PEP_OP_PROFILE_USE, (uint16_t)size});
}

/* Streaming */

static void pass_samples(const pep_sample_block *block, void *context) {
    device_link *link = context;
    link->unanswered = 0;
    if (link->client.on_samples && !link->upset) {
        link->client.on_samples(block, link->client.context);
    }
}

static void pass_beat(const pep_beat *beat, double time_s, void *context) {
    const device_link *link = context;
    if (link->client.on_beat && !link->upset) {
        link->client.on_beat(beat, time_s, link->client.context);
    }
}

static void pass_status(const pep_device_status *status, void *context) {
    device_link *link = context;
    link->status = *status;
    link->status_count++;
    if (!link->client.on_status || link->upset) {
        return;
    }
    if (device_link_counts(link).restarts) {
        link->upset = "the device restarted; check its battery";
    } else if (work_to_set_up(link).count) {
        link->upset = "the device's settings were changed from elsewhere";
    } else if (status->sampling) {
        link->unanswered = 0;
        link->client.on_status(status, link->client.context);
    }
}

device_link *device_link_open(const char *path, device_setup setup,
                              const pep_receiver_callbacks *callbacks) {
    device_link *link = allocate(1, sizeof *link);
    link->path = path;
    link->port = serial_open(path);
    link->setup = setup;
    link->memory = allocate(pep_receiver_size(), 1);
    const pep_receiver_callbacks own = {.on_samples = pass_samples,
                                        .on_beat = pass_beat,
                                        .on_status = pass_status,
                                        .on_profile = keep_answer,
                                        .context = link};
    require(pep_receiver_init(&link->receiver, link->memory, pep_receiver_size(), &own));
    set_up(link);
    set_profile(link); /* after the sensor, against which the device checks it */
    require(pep_receiver_reset(link->receiver)); /* the clock and the counts start here */
    link->client = *callbacks;
    return link;
}

const char *device_link_stream(device_link *link) {
    if (now_ms() >= link->next_keep_alive_ms) {
        if (link->unanswered++ == MOST_UNANSWERED_KEEP_ALIVES) {
            return "the device has fallen silent";
        }
        send_command(link, (pep_command){PEP_OP_START, 0});
        link->next_keep_alive_ms = now_ms() + KEEP_ALIVE_MS;
    }
    listen_briefly(link);
    return link->disconnected ? DISCONNECTED : link->upset;
}

void device_link_stop(device_link *link) {
    if (link->unanswered <= MOST_UNANSWERED_KEEP_ALIVES) {
        bring_to_rest(link); /* if that fails, the device's own time-out stops it */
    }
}

pep_link_counts device_link_counts(const device_link *link) {
    pep_link_counts counts;
    require(pep_receiver_counts(link->receiver, &counts));
    return counts;
}

void device_link_close(device_link *link) {
    serial_close(link->port);
    free(link->memory);
    free(link);
}
