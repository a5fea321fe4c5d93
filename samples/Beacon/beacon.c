/*
 * Firmware for an ATmega328P that measures its supply and sends each reading as a MeraGen message. Its radio is a modem
 * on the UART that takes one burst as a line of hex.
 */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/pgmspace.h>
#include <avr/sleep.h>
#include <stdio.h>
#include <util/delay.h>

#define BAUD 9600
#include <util/setbaud.h>

#include "link.h"

#if LINK_N % 8 != 0
#error "The modem takes whole bytes, but frames must follow each other with no gap."
#endif

#define READINGS 5
#define PAUSE_MS 100
#define BANDGAP_MV 1100UL

static void start_modem(void)
{
    UBRR0 = UBRR_VALUE;
    UCSR0A = USE_2X << U2X0;
    UCSR0B = _BV(TXEN0);
}

static void tell_modem(char character)
{
    loop_until_bit_is_set(UCSR0A, UDRE0);
    UDR0 = (uint8_t)character;
}

static char hex_digit(uint8_t value)
{
    return (char)(value < 10 ? '0' + value : 'A' + value - 10);
}

/* The converter measures the internal 1.1 V reference as a share of the supply. */
static unsigned supply_millivolts(void)
{
    ADMUX = _BV(REFS0) | _BV(MUX3) | _BV(MUX2) | _BV(MUX1);
    ADCSRA = _BV(ADEN) | _BV(ADPS2) | _BV(ADPS1) | _BV(ADPS0);
    _delay_ms(1);
    ADCSRA |= _BV(ADSC);
    loop_until_bit_is_clear(ADCSRA, ADSC);
    return (unsigned)(BANDGAP_MV * 1024 / (ADC + 1u));
}

/* One frame at a time is in RAM, however long the message is. */
static void send(const char *text, size_t length, uint32_t name)
{
    uint8_t bits[LINK_CODEWORD_BYTES];
    size_t frames = link_message_frames(length);

    for (size_t index = 0; index < frames; index++) {
        link_message_frame((const uint8_t *)text, length, name, index, bits);
        for (size_t i = 0; i < sizeof bits; i++) {
            tell_modem(hex_digit(bits[i] >> 4));
            tell_modem(hex_digit(bits[i] & 15));
        }
    }
    tell_modem('\n');
}

int main(void)
{
    start_modem();
    for (unsigned reading = 1; reading <= READINGS; reading++) {
        char text[40];
        int length = snprintf_P(text, sizeof text, PSTR("reading %u: supply %u mV\n"), reading, supply_millivolts());

        /* Each message has a new name, so that the receiver never takes it for a repeat. */
        send(text, (size_t)length, reading);
        _delay_ms(PAUSE_MS);
    }

    /* A real beacon would go on for ever. Sleeping with no way to wake ends the emulator. */
    cli();
    sleep_mode();
    return 0;
}
