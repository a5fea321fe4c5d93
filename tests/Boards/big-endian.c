/* Big-endian Arm under QEMU's emulation of Linux. The compiler has no library for it, so this stands in for one. */
#include "board.h"

#include <stddef.h>

#if __BYTE_ORDER__ != __ORDER_BIG_ENDIAN__
#error "This board is there to test the other byte order."
#endif

enum { EXIT = 1, WRITE = 4, STANDARD_OUTPUT = 1 };

static void system_call(uintptr_t number, uintptr_t first, uintptr_t second, uintptr_t third)
{
    register uintptr_t r7 __asm__("r7") = number;
    register uintptr_t r0 __asm__("r0") = first;
    register uintptr_t r1 __asm__("r1") = second;
    register uintptr_t r2 __asm__("r2") = third;
    __asm__ volatile("svc 0" : "+r"(r0) : "r"(r7), "r"(r1), "r"(r2) : "memory");
}

void *memset(void *start, int value, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        ((volatile uint8_t *)start)[i] = (uint8_t)value;
    }
    return start;
}

/* A 64-bit division, whose quotient goes in the same registers as a result in C. Nothing asks for the remainder. */
int64_t __aeabi_ldivmod(int64_t dividend, int64_t divisor)
{
    uint64_t rest = (uint64_t)(dividend < 0 ? -dividend : dividend);
    uint64_t part = (uint64_t)(divisor < 0 ? -divisor : divisor);
    int64_t quotient = 0;
    for (int bit = 62; bit >= 0; bit--) {
        if (rest >> bit >= part) {
            rest -= part << bit;
            quotient |= (int64_t)1 << bit;
        }
    }
    return (dividend < 0) != (divisor < 0) ? -quotient : quotient;
}

void board_print(char character)
{
    system_call(WRITE, STANDARD_OUTPUT, (uintptr_t)&character, 1);
}

void _start(void)
{
    run();
    system_call(EXIT, 0, 0, 0);
}
