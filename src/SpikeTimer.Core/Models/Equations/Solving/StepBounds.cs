namespace SpikeTimer.Equations;

/// <summary>
/// How far a series may be followed. Each bound is a time in ms; docs/reference/typed-models.md explains them.
/// </summary>
internal static class StepBounds
{
    /// <summary>Longer than any trial.</summary>
    public const double Forever = 1e10;

    /// <summary>A rough root of order one is at most 13% too large, so this share of it is safe.</summary>
    public const double RoughShare = 0.88;

    // An exponential that is further than this from exp(0) can hide behind any tolerance.
    private const double HiddenExponent = 25;
    private const double LargestChange = 4;

    /// <summary>While the last two terms of a series stay within a tolerance.</summary>
    /// <param name="series">The coefficients.</param>
    /// <param name="size">The size of its values.</param>
    /// <param name="tolerance">As a share of that size.</param>
    /// <param name="lastButOne">How many tolerances the last term but one may reach; by default, the order.</param>
    public static Term Accurate(Term[] series, Term size, Term tolerance, Term? lastButOne = null)
    {
        int order = series.Length - 1;
        Term last = Term.Abs(series[order]);
        Term allowed = tolerance * size;
        return last == Term.Zero && series[order - 1] == Term.Zero ? Forever : Shortest(
            Term.RoughRoot(allowed, last, order),
            Term.RoughRoot((lastButOne ?? order) * allowed, Term.Abs(series[order - 1]), order - 1),

            // Keeping the last term far below the first lets a small disturbance die away, where it would hover at
            // the tolerance, and keeps a step short of a blow-up.
            Term.RoughRoot(1e-3 * Term.Abs(series[1]) + 1e-15 * size, last, order - 1));
    }

    /// <summary>Before a polynomial that starts at zero or below can rise to zero, within a longest step.</summary>
    public static Term BelowZero(Term[] polynomial, Term longest)
    {
        if (polynomial.Skip(1).All(coefficient => coefficient == Term.Zero))
        {
            return Forever;
        }

        // Throughout the step it lies under the parabola -gap + slope * t + bend * t^2.
        Term bend = Bend(polynomial, longest);
        Term slope = polynomial[1];
        Term twiceGap = Term.Max(Term.Zero, -2 * polynomial[0]);
        Term sum = Term.Sqrt(slope * slope + (twiceGap + twiceGap) * bend) + Term.Abs(slope);

        // Where the parabola has no root ahead, this is negative or not a number.
        Term root = Term.IfLess(Term.Zero, slope, twiceGap, sum)
            / Term.IfLess(Term.Zero, slope, sum, Term.Max(Term.Zero, bend + bend));
        Term isPushed = Term.IfEqual(sum, Term.Zero, Term.IfLess(Term.Zero, bend, Term.Zero, Forever), Forever);
        return Term.IfLess(Term.Abs(root), Forever, Term.Abs(root), isPushed);
    }

    /// <summary>Within a step, the terms of a polynomial from the second on are at most this times t^2.</summary>
    public static Term Bend(Term[] polynomial, Term longest) => Term.Polynomial(
        longest, [polynomial[2], .. polynomial[3..].Select(coefficient => Term.Max(Term.Zero, coefficient))]);

    /// <summary>
    /// While a function cannot do anything that its series has not shown: an exponential come in from far away, or a
    /// wave turn round.
    /// </summary>
    public static Term Foreseeable(Term part, Series series)
    {
        bool isWave = part is { Kind: TermKind.Function, Name: "sin" or "cos" };
        if (!isWave && part
            is not ({ Kind: TermKind.Exp or TermKind.Exprel } or { Kind: TermKind.Function, Name: "tanh" or "erf" }))
        {
            return Forever;
        }

        Term start = series[part[0], 0];
        Term far = Term.Abs(start) - (part.Name == "erf" ? Math.Sqrt(HiddenExponent) : HiddenExponent);
        Term room = isWave ? LargestChange : Term.IfLess(LargestChange, far, far, LargestChange);
        return Shortest(Until(1), Until(2));

        Term Until(int order)
        {
            Term change = series[part[0], order];
            Term inwards = isWave ? Term.Abs(change) : Term.IfLess(start, Term.Zero, change, -change);
            return change == Term.Zero ? Forever
                : Term.RoughRoot(room, Term.IfLess(1e-30, inwards, inwards, 1e-30), order);
        }
    }

    /// <summary>Whether a part jumps or bends.</summary>
    public static bool IsSwitch(Term part) =>
        part.Kind is TermKind.IfLess or TermKind.Min or TermKind.Max or TermKind.Abs or TermKind.Floor;

    /// <summary>For such a part, series that stay at zero or below until it does.</summary>
    public static IEnumerable<Term[]> Switches(Term part, Series series, int order)
    {
        if (!IsSwitch(part))
        {
            return [];
        }

        Term[] own = series.Of(part.Operands.Length > 1 ? part[0] - part[1] : part[0], order);
        return own.Skip(1).All(coefficient => coefficient == Term.Zero) ? []
            : part.Kind != TermKind.Floor ? [Array.ConvertAll(own, c => Term.IfLess(own[0], Term.Zero, c, -c))]
            : [[own[0] - series[part, 0] - 1, .. own[1..]], [series[part, 0] - own[0], .. own[1..].Select(c => -c)]];
    }

    public static Term Shortest(params IEnumerable<Term> bounds) =>
        bounds.Where(bound => bound != Term.Constant(Forever)).DefaultIfEmpty(Forever).Aggregate(Term.Min);
}
