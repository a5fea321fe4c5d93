/*
 * Times link_receive on the longest datagram at rate 1/2, or link_decode_list. It prints the mean on a link with an
 * Es/N0 of 0 dB, the mean for frames that are lost, the worst, and on a Cortex-M0+ the stack. With ONCE it prints the
 * time of one call. The unit is a nanosecond on the host, and otherwise a tick of QEMU's timer.
 */
#define _POSIX_C_SOURCE 199309L
#include "board.h"
#include "link.h"

#include <string.h>

#ifdef __thumb__
#include "stack.h"

#define FRAMES 40
#define REPEATS 1
#define TIMER(offset) (*(volatile uint32_t *)(0x40008000 + (offset)))

enum { START = 0x000, CAPTURE = 0x040, BIT_MODE = 0x508, PRESCALER = 0x510, CAPTURED = 0x540 };

static uint32_t deepest_stack;

static uint32_t now(void)
{
    static bool runs;
    if (!runs) {
        TIMER(BIT_MODE) = 3;
        TIMER(PRESCALER) = 0;
        TIMER(START) = 1;
        runs = true;
    }
    TIMER(CAPTURE) = 1;
    return TIMER(CAPTURED);
}
#else
#include <time.h>

#define FRAMES 200
#define REPEATS 7

static uint32_t now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (uint32_t)(time.tv_sec * 1000000000 + time.tv_nsec);
}
#endif

#define AMPLITUDE 24

static uint8_t draw(void)
{
    static uint32_t state;
    state = state * 1664525 + 1013904223;
    return (uint8_t)(state >> 24);
}

/* Nearly Gaussian, with a deviation of AMPLITUDE / sqrt(2). */
static int noise(void)
{
    int sum = -1530;
    for (int i = 0; i < 12; i++) {
        sum += draw();
    }
    return sum / 15;
}

#ifdef LINK_MAX_BURST_BYTES
#define HEADER_BITS 48
#define CANDIDATES 4
static uint8_t message[LINK_MAX_PAYLOAD_BYTES], sent[LINK_MAX_BURST_BYTES], workspace[LINK_WORKSPACE_BYTES];
static size_t length;
#define SEND(shorter) link_send(message, sizeof message - (shorter), LINK_RATE_1_2, sent)
#define CALL() link_receive(llrs, sizeof llrs, message, &length, workspace)
#else
#define HEADER_BITS 0
#define CANDIDATES 1
static uint8_t message[LINK_MESSAGE_BYTES], sent[LINK_CODEWORD_BYTES], workspace[LINK_LIST_WORKSPACE_BYTES];
#define SEND(shorter) link_encode(message, sent)
#define CALL() link_decode_list(llrs, message, workspace)
#endif

static int8_t llrs[8 * sizeof sent];

static void add_signal(int bits, int amplitude)
{
    for (int i = 0; i < bits; i++) {
        llrs[i] = (int8_t)(llrs[i] + (sent[i / 8] >> i % 8 & 1 ? -amplitude : amplitude));
    }
}

static void make_good_frame(void)
{
    for (unsigned i = 0; i < sizeof message; i++) {
        message[i] = draw();
    }
    for (unsigned i = 0; i < sizeof llrs; i++) {
        llrs[i] = (int8_t)noise();
    }
    SEND(0);
    add_signal(sizeof llrs, AMPLITUDE);
}

/* Blends the headers of the lengths that a mask counts down from the longest. Returns the blend's energy. */
static int blend_headers(unsigned mask)
{
    int energy = 0;
    memset(llrs, 0, sizeof llrs);
    for (unsigned shorter = 0; mask >> shorter != 0; shorter++) {
        SEND(shorter);
        add_signal(HEADER_BITS, mask >> shorter & 1 ? AMPLITUDE : 0);
    }
    for (int i = 0; i < HEADER_BITS; i++) {
        energy += llrs[i] * llrs[i];
    }
    return energy;
}

/* The headers that are most alike, so that the receiver takes each of their blend for a candidate. */
static unsigned most_alike(void)
{
    unsigned best = 1;
    for (unsigned mask = 1; mask < 64; mask++) {
        if (__builtin_popcount(mask) == CANDIDATES && blend_headers(mask) > blend_headers(best)) {
            best = mask;
        }
    }
    return best;
}

/* Noise in place of the body, on which the receiver tries every list under each of the headers. */
static void make_lost_frame(unsigned headers)
{
    blend_headers(headers);
    for (unsigned i = HEADER_BITS; i < sizeof llrs; i++) {
        llrs[i] = (int8_t)noise();
    }
}

/* The least of several times leaves out what else the host was doing. */
static uint32_t time_call(void)
{
    uint32_t least = UINT32_MAX;
    for (int repeat = 0; repeat < REPEATS; repeat++) {
#if defined(__thumb__) && !defined(ONCE)
        volatile uint8_t *top = STACK_POINTER();
        PAINT_STACK(top);
#endif
        uint32_t start = now();
        CALL();
        uint32_t taken = now() - start;
#if defined(__thumb__) && !defined(ONCE)
        deepest_stack = stack_used(top) > deepest_stack ? stack_used(top) : deepest_stack;
#endif
        least = taken < least ? taken : least;
    }
    return least;
}

void run(void)
{
#ifdef ONCE
    make_good_frame();
    board_print_number(time_call());
#else
    uint32_t good = 0, lost = 0, worst = 0;
    unsigned alike = most_alike();
    for (int frame = 0; frame < FRAMES; frame++) {
        make_good_frame();
        good += time_call() / FRAMES;
    }
    for (int frame = 0; frame < FRAMES / 4; frame++) {
        make_lost_frame(1);
        lost += time_call() / (FRAMES / 4);
        make_lost_frame(alike);
        uint32_t taken = time_call();
        worst = taken > worst ? taken : worst;
    }
    board_print_number(good);
    board_print_number(lost);
    board_print_number(worst);
#ifdef __thumb__
    board_print_number(deepest_stack);
#endif
#endif
}
