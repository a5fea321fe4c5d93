/* Reads script.inc, in which the test has written the calls to make. A letter starts each, and a zero ends them. */
#ifndef SCRIPT_H
#define SCRIPT_H

#include "board.h"

#include <stddef.h>

#define STALE 0xA5
#define MOST_MISALIGNED 3

static const uint8_t script[] BOARD_FLASH = {
#include "script.inc"
    0};

static size_t cursor;

static inline uint8_t next_byte(void)
{
    return board_read_flash(script + cursor++);
}

static inline uint32_t next_number(void)
{
    uint32_t number = 0;
    for (unsigned i = 0; i < 4; i++) {
        number |= (uint32_t)next_byte() << 8 * i;
    }
    return number;
}

static inline void read_bytes(uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        bytes[i] = next_byte();
    }
}

/* No result may depend on what a buffer held before. */
static inline void make_stale(volatile uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        bytes[i] = STALE;
    }
}

/* A workspace of stale bytes at the next alignment, in memory that has MOST_MISALIGNED bytes more. */
static inline uint8_t *next_workspace(uint8_t *memory, size_t bytes)
{
    static unsigned calls;
    make_stale(memory, bytes + MOST_MISALIGNED);
    return memory + calls++ % (MOST_MISALIGNED + 1);
}

/* Prints the count of bytes that changed around the workspace. */
static inline void print_trespasses(const uint8_t *memory, const uint8_t *workspace, size_t bytes)
{
    uint32_t trespasses = 0;
    for (unsigned i = 0; i < MOST_MISALIGNED; i++) {
        trespasses += memory[memory + i < workspace ? i : bytes + i] != STALE;
    }
    board_print_number(trespasses);
}

#endif
