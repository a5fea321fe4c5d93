/*
 * Gives link_receive damaged bursts, each in an allocation of its exact size, where a sanitizer sees any access past
 * it. Prints how many were taken and how many refused.
 */
#include "board.h"
#include "link.h"

#include <stdlib.h>

#define ROUNDS 3000
#define MOST_BITS (8 * LINK_MAX_BURST_BYTES)

static unsigned below(size_t limit)
{
    static uint32_t state = 27;
    state = state * 1664525u + 1013904223u;
    return (unsigned)((state >> 8) % limit);
}

static size_t send_any(uint8_t *burst)
{
    uint8_t payload[LINK_MAX_PAYLOAD_BYTES];
    size_t bytes = 0;
    for (unsigned i = 0; i < sizeof payload; i++) {
        payload[i] = (uint8_t)below(256);
    }
    while (bytes == 0) {
        bytes = link_send(payload, below(sizeof payload + 1), (enum link_rate)below(6), burst);
    }
    return bytes;
}

/* Headers are affine, so the sum of three is a fourth, which often claims a length or a rate past the limits. */
static size_t make_burst(uint8_t *burst)
{
    size_t bytes = send_any(burst);
    for (unsigned others = below(3) == 0 ? 2 : 0; others > 0; others--) {
        uint8_t other[LINK_MAX_BURST_BYTES] = {0};
        send_any(other);
        for (unsigned i = 0; i < sizeof other; i++) {
            burst[i] ^= other[i];
        }
    }
    return bytes;
}

static void receive_badly(const uint8_t *burst, int8_t *llrs, size_t count)
{
    static const int amplitudes[] = {0, 1, 20, 60, 128, 128, 300, -128};
    static const int noises[] = {0, 0, 1, 30, 100, 300};
    int amplitude = amplitudes[below(8)];
    int noise = noises[below(6)];
    size_t stuck_from = below(4) == 0 ? below(count + 1) : count;
    int stuck = (int)below(3) * 128 - 128;
    for (size_t i = 0; i < count; i++) {
        int llr = (burst[i % MOST_BITS / 8] >> i % 8 & 1 ? -amplitude : amplitude) + (int)below((size_t)(2 * noise + 1)) - noise;
        llr = i < stuck_from ? llr : stuck;
        llrs[i] = (int8_t)(llr < -128 ? -128 : llr > 127 ? 127 : llr);
    }
}

void run(void)
{
    uint32_t taken = 0;
    for (unsigned round = 0; round < ROUNDS; round++) {
        uint8_t burst[LINK_MAX_BURST_BYTES] = {0};
        size_t bits = 8 * make_burst(burst);
        size_t count = below(2) == 0 ? bits : below(below(2) == 0 ? bits : 2 * MOST_BITS);
        size_t offset = below(4);
        size_t length;
        int8_t *llrs = malloc(count);
        uint8_t *payload = malloc(LINK_MAX_PAYLOAD_BYTES);
        uint8_t *memory = malloc(offset + LINK_WORKSPACE_BYTES);

        receive_badly(burst, llrs, count);
        bool is_taken = link_receive(llrs, count, payload, &length, memory + offset);
        if (length > (is_taken ? LINK_MAX_PAYLOAD_BYTES : 0)) {
            abort();
        }
        taken += is_taken;
        free(memory);
        free(payload);
        free(llrs);
    }
    board_print_number(taken);
    board_print_number(ROUNDS - taken);
}
