/* Firmware for a Cortex-M0+ that listens for MeraGen datagrams, and answers each with its length and its text in capitals. */
#include <stdlib.h>
#include <string.h>

#include "modem.h"
#include "radio.h"

#define MARKER_BITS 64

static int8_t heard[8 * RADIO_MAX_BURST_BYTES];
static uint8_t burst[RADIO_MAX_BURST_BYTES];
static uint8_t workspace[RADIO_WORKSPACE_BYTES];

/* Noise matches three quarters of a marker about once in a million samples. */
static bool starts_with(const uint8_t *marker)
{
    int match = 0;
    int strength = 0;
    for (int i = 0; i < MARKER_BITS; i++) {
        match += marker[i / 8] >> i % 8 & 1 ? -heard[i] : heard[i];
        strength += abs(heard[i]);
    }
    return 4 * match > 3 * strength;
}

/* Waits for a marker and takes the longest burst's samples. Returns their number, which is 0 when the modem is off. */
static size_t listen(const uint8_t *marker)
{
    if (modem_read(heard, MARKER_BITS) < MARKER_BITS) {
        return 0;
    }
    while (!starts_with(marker)) {
        memmove(heard, heard + 1, MARKER_BITS - 1);
        if (modem_read(heard + MARKER_BITS - 1, 1) == 0) {
            return 0;
        }
    }
    return MARKER_BITS + modem_read(heard + MARKER_BITS, sizeof heard - MARKER_BITS);
}

static void answer(const uint8_t *request, size_t length)
{
    uint8_t reply[RADIO_MAX_PAYLOAD_BYTES] = {(uint8_t)('0' + length / 10), (uint8_t)('0' + length % 10), ' '};
    size_t used = 3;
    for (size_t i = 0; i < length && used < sizeof reply; i++) {
        reply[used++] = request[i] >= 'a' && request[i] <= 'z' ? (uint8_t)(request[i] - 'a' + 'A') : request[i];
    }
    modem_send(burst, radio_send(reply, used, RADIO_RATE_1_2, burst));
}

int main(void)
{
    uint8_t marker[MARKER_BITS / 8];
    uint8_t request[RADIO_MAX_PAYLOAD_BYTES];
    size_t length;
    if (!radio_self_test(workspace)) {
        return EXIT_FAILURE;
    }

    /* Every burst starts with the marker. */
    radio_send(NULL, 0, RADIO_RATE_1_2, burst);
    memcpy(marker, burst, sizeof marker);
    for (size_t count = listen(marker); count > 0; count = listen(marker)) {
        if (radio_receive(heard, count, request, &length, workspace)) {
            answer(request, length);
        }
    }
    return EXIT_SUCCESS;
}
