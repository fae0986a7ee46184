namespace SpikeTimer.Equations;

/// <summary>One variable of a <see cref="NeuronSystem"/>.</summary>
/// <param name="Symbol">Its name.</param>
/// <param name="Derivative">Its equation.</param>
/// <param name="Start">Of parameters, draws and <see cref="NeuronSystem.GivenStart"/>.</param>
/// <param name="AfterSpike">Its value after the reset.</param>
/// <param name="IsHeld">Whether it stands still, and loses its input, while the neuron is refractory.</param>
/// <param name="LeastSize">Errors are measured against its value plus this.</param>
internal sealed record NeuronVariable(
    Term Symbol, Term Derivative, Term Start, Term AfterSpike, bool IsHeld, double LeastSize);

/// <summary>A receptor's number, and the value of each variable after an arrival there.</summary>
internal sealed record ReceptorEffect(int Number, IReadOnlyDictionary<Term, Term> Assigned);

/// <summary>All that is needed to solve one population's equations, as terms.</summary>
internal sealed record NeuronSystem
{
    public static Term Weight { get; } = Term.Variable("weight");

    /// <summary>For escape noise: the integral of the rate, less the amount at which the neuron fires next.</summary>
    public static Term Hazard { get; } = Term.Variable("the integral of rate");

    public required IReadOnlyList<NeuronVariable> Variables { get; init; }

    public required IReadOnlyList<ReceptorEffect> Receptors { get; init; }

    /// <summary>1 where the neuron is at or over threshold, and else 0.</summary>
    public required Term Condition { get; init; }

    /// <summary>In terms of the state before the reset.</summary>
    public required Term Refractory { get; init; }

    /// <summary>What can be sampled, in order.</summary>
    public required IReadOnlyList<Term> Sampled { get; init; }

    /// <summary>The closed form of the whole, where it is linear and its modes have been found.</summary>
    public ModalForm? Modes { get; init; }

    /// <summary>The same while the neuron is refractory.</summary>
    public ModalForm? ModesWhileHeld { get; init; }

    /// <summary>Whether to take an <see cref="AffineStep"/> where that is possible.</summary>
    public bool HasAffineSteps { get; init; }

    /// <summary>Rises through zero where <see cref="Condition"/> turns true.</summary>
    public Term Margin => MarginOf(Condition)!;

    /// <summary>
    /// Whether the reset leaves the condition alone, so that it must turn false before the next spike.
    /// </summary>
    public bool FiresOncePerCrossing =>
        !Variables.Any(variable => variable.AfterSpike != variable.Symbol && Condition.Uses(variable.Symbol));

    public bool IsLinear
    {
        get
        {
            Term[] symbols = [.. Variables.Select(variable => variable.Symbol)];
            return Variables.All(variable => LinearForm.Of(variable.Derivative, symbols) is { } form
                && form.Coefficients.All(coefficient => coefficient.IsFixed));
        }
    }

    /// <summary>Whether closed forms set the coefficients of otherwise linear equations, as conductances do.</summary>
    public bool IsLinearInIntegrated
    {
        get
        {
            var closed = new ClosedForms(this);
            Term[] integrated = [.. Variables.Select(variable => variable.Symbol).Where(symbol => !closed.Has(symbol))];
            return Variables.All(variable => LinearForm.Of(variable.Derivative, integrated) is not null);
        }
    }

    /// <summary>Everything that tells it from another system.</summary>
    public IEnumerable<Term> Identity =>
    [
        Variables.Count, Receptors.Count, Modes?.Pairs ?? -1, ModesWhileHeld?.Pairs ?? -1,
        HasAffineSteps ? 1 : 0, Condition, Refractory, .. Sampled,
        .. Variables.SelectMany(variable => (Term[])
        [
            variable.Symbol, variable.Derivative, variable.Start, variable.AfterSpike, variable.IsHeld ? 1 : 0,
            variable.LeastSize,
            .. Receptors.Select(receptor => receptor.Assigned.GetValueOrDefault(variable.Symbol, variable.Symbol)),
        ]),
    ];

    /// <summary>The starting value that a population gives to a variable.</summary>
    public static Term GivenStart(string variable) => Term.Variable("init." + variable);

    /// <summary>Null where a condition is not made of inequalities.</summary>
    public static Term? MarginOf(Term condition)
    {
        if (condition.IsFixed)
        {
            return Term.If(condition, 1e100, -1e100);
        }

        if (condition.Kind is not (TermKind.IfLess or TermKind.IfEqual)
            || MarginOf(condition[2]) is not { } then || MarginOf(condition[3]) is not { } otherwise)
        {
            return null;
        }

        if (condition[0].IsFixed && condition[1].IsFixed)
        {
            return condition.With([condition[0], condition[1], then, otherwise]);
        }

        Term less = condition[1] - condition[0];
        Term more = condition[0] - condition[1];
        return condition.Kind == TermKind.IfEqual ? null
            : condition[2] == Term.Zero ? Both(more, otherwise)
            : condition[3] == Term.Zero ? Both(less, then)
            : condition[2] == Term.One ? Term.Max(less, otherwise)
            : condition[3] == Term.One ? Term.Max(more, then)
            : Term.Max(Both(less, then), Both(more, otherwise));

        static Term Both(Term one, Term other) =>
            other is { IsConstant: true, Value: > 0 } ? one : Term.Min(one, other);
    }
}
