/*
 * Runs a script through the exported code named link, and prints each result. The calls are E and a message, D or L
 * and LLRs, or S, a length, a name and the data.
 */
#include "link.h"
#include "script.h"

/* An ATmega328P has room for the self-test's buffers or those of a call, but not for both. */
#define OWN_FRAME __attribute__((noinline))

OWN_FRAME static void encode(void)
{
    uint8_t message[LINK_MESSAGE_BYTES];
    uint8_t codeword[LINK_CODEWORD_BYTES];

    read_bytes(message, sizeof message);
    make_stale(codeword, sizeof codeword);
    link_encode(message, codeword);
    board_print_hex(codeword, sizeof codeword);
}

#ifndef LINK_NO_DECODER
#ifdef LINK_LIST_WORKSPACE_BYTES
static uint8_t memory[LINK_LIST_WORKSPACE_BYTES + MOST_MISALIGNED];
#else
static uint8_t memory[LINK_WORKSPACE_BYTES + MOST_MISALIGNED];
#endif

/* Prints the verdict, the message and the trespasses. */
OWN_FRAME static void decode(bool (*decoder)(const int8_t *, uint8_t *, void *), size_t workspace_bytes)
{
    static int8_t llrs[LINK_N];
    uint8_t message[LINK_MESSAGE_BYTES];
    uint8_t *workspace = next_workspace(memory, workspace_bytes);

    read_bytes((uint8_t *)llrs, sizeof llrs);
    make_stale(message, sizeof message);
    board_print_number(decoder(llrs, message, workspace));
    board_print_hex(message, sizeof message);
    print_trespasses(memory, workspace, workspace_bytes);
}
#endif

#ifdef HAS_SENDER
/* Prints the count of frames, then each from the last to the first, and then the one past the last. */
OWN_FRAME static void send(void)
{
    static uint8_t buffer[255];
    uint8_t codeword[LINK_CODEWORD_BYTES];
    uint8_t length = next_byte();
    uint32_t name = next_number();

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
        /* It ends with the memory, where a sanitizer sees that the test takes no more than link_decode. */
        board_print_number(link_self_test(memory + sizeof memory - LINK_WORKSPACE_BYTES - offset));
    }
#endif
    for (uint8_t call = next_byte(); call != 0; call = next_byte()) {
        if (call == 'E') {
            encode();
        }
#ifndef LINK_NO_DECODER
        if (call == 'D') {
            decode(link_decode, LINK_WORKSPACE_BYTES);
        }
#ifdef LINK_LIST_WORKSPACE_BYTES
        if (call == 'L') {
            decode(link_decode_list, LINK_LIST_WORKSPACE_BYTES);
        }
#endif
#endif
#ifdef HAS_SENDER
        if (call == 'S') {
            send();
        }
#endif
    }
}
