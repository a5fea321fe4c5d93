/* An ATmega, which has a 16-bit int and keeps its flash apart from its RAM. simavr shows what its UART sends. */
#include "board.h"

#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>

void board_print(char character)
{
    loop_until_bit_is_set(UCSR0A, UDRE0);
    UDR0 = (uint8_t)character;
}

int main(void)
{
    UCSR0B = _BV(TXEN0);
    run();

    /* simavr ends when the processor sleeps and nothing can wake it. */
    cli();
    sleep_mode();
    return 0;
}
