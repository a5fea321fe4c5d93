/* What the responder needs from its radio. */
#include <stddef.h>
#include <stdint.h>

/* Takes one soft sample for each bit, positive for 0. Returns fewer than `count` only when the modem is off. */
size_t modem_read(int8_t *samples, size_t count);

void modem_send(const uint8_t *burst, size_t bytes);
