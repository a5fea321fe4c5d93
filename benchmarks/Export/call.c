/*
 * Makes the call that ENCODER, SENDER, DATAGRAM or DECODER names, on the export named link, and prints the bytes of
 * stack that it took. On AVR it then prints the cycles.
 */
#include "board.h"
#include "link.h"
#include "stack.h"

#ifdef __AVR__
#include <avr/interrupt.h>

static volatile uint16_t overflows;

ISR(TIMER1_OVF_vect)
{
    overflows++;
}
#endif

#if defined(ENCODER)
static uint8_t input[LINK_MESSAGE_BYTES], output[LINK_CODEWORD_BYTES];
#define CALL() link_encode(input, output)
#elif defined(SENDER)
static uint8_t input[20], output[LINK_CODEWORD_BYTES];
#define CALL() link_message_frame(input, sizeof input, 7, 0, output)
#elif defined(DATAGRAM)
static uint8_t input[LINK_MAX_PAYLOAD_BYTES], output[LINK_MAX_BURST_BYTES];
#define CALL() link_send(input, sizeof input, LINK_RATE_1_2, output)
#elif defined(DECODER)
static uint8_t input[LINK_N], output[LINK_MESSAGE_BYTES], workspace[LINK_WORKSPACE_BYTES];
#define CALL() link_decode((const int8_t *)input, output, workspace)
#endif

void run(void)
{
    uint32_t random = 1;
    for (unsigned i = 0; i < sizeof input; i++) {
        random = random * 1664525 + 1013904223;
        input[i] = (uint8_t)(random >> 24);
    }

    volatile uint8_t *top = STACK_POINTER();
    PAINT_STACK(top);
    CALL();
    board_print_number(stack_used(top));

#ifdef __AVR__
    /* A second call is timed, since the timer's interrupt takes stack of its own. */
    TIMSK1 = _BV(TOIE1);
    sei();
    TCCR1B = _BV(CS10);
    CALL();
    cli();
    uint16_t ticks = TCNT1;
    board_print_number((uint32_t)overflows << 16 | ticks);
#endif
}
