namespace SpikeTimer.Equations;

/// <summary>Rewrites exponentials as plain arithmetic, which has a vector form and the same bits everywhere.</summary>
internal static class Lowering
{
    private const double LargestExponent = 700;

    // Adding this leaves a rounded number in the low bits, ready to be moved into an exponent.
    private const double Shifter = 6755399441055744.0 + 1023;

    public static Term?[] Lower(Term?[] terms)
    {
        var made = new Dictionary<Term, Term>();
        foreach (Term part in Term.PartsOf(terms.OfType<Term>(), part => !part.IsFixed))
        {
            made[part] = part.IsFixed ? part : part.Kind switch
            {
                TermKind.Exp => Exp(made[part[0]], lessOne: false),
                TermKind.Exprel => Exprel(made[part[0]]),
                _ => part.With(Array.ConvertAll(part.Operands, operand => made[operand])),
            };
        }

        return Array.ConvertAll(terms, term => term is null ? null : made[term]);
    }

    private static Term Exprel(Term x) =>
        Term.IfLess(Term.Abs(x), 1e-100, Term.One, Exp(x, lessOne: true) / x);

    // exp(x) = 2^n * (1 + series), to about one part in 1e16.
    private static Term Exp(Term x, bool lessOne)
    {
        bool isBounded = x.Kind == TermKind.Min && x[0] is { IsConstant: true, Value: <= LargestExponent }
            && x[1].Kind == TermKind.Max && x[1][0] is { IsConstant: true, Value: >= -LargestExponent };
        x = isBounded ? x : Term.Min(LargestExponent, Term.Max(-LargestExponent, x));
        Term shifted = 1.4426950408889634 * x + Shifter;
        Term twos = shifted - Shifter;
        Term r = -2.3190468138462996e-17 * twos + (-0.6931471805599453 * twos + x);
        Term square = r * r;

        // The even and odd terms of the series, as two chains that run side by side.
        Term even = Term.Polynomial(square, 0.5, 1.0 / 24, 1.0 / 720, 1.0 / 40320, 1.0 / 3628800, 1.0 / 479001600);
        Term odd = Term.Polynomial(square, 1.0 / 6, 1.0 / 120, 1.0 / 5040, 1.0 / 362880, 1.0 / 39916800);
        Term series = (odd * r + even) * square + r;
        Term scale = Term.ToExponent(shifted);
        return series * scale + (lessOne ? scale - 1 : scale);
    }
}
