/*
 * Stands in for a modem, the air and the other end's modem. It reads lines of hex, and writes each burst as BPSK in
 * Gaussian noise, with noise alone before and after it. The samples are 32-bit floats, or bytes with the argument int8.
 */
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* At this level, about one bit in twelve arrives wrong. */
#define NOISE 0.72

static bool writes_bytes;

static double uniform(void)
{
    return (rand() + 1.0) / (RAND_MAX + 1.0);
}

static void receive(double sent)
{
    double gaussian = sqrt(-2 * log(uniform())) * cos(2 * acos(-1) * uniform());
    float sample = (float)(sent + NOISE * gaussian);
    if (writes_bytes) {
        putchar((int)fmax(-127, fmin(127, round(24 * sample))));
    } else {
        fwrite(&sample, sizeof sample, 1, stdout);
    }
}

static void wait_a_while(void)
{
    for (int samples = 1000 + rand() % 1000; samples > 0; samples--) {
        receive(0);
    }
}

int main(int count, char **arguments)
{
    char line[4096];

    writes_bytes = count > 1 && strcmp(arguments[1], "int8") == 0;
    wait_a_while();
    while (fgets(line, sizeof line, stdin) != NULL) {
        unsigned byte;
        for (const char *digits = line; sscanf(digits, "%2x", &byte) == 1; digits += 2) {
            for (int bit = 0; bit < 8; bit++) {
                receive(byte >> bit & 1 ? -1 : 1);
            }
        }
        wait_a_while();
    }
    return ferror(stdin) || fflush(stdout) != 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
