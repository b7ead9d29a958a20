#include "uart.h"

#include "board.h"
#include "clock.h"
#include "gpio.h"
#include "timer.h"

enum {
    RING_BYTES = 1024, /* 10 ms of a full line; a power of two, so that the counts may wrap */
    DMA_LAG_US = 2     /* a byte is counted just before it reaches RAM */
};

static uint8_t ring[RING_BYTES];
static uint32_t taken;
static bool sending;

void uart_start(void) {
    gpio_make_output(BOARD_PIN_TX, true);
    gpio_make_pulled_up_input(BOARD_PIN_RX); /* an open line would look like noise */
    REGISTER(UARTE0, UARTE_PSEL_TXD) = BOARD_PIN_TX;
    REGISTER(UARTE0, UARTE_PSEL_RXD) = BOARD_PIN_RX;
    REGISTER(UARTE0, UARTE_BAUDRATE) = UARTE_BAUDRATE_1M;
    REGISTER(UARTE0, UARTE_INTEN) = UARTE_INTEN_RXDRDY | UARTE_INTEN_ENDTX;
    REGISTER(UARTE0, UARTE_ENABLE) = UARTE_ENABLE_ENABLED;

    /* The UARTE does not tell how far a transfer has got, so a timer counts the bytes. */
    timer_start_counter(TIMER_RECEIVED_BYTES);
    ppi_connect(PPI_COUNT_BYTE, UARTE0 + UARTE_EVENTS_RXDRDY,
                TIMER_RECEIVED_BYTES + TIMER_TASKS_COUNT);
    REGISTER(UARTE0, UARTE_RXD_PTR) = dma_address(ring);
    REGISTER(UARTE0, UARTE_RXD_MAXCNT) = RING_BYTES;
    REGISTER(UARTE0, UARTE_SHORTS) = UARTE_SHORTS_ENDRX_STARTRX;
    REGISTER(UARTE0, UARTE_TASKS_STARTRX) = 1;
}

void uart_acknowledge(void) {
    clear_event(UARTE0, UARTE_EVENTS_RXDRDY);
    if (REGISTER(UARTE0, UARTE_EVENTS_ENDTX)) {
        clear_event(UARTE0, UARTE_EVENTS_ENDTX);
        sending = false;
    }
}

bool uart_send(const uint8_t *bytes, size_t length) {
    if (sending) {
        return false;
    }
    sending = true;
    dma_barrier();
    REGISTER(UARTE0, UARTE_TXD_PTR) = dma_address(bytes);
    REGISTER(UARTE0, UARTE_TXD_MAXCNT) = (uint32_t)length;
    REGISTER(UARTE0, UARTE_TASKS_STARTTX) = 1;
    return true;
}

size_t uart_receive(uint8_t *bytes, size_t capacity) {
    const uint32_t received = timer_count(TIMER_RECEIVED_BYTES);
    if (received - taken > RING_BYTES) {
        taken = received;
    }
    if (taken == received) {
        return 0;
    }
    clock_delay_us(DMA_LAG_US);
    dma_barrier();
    size_t count = 0;
    while (count < capacity && taken != received) {
        bytes[count++] = ring[taken++ % RING_BYTES];
    }
    return count;
}
