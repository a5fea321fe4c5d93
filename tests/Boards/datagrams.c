/*
 * Runs a script through the exported datagrams named link, and prints each result. The calls are S, a rate, a length
 * and the payload, or R, a count and the LLRs. Each input ends with its buffer, where a sanitizer sees a read past it.
 */
#include "link.h"
#include "script.h"

/* Prints the count of bytes that changed from `first` on. */
static void print_changed(const uint8_t *bytes, size_t first, size_t count)
{
    uint32_t changed = 0;
    for (size_t i = first; i < count; i++) {
        changed += bytes[i] != STALE;
    }
    board_print_number(changed);
}

/* Prints the burst's length and bytes, and how many bytes changed after it. */
static void send(void)
{
    static uint8_t buffer[LINK_MAX_PAYLOAD_BYTES + 1];
    static uint8_t burst[LINK_MAX_BURST_BYTES];
    enum link_rate rate = (enum link_rate)next_byte();
    size_t length = (size_t)next_number();
    uint8_t *payload = length == 0 ? NULL : buffer + sizeof buffer - length;

    read_bytes(payload, length);
    make_stale(burst, sizeof burst);
    size_t bytes = link_send(payload, length, rate, burst);
    board_print_number((uint32_t)bytes);
    board_print_hex(burst, (unsigned)bytes);
    print_changed(burst, bytes, sizeof burst);
}

#ifndef LINK_NO_DECODER
static uint8_t memory[LINK_WORKSPACE_BYTES + MOST_MISALIGNED];

/* Prints the verdict, the payload's length and bytes, how many bytes changed after it, and the trespasses. */
static void receive(void)
{
    static uint8_t buffer[8 * (LINK_MAX_BURST_BYTES + 16)];
    static uint8_t payload[LINK_MAX_PAYLOAD_BYTES];
    size_t count = (size_t)next_number();
    size_t length = STALE;
    uint8_t *llrs = buffer + sizeof buffer - count;
    uint8_t *workspace = next_workspace(memory, LINK_WORKSPACE_BYTES);

    read_bytes(llrs, count);
    make_stale(payload, sizeof payload);
    board_print_number(link_receive((const int8_t *)llrs, count, payload, &length, workspace));
    board_print_number((uint32_t)length);
    board_print_hex(payload, (unsigned)length);
    print_changed(payload, length, sizeof payload);
    print_trespasses(memory, workspace, LINK_WORKSPACE_BYTES);
}
#endif

void run(void)
{
    board_print_number(link_self_test(NULL));
#ifndef LINK_NO_DECODER
    for (unsigned offset = 0; offset <= MOST_MISALIGNED; offset += MOST_MISALIGNED) {
        board_print_number(link_self_test(memory + offset));
    }
#endif
    for (uint8_t call = next_byte(); call != 0; call = next_byte()) {
        if (call == 'S') {
            send();
        }
#ifndef LINK_NO_DECODER
        if (call == 'R') {
            receive();
        }
#endif
    }
}
