/* Starts QEMU's micro:bit. Its modem reads the host's file `heard` and prints lines of hex, both by semihosting. */
#include "modem.h"

enum { SYS_OPEN = 0x01, SYS_WRITEC = 0x03, SYS_READ = 0x06, SYS_EXIT = 0x18 };
enum { READ_BINARY = 1, APPLICATION_EXIT = 0x20026, RUN_TIME_ERROR = 0x20023 };

extern uint8_t zeros_start[], zeros_end[], stack_top[];
int main(void);

static uintptr_t file;

static uintptr_t semihost(uintptr_t operation, uintptr_t argument)
{
    register uintptr_t r0 __asm__("r0") = operation;
    register uintptr_t r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xAB" : "+r"(r0) : "r"(r1) : "memory");
    return r0;
}

size_t modem_read(int8_t *samples, size_t count)
{
    uintptr_t arguments[] = {file, (uintptr_t)samples, count};
    return count - semihost(SYS_READ, (uintptr_t)arguments);
}

void modem_send(const uint8_t *burst, size_t bytes)
{
    for (size_t digit = 0; digit < 2 * bytes; digit++) {
        semihost(SYS_WRITEC, (uintptr_t)&"0123456789ABCDEF"[burst[digit / 2] >> (digit % 2 == 0 ? 4 : 0) & 15]);
    }
    semihost(SYS_WRITEC, (uintptr_t)"\n");
}

void on_reset(void)
{
    for (uint8_t *byte = zeros_start; byte < zeros_end; byte++) {
        *byte = 0;
    }

    uintptr_t arguments[] = {(uintptr_t)"heard", READ_BINARY, sizeof "heard" - 1};
    file = semihost(SYS_OPEN, (uintptr_t)arguments);
    semihost(SYS_EXIT, main() == 0 ? APPLICATION_EXIT : RUN_TIME_ERROR);
}

__attribute__((section(".vectors"), used)) static const struct {
    uint8_t *stack;
    void (*reset)(void);
} vectors = {stack_top, on_reset};
