/** @file
 * A board made of software: the real device logic, an ADC that plays the caller's codes, and two
 * modelled MCP4022s, which do not scale those codes. Time passes only when the caller says so.
 */
#ifndef PEP_HOST_BOARD_H
#define PEP_HOST_BOARD_H

#include "device.h"
#include "mcp4022_model.h"

/** Gets one BLE notification, or one serial frame. It must not call the board. */
typedef void (*pep_host_listener)(const uint8_t *bytes, size_t length, void *context);

/** The board. It must not move once started. */
typedef struct pep_host_board {
    pep_device device;          /**< For pep_device_connect() and the like. */
    pep_mcp4022_model bcg_gain; /**< To be read. */
    pep_mcp4022_model ecg_gain; /**< To be read. */
    size_t link_credit; /**< Messages that the link will still take; SIZE_MAX for no limit. */
    bool sampling;      /**< To be read: whether the ADC runs. */
    uint32_t rate_hz;   /**< To be read: the ADC's latest rate. */
    pep_device_channels channels; /**< To be read: its latest channels. */

    /** @cond */
    pep_host_listener listener;
    void *context;
    uint64_t now_us;
    uint64_t pin_us;   /* the gain chips' own clock, so that their waits cost no samples */
    uint32_t leftover; /* of a microsecond, in units of 1 / rate_hz */
    int16_t buffer[PEP_PACKET_CODES];
    size_t filled;
    unsigned char memory[PEP_ESTIMATOR_SIZE_MAX];
    /** @endcond */
} pep_host_board;

/** Powers the board on, with @p estimator_bytes of up to #PEP_ESTIMATOR_SIZE_MAX. */
pep_status pep_host_board_init(pep_host_board *board, bool serial, size_t estimator_bytes,
                               pep_host_listener listener, void *context);

/** What a client writes: one command on BLE, any bytes on a serial link. */
pep_status pep_host_board_write(pep_host_board *board, const uint8_t *bytes, size_t length);

/** Lets @p count sampling periods pass with these codes on the inputs. Returns how many did: fewer
 * if the device changes its rate, and 0 for a null pointer. */
size_t pep_host_board_play(pep_host_board *board, const int16_t *bcg, const int16_t *ecg,
                           size_t count);

/** Lets time pass in which the ADC gives nothing. */
pep_status pep_host_board_wait(pep_host_board *board, uint32_t milliseconds);

#endif
