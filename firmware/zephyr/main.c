/* The Bluetooth image. The device logic runs in this thread alone; interrupts and the Bluetooth
 * host only wake it. */
#include "ble.h"
#include "device.h"
#include "nrf52840/board.h"
#include "nrf52840/gpio.h"
#include "nrf52840/sampler.h"

#include <zephyr/drivers/clock_control/nrf_clock_control.h>
#include <zephyr/irq.h>
#include <zephyr/kernel.h>
#include <zephyr/sys/onoff.h>

#define SAMPLER_IRQ_PRIORITY 3 /* less urgent than the controller's */
#define LONGEST_SLEEP_MS 90    /* the device logic wants ten polls a second */

BUILD_ASSERT(!IS_ENABLED(CONFIG_BT_CTLR_SW_SWITCH_SINGLE_TIMER),
             "in that mode the controller takes the sampler's TIMER4 and PPI channel 2");

static const unsigned GAIN_PINS[] = {[PEP_PIN_BCG_CS] = BOARD_PIN_BCG_CS,
                                     [PEP_PIN_BCG_UD] = BOARD_PIN_BCG_UD,
                                     [PEP_PIN_ECG_CS] = BOARD_PIN_ECG_CS,
                                     [PEP_PIN_ECG_UD] = BOARD_PIN_ECG_UD};

static K_SEM_DEFINE(wake, 0, 1);
static pep_device wearable;
static unsigned char estimator_memory[PEP_DEVICE_ESTIMATOR_BYTES];
static uint32_t channel_count;

static struct onoff_manager *crystal(void) {
    return z_nrf_clock_control_get_onoff(CLOCK_CONTROL_NRF_SUBSYS_HF);
}

/* The controller runs the crystal only around radio events. Between them the sample clock would
 * fall back to the RC oscillator, whose error would be that of every interval. */
static void hold_crystal(void) {
    struct onoff_client request;
    sys_notify_init_spinwait(&request.notify);
    int result = onoff_request(crystal(), &request);
    while (result >= 0 && sys_notify_fetch_result(&request.notify, &result) == -EAGAIN) {
        k_yield();
    }
    if (result < 0) {
        k_panic(); /* without it the radio cannot work either */
    }
}

static float start_sampling(void *context, uint32_t rate_hz, pep_device_channels channels) {
    ARG_UNUSED(context);
    const sampler_signals single = channels == PEP_CHANNELS_BCG ? SAMPLER_BCG : SAMPLER_ECG;
    channel_count = channels == PEP_CHANNELS_BOTH ? 2 : 1;
    hold_crystal();
    sampler_start(rate_hz, channel_count == 2 ? SAMPLER_BOTH : single);
    return sampler_true_rate_hz(rate_hz);
}

static void stop_sampling(void *context) {
    ARG_UNUSED(context);
    sampler_stop();
    onoff_release(crystal());
}

static void set_pin(void *context, pep_pin pin, bool high) {
    ARG_UNUSED(context);
    gpio_write(GAIN_PINS[pin], high);
}

static void delay_us(void *context, uint32_t microseconds) {
    ARG_UNUSED(context);
    k_busy_wait(microseconds);
}

static uint32_t now_ms(void *context) {
    ARG_UNUSED(context);
    return k_uptime_get_32();
}

static void on_block(const void *unused) {
    ARG_UNUSED(unused);
    sampler_acknowledge();
    k_sem_give(&wake);
}

static void pass_on_samples(void) {
    static sampler_block block;
    if (sampler_take(&block)) {
        if (block.lost_before > 0) {
            pep_device_overrun(&wearable,
                               block.lost_before * (SAMPLER_BLOCK_CODES / channel_count));
        }
        pep_device_battery(&wearable, sampler_battery_mv());
        pep_device_samples(&wearable, block.codes);
    }
}

/* Each change starts a new stream. Sample packets have no numbers, so a client can place them only
 * if it has had every one since a status. */
static void follow_subscriptions(void) {
    static unsigned known;
    const unsigned now = ble_update();
    if (now != known) {
        known = now;
        pep_device_disconnect(&wearable);
        if (now) {
            pep_device_connect(&wearable);
        }
    }
}

int main(void) {
    static const pep_port port = {.start_sampling = start_sampling,
                                  .stop_sampling = stop_sampling,
                                  .send = ble_send,
                                  .set_pin = set_pin,
                                  .delay_us = delay_us,
                                  .now_ms = now_ms};
    sampler_init();
    for (size_t i = 0; i < ARRAY_SIZE(GAIN_PINS); i++) {
        gpio_make_output(GAIN_PINS[i], true);
    }
    IRQ_CONNECT(SAMPLER_IRQ, SAMPLER_IRQ_PRIORITY, on_block, NULL, 0);
    irq_enable(SAMPLER_IRQ);
    if (pep_device_init(&wearable, &port, estimator_memory, sizeof estimator_memory) != PEP_OK ||
        ble_start(&wake) != 0) {
        k_panic();
    }
    for (;;) {
        pass_on_samples();
        /* Taken first and obeyed last, so that it follows a subscription that came before it. */
        ble_command command;
        const bool commanded = ble_take_command(&command);
        follow_subscriptions();
        if (commanded) {
            pep_device_command(&wearable, command.bytes, command.length);
        }
        pep_device_poll(&wearable);
        k_sem_take(&wake, commanded ? K_NO_WAIT : K_MSEC(LONGEST_SLEEP_MS));
    }
}
