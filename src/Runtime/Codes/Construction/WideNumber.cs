namespace MeraGen;

/// <summary>
/// A non-negative number with a double's precision and a range that no code exhausts. Probabilities underflow a double
/// from N = 1024 on, and logarithms differ between runtimes; this needs only IEEE + × ÷, so every machine ranks
/// positions alike.
/// </summary>
internal readonly struct WideNumber : IComparable<WideNumber>
{
    private const double Top = 340282366920938463463374607431768211456.0; // 2^128
    private const double Radix = Top * Top;

    // The value is mantissa × Radix^exponent, with the mantissa zero or in [1/Top, Top).
    private readonly double mantissa;
    private readonly int exponent;

    private WideNumber(double mantissa, int exponent)
    {
        while (mantissa >= Top)
        {
            mantissa *= 1 / Radix;
            exponent++;
        }

        while (mantissa < 1 / Top && mantissa > 0)
        {
            mantissa *= Radix;
            exponent--;
        }

        this.mantissa = mantissa;
        this.exponent = exponent;
    }

    public bool IsZero => mantissa == 0;

    public static WideNumber From(double value) => new(value, 0);

    public static WideNumber operator *(WideNumber a, WideNumber b) =>
        new(a.mantissa * b.mantissa, a.exponent + b.exponent);

    public static WideNumber operator /(WideNumber a, WideNumber b) =>
        new(a.mantissa / b.mantissa, a.exponent - b.exponent);

    public static WideNumber operator +(WideNumber a, WideNumber b)
    {
        if (a.IsZero || b.IsZero)
        {
            return a.IsZero ? b : a;
        }

        return (a.exponent - b.exponent) switch
        {
            0 => new(a.mantissa + b.mantissa, a.exponent),
            1 => new(a.mantissa + b.mantissa * (1 / Radix), a.exponent),
            -1 => new(b.mantissa + a.mantissa * (1 / Radix), b.exponent),
            > 1 => a,
            _ => b,
        };
    }

    public int CompareTo(WideNumber other) =>
        IsZero || other.IsZero || exponent == other.exponent
            ? mantissa.CompareTo(other.mantissa)
            : exponent.CompareTo(other.exponent);

    /// <summary>The value as a double; zero if it is below about 10^-115.</summary>
    public double ToProbability() =>
        exponent switch
        {
            0 => mantissa,
            -1 => mantissa * (1 / Radix),
            _ => 0,
        };

    /// <summary>For display only: it may differ between runtimes in the last digit.</summary>
    public double Log() => Math.Log(mantissa) + exponent * Math.Log(Radix);
}
