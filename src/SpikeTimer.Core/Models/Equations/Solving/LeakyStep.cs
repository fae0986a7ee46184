using static SpikeTimer.Equations.Term;

namespace SpikeTimer.Equations;

/// <summary>
/// A step that needs no series, for a voltage that is the only integrated variable and leaks at a rate that closed
/// forms set, as under conductances. If f(s) is its derivative at its starting value, and G(s) the integral of the
/// leak, it changes by the integral of f(s) exp(G(s) - G(h)) over a step h. Gauss's rule with three points sums that.
/// </summary>
internal sealed class LeakyStep
{
    /// <summary>The closed forms take a step in two halves, each by a series of this order.</summary>
    public const int OrderOfHalves = 7;

    // The rule is off by h^7 times the sixth derivative of what it sums, divided by this.
    private const double RuleError = 2016000;

    // No step is longer than so many time constants of the leak, which is as far as the series below hold.
    private const double MostLeak = 2.6;

    // An error in a voltage that the leak holds below threshold fades before the next spike, which it moves by about
    // the error over the speed at which the leak pulls there. The tolerance is a share of the voltage's size plus what
    // that speed covers in so many ms, which makes the spike's error a twenty-fifth of the accuracy.
    private const double Forgiveness = 2000;

    private readonly NeuronVariable _voltage;
    private readonly ClosedForms _closed;
    private readonly Term[] _inputs;
    private readonly LinearForm _derivative;
    private readonly LinearForm _leak;
    private readonly Term _threshold;

    private LeakyStep(
        NeuronVariable voltage, ClosedForms closed, Term[] inputs, LinearForm derivative, LinearForm leak, Term level)
    {
        _voltage = voltage;
        _closed = closed;
        _inputs = inputs;
        _derivative = derivative;
        _leak = leak;
        _threshold = level;
    }

    private Term Voltage => _voltage.Symbol;

    /// <summary>Whether an input is driven, as an alpha function is, and so changes faster than it decays.</summary>
    private bool HasDrivenInput => Parts(_derivative, 1, onlyDriven: true).Any();

    /// <summary>Null where the equations or the threshold do not have the form.</summary>
    public static LeakyStep? Of(NeuronSystem system, ClosedForms closed)
    {
        NeuronVariable[] inputs = [.. system.Variables.Where(variable => closed.Has(variable.Symbol))];
        Term[] symbols = [.. inputs.Select(input => input.Symbol)];
        return system.Variables.Except(inputs).ToArray() is [var voltage]
            && (system.Refractory == Term.Zero || voltage.IsHeld)
            && !inputs.Any(input => input.IsHeld)
            && !voltage.Derivative.Uses(EquationSystem.Time)
            && LinearForm.Of(system.Margin, voltage.Symbol) is { IsFixed: true } margin
            && margin.Coefficients[0] == Term.One
            && LinearForm.Of(voltage.Derivative, voltage.Symbol) is { } own
            && LinearForm.Of(-own.Coefficients[0], symbols) is { IsFixed: true } leak
            && LinearForm.Of(voltage.Derivative, symbols) is { } derivative
            ? new LeakyStep(voltage, closed, symbols, Flattened(derivative), leak, -margin.Rest)
            : null;
    }

    /// <summary>The closed forms halfway through a step.</summary>
    public Dictionary<Term, Term> Halfway(Term step) =>
        _inputs.ToDictionary(input => input, input => _closed.AfterShortTime(input, 0.5 * step, OrderOfHalves));

    /// <summary>The voltage after a step that is no longer than <see cref="Longest"/>.</summary>
    public Term After(Term step)
    {
        // Series about the middle of the step give the two outer points at once, from their even and odd parts.
        int terms = HasDrivenInput ? 7 : 5;
        Term[] f = [.. Enumerable.Range(0, terms).Select(order => Coefficient(_derivative, order, 1))];
        Term[] g = [.. Enumerable.Range(0, terms).Select(order => Coefficient(_leak, order, 1.0 / (order + 1)))];
        Term half = Term.Variable("half the step");
        Term x = Term.Variable("the outer point");
        Term square = x * x;
        Term odd = x * Polynomial(square, EverySecond(g, 0));
        Term even = square * Polynomial(square, EverySecond(g, 1));
        Term cosh = Polynomial(odd * odd, 1, 1.0 / 2, 1.0 / 24, 1.0 / 720);
        Term sinh = odd * Polynomial(odd * odd, 1, 1.0 / 6, 1.0 / 120);
        Term outer = Polynomial(square, EverySecond(f, 0)) * cosh + x * Polynomial(square, EverySecond(f, 1)) * sinh;
        Term sum = Polynomial(even, 5.0 / 9, 5.0 / 9, 5.0 / 18, 5.0 / 54) * outer + 4.0 / 9 * f[0];
        Term fading = Term.Power(
            Polynomial(half * Polynomial(half, g), 1, -1.0 / 4, 1.0 / 32, -1.0 / 384, 1.0 / 6144, -1.0 / 122880), 4);
        Dictionary<Term, Term> middle = Halfway(step);
        middle[half] = 0.5 * step;
        middle[x] = Math.Sqrt(0.15) * step;
        return Voltage + (sum * step * fading).Replace(middle);
    }

    /// <summary>How far a step may reach.</summary>
    /// <param name="tolerance">The error allowed in it, as a share of the voltage's size.</param>
    /// <param name="shortTime">The most that the closed forms allow.</param>
    /// <returns>
    /// The longest step that is accurate and stays below threshold; and a size of the derivatives, which is zero or
    /// less where the step is not to be taken, and is no number where a variable is none.
    /// </returns>
    public (Term Reach, Term Size) Longest(Term tolerance, Term shortTime)
    {
        Term speed = Coefficient(_derivative, 0, 1);
        Term leak = Coefficient(_leak, 0, 1);
        Term drift = Parts(_derivative, 1).Aggregate(Term.Zero, AddSize);
        Term growth = Parts(_leak, 1, onlyDriven: true).Aggregate(Term.Zero, AddSize);
        Term rate = leak + _closed.FastestRate + shortTime * growth;
        Term size = Term.Abs(speed) * rate + 3 * drift;
        Term gap = _threshold - Voltage;
        Term rise = Term.Max(1e-100, speed);
        Term pull = Term.Max(Term.Zero, leak * gap - rise - shortTime * drift);
        Term allowed = RuleError * tolerance * Forgiveness * pull
            + RuleError * tolerance * (Term.Abs(_threshold) + _voltage.LeastSize);
        Term step = Term.Min(
            Term.RoughRoot(allowed, size * Term.Power(rate, 5), 7),
            Term.Min(shortTime, Term.RoughRoot(MostLeak, rate, 1)));

        // The leak only slows a rise, and what drives an input makes it drift up to half as fast again.
        Term slope = (HasDrivenInput ? 0.75 : 0.5) * drift * step + rise;
        Term room = Term.Max(1e-200, StepBounds.RoughShare * gap - 1e-6);

        // Adding this zero catches an input that has no value, though the voltage does not read it.
        Term unused = _inputs.Where((_, at) => _derivative.Coefficients[at] == Term.Zero)
            .Aggregate(Term.Zero, (sum, input) => sum + (input - input));
        return (Term.Min(step, Term.RoughRoot(room, slope, 1)), Term.IfLess(Term.Zero, leak, size + unused, Term.Zero));
    }

    private static Term AddSize(Term sum, (Term Factor, Term Value) part) =>
        sum + Term.Abs(part.Factor) * Term.Abs(part.Value);

    private static LinearForm Flattened(LinearForm form)
    {
        var simplifier = new Simplifier();
        return new LinearForm([.. form.Coefficients.Select(simplifier.Flatten)], simplifier.Flatten(form.Rest));
    }

    private static Term[] EverySecond(Term[] series, int first) => [.. series.Where((_, order) => order % 2 == first)];

    /// <summary>A multiple of a Taylor coefficient in time, with the voltage standing still.</summary>
    private Term Coefficient(LinearForm form, int order, double multiple) => Parts(form, order).Aggregate(
        order == 0 ? multiple * form.Rest : Term.Zero, (sum, part) => sum + multiple * part.Factor * part.Value);

    /// <summary>That coefficient as fixed factors of values that all orders share.</summary>
    private IEnumerable<(Term Factor, Term Value)> Parts(LinearForm form, int order, bool onlyDriven = false) =>
        from at in Enumerable.Range(0, _inputs.Length)
        from response in _closed.Responses(_inputs[at], order)
        where !onlyDriven || response.Source != _inputs[at]
        let own = form.Coefficients[at]
        where own != Term.Zero && response.Series[order] != Term.Zero
        select own.IsFixed
            ? (response.Series[order] * own, response.Source)
            : (response.Series[order], own * response.Source);
}
