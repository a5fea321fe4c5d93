/* What the programs that test and measure exported C need from a processor. */
#ifndef BOARD_H
#define BOARD_H

#include <stdint.h>

#ifdef __AVR__
#include <avr/pgmspace.h>
#define BOARD_FLASH PROGMEM
#define board_read_flash(address) pgm_read_byte(address)
#else
#define BOARD_FLASH
#define board_read_flash(address) (*(address))
#endif

/* The board starts, calls this, and then ends the emulator. */
void run(void);

void board_print(char character);

/* Prints bytes in hex. A line has at most 32, since simavr cuts long ones. */
static inline void board_print_hex(const uint8_t *bytes, unsigned count)
{
    for (unsigned i = 0; i < count; i++) {
        board_print("0123456789ABCDEF"[bytes[i] >> 4]);
        board_print("0123456789ABCDEF"[bytes[i] & 15]);
        if (i % 32 == 31 || i == count - 1) {
            board_print('\n');
        }
    }
}

/* Prints eight hex digits. */
static inline void board_print_number(uint32_t number)
{
    uint8_t bytes[4];
    for (unsigned i = 0; i < 4; i++) {
        bytes[i] = (uint8_t)(number >> (24 - 8 * i));
    }
    board_print_hex(bytes, 4);
}

#endif
