/*
 * Runs a script through the export named link, and prints each result. The test writes script.inc, where a letter
 * starts each call: E and a message, D and LLRs, or S, a length, a name of four bytes and the data.
 */
#include "board.h"
#include "link.h"

#define STALE 0xA5
#define MOST_MISALIGNED 3

static const uint8_t script[] BOARD_FLASH = {
#include "script.inc"
    0};

static const uint8_t *cursor;
static uint8_t message[LINK_MESSAGE_BYTES];
static uint8_t codeword[LINK_CODEWORD_BYTES];

static uint8_t next_byte(void)
{
    return board_read_flash(cursor++);
}

static void read_bytes(uint8_t *bytes, unsigned count)
{
    for (unsigned i = 0; i < count; i++) {
        bytes[i] = next_byte();
    }
}

/* No result may depend on what a buffer held before. */
static void make_stale(volatile uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        bytes[i] = STALE;
    }
}

static void encode(void)
{
    read_bytes(message, sizeof message);
    make_stale(codeword, sizeof codeword);
    link_encode(message, codeword);
    board_print_hex(codeword, sizeof codeword);
}

#ifndef LINK_NO_DECODER
static uint8_t memory[LINK_WORKSPACE_BYTES + MOST_MISALIGNED];

/* Prints the verdict, the message and the count of bytes that changed around the workspace. */
static void decode(void)
{
    static int8_t llrs[LINK_N];
    static unsigned calls;
    unsigned offset = calls++ % (MOST_MISALIGNED + 1);
    uint32_t trespasses = 0;

    read_bytes((uint8_t *)llrs, sizeof llrs);
    make_stale(memory, sizeof memory);
    make_stale(message, sizeof message);
    board_print_number(link_decode(llrs, message, memory + offset));
    board_print_hex(message, sizeof message);
    for (unsigned i = 0; i < MOST_MISALIGNED; i++) {
        trespasses += memory[i < offset ? i : LINK_WORKSPACE_BYTES + i] != STALE;
    }
    board_print_number(trespasses);
}
#endif

#ifdef HAS_SENDER
/* Prints the count of frames, then each from the last to the first, and then the one past the last. */
static void send(void)
{
    static uint8_t buffer[255];
    uint8_t length = next_byte();
    uint32_t name = 0;
    for (unsigned i = 0; i < 4; i++) {
        name |= (uint32_t)next_byte() << 8 * i;
    }

    /* The data ends with its buffer, where a sanitizer sees a read past it. */
    uint8_t *data = length == 0 ? NULL : buffer + sizeof buffer - length;
    read_bytes(data, length);

    size_t frames = link_message_frames(length);
    board_print_number((uint32_t)frames);
    for (size_t made = 0; made <= frames; made++) {
        make_stale(codeword, sizeof codeword);
        link_message_frame(data, length, name, made < frames ? frames - 1 - made : frames, codeword);
        board_print_hex(codeword, sizeof codeword);
    }
}
#endif

void run(void)
{
    board_print_number((uint32_t)(LINK_FINGERPRINT >> 32));
    board_print_number((uint32_t)LINK_FINGERPRINT);
    board_print_number(link_self_test(NULL));
#ifndef LINK_NO_DECODER
    for (unsigned offset = 0; offset <= MOST_MISALIGNED; offset += MOST_MISALIGNED) {
        board_print_number(link_self_test(memory + offset));
    }
#endif
    cursor = script;
    for (uint8_t call = next_byte(); call != 0; call = next_byte()) {
        if (call == 'E') {
            encode();
        }
#ifndef LINK_NO_DECODER
        if (call == 'D') {
            decode();
        }
#endif
#ifdef HAS_SENDER
        if (call == 'S') {
            send();
        }
#endif
    }
}
