/*
 * Stands in for the modem, the air and the gateway's receiver. It reads the beacon's lines of hex, and writes 32-bit
 * floats: each burst as BPSK in Gaussian noise, with noise alone before and after it.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* At this level, about one bit in twelve arrives wrong. */
#define NOISE 0.72

static double uniform(void)
{
    return (rand() + 1.0) / (RAND_MAX + 1.0);
}

static void receive(double sent)
{
    double gaussian = sqrt(-2 * log(uniform())) * cos(2 * acos(-1) * uniform());
    float sample = (float)(sent + NOISE * gaussian);
    fwrite(&sample, sizeof sample, 1, stdout);
}

static void wait_a_while(void)
{
    for (int samples = 1000 + rand() % 1000; samples > 0; samples--) {
        receive(0);
    }
}

int main(void)
{
    char line[4096];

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
