#include "board.h"

#include <string.h>

enum { US_PER_MS = 1000, US_PER_S = 1000000 };

/* Any will do: the device may not rely on what the chips' EEPROMs hold. */
enum { STORED_BCG_WIPER = 63, STORED_ECG_WIPER = 5 };

static float start_sampling(void *context, uint32_t rate_hz, pep_device_channels channels) {
    pep_host_board *board = context;
    board->sampling = true;
    board->rate_hz = rate_hz;
    board->channels = channels;
    board->filled = board->leftover = 0;
    return (float)rate_hz;
}

static void stop_sampling(void *context) {
    pep_host_board *board = context;
    board->sampling = false;
}

static bool send_message(void *context, const uint8_t *bytes, size_t length) {
    pep_host_board *board = context;
    if (!board->link_credit) {
        return false;
    }
    board->link_credit -= board->link_credit != SIZE_MAX;
    board->listener(bytes, length, board->context);
    return true;
}

static void set_pin(void *context, pep_pin pin, bool high) {
    pep_host_board *board = context;
    const bool of_bcg = pin == PEP_PIN_BCG_CS || pin == PEP_PIN_BCG_UD;
    pep_mcp4022_model *chip = of_bcg ? &board->bcg_gain : &board->ecg_gain;
    if (pin == PEP_PIN_BCG_CS || pin == PEP_PIN_ECG_CS) {
        pep_mcp4022_model_set_cs(chip, high, board->pin_us);
    } else {
        pep_mcp4022_model_set_ud(chip, high, board->pin_us);
    }
}

static void delay_us(void *context, uint32_t microseconds) {
    pep_host_board *board = context;
    board->pin_us += microseconds;
}

static uint32_t now_ms(void *context) {
    const pep_host_board *board = context;
    return (uint32_t)(board->now_us / US_PER_MS);
}

pep_status pep_host_board_init(pep_host_board *board, bool serial, size_t estimator_bytes,
                               pep_host_listener listener, void *context) {
    if (!board || !listener || estimator_bytes > sizeof board->memory) {
        return PEP_ERROR_ARGUMENT;
    }
    memset(board, 0, sizeof *board);
    board->bcg_gain = pep_mcp4022_model_new(STORED_BCG_WIPER);
    board->ecg_gain = pep_mcp4022_model_new(STORED_ECG_WIPER);
    board->link_credit = SIZE_MAX;
    board->rate_hz = pep_device_settings_defaults().rate_hz;
    board->channels = pep_device_settings_defaults().channels;
    board->listener = listener;
    board->context = context;
    const pep_port port = {.start_sampling = start_sampling,
                           .stop_sampling = stop_sampling,
                           .send = send_message,
                           .set_pin = set_pin,
                           .delay_us = delay_us,
                           .now_ms = now_ms,
                           .context = board,
                           .serial = serial};
    return pep_device_init(&board->device, &port, board->memory, estimator_bytes);
}

pep_status pep_host_board_write(pep_host_board *board, const uint8_t *bytes, size_t length) {
    if (!board) {
        return PEP_ERROR_ARGUMENT;
    }
    const pep_status result = board->device.port.serial
                                  ? pep_device_receive(&board->device, bytes, length)
                                  : pep_device_command(&board->device, bytes, length);
    pep_device_poll(&board->device);
    return result;
}

static void convert(pep_host_board *board, int16_t bcg, int16_t ecg) {
    if (board->channels != PEP_CHANNELS_ECG) {
        board->buffer[board->filled++] = bcg;
    }
    if (board->channels != PEP_CHANNELS_BCG) {
        board->buffer[board->filled++] = ecg;
    }
    if (board->filled == PEP_PACKET_CODES) {
        board->filled = 0;
        pep_device_samples(&board->device, board->buffer);
    }
}

size_t pep_host_board_play(pep_host_board *board, const int16_t *bcg, const int16_t *ecg,
                           size_t count) {
    if (!board || !bcg || !ecg) {
        return 0;
    }
    const uint32_t rate_hz = board->rate_hz;
    size_t played = 0;
    for (; played < count && board->rate_hz == rate_hz; played++) {
        board->now_us += (US_PER_S + board->leftover) / rate_hz;
        board->leftover = (US_PER_S + board->leftover) % rate_hz;
        if (board->sampling) {
            convert(board, bcg[played], ecg[played]);
        }
        pep_device_poll(&board->device);
    }
    return played;
}

pep_status pep_host_board_wait(pep_host_board *board, uint32_t milliseconds) {
    if (!board) {
        return PEP_ERROR_ARGUMENT;
    }
    board->now_us += (uint64_t)milliseconds * US_PER_MS;
    return pep_device_poll(&board->device);
}
