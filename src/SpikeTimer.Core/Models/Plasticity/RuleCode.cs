using SpikeTimer.Equations;

namespace SpikeTimer.Plasticity;

/// <summary>
/// The kinds of event at which a synapse may draw random numbers. The numbers are part of their addresses.
/// </summary>
internal enum SynapseEvent
{
    Arrival,
    TargetSpike,
    ModulatorSpike,
    Start,
}

/// <summary>
/// A rule compiled for one projection. Each step works on numbered slots: the state variables, the parameters that
/// differ between synapses, the times in ms, what is sent, and the random numbers. Safe to share between threads.
/// </summary>
internal sealed class RuleCode
{
    private readonly RuleTerms _terms;
    private readonly Term?[] _symbols;
    private readonly Func<string, double> _valueOf;
    private readonly Dictionary<Term, Term> _advanced = [];
    private readonly RuleIntegrator? _integrator;

    /// <param name="rule">The rule.</param>
    /// <param name="shared">The parameters that are the same for all synapses.</param>
    /// <param name="varying">The names of the others, in the order of their slots.</param>
    /// <param name="sharing">How far to share variables among synapses.</param>
    public RuleCode(
        PlasticityRule rule, IReadOnlyDictionary<string, double> shared, IReadOnlyList<string> varying, Sharing sharing)
    {
        Rule = rule;
        _terms = new RuleTerms(rule, shared.Keys.Concat(varying), varying, sharing);
        _valueOf = rule.System.Values(name => shared.TryGetValue(name, out double value) ? value : null);
        Holdings = [.. _terms.Variables.Select(variable => variable.Holding)];
        SinceArrival = Variables + varying.Count;
        int[] draws = [rule.OnPre.Draws, rule.OnPost.Draws, rule.OnModulator.Draws, rule.System.StartingDraws];
        _symbols =
        [
            .. _terms.Variables.Select(variable => variable.Symbol),
            .. varying.Select(Term.Variable),
            Term.Variable("since arrival"),
            Term.Variable("since target spike"),
            Term.Variable("since event"),
            EquationSystem.Time,
            null,
            .. Enumerable.Range(0, draws.Max()).Select(Effect.Draw),
        ];
        foreach (RuleVariable variable in _terms.Variables.Where(variable => !variable.IsIntegrated))
        {
            int since = variable.Holding == Holding.SinceEvent ? SinceEvent
                : variable.Holding == Holding.ByTarget ? SinceTargetSpike
                : SinceArrival;
            _advanced[variable.Symbol] = RuleTerms.After(variable, _symbols[since]!);
        }

        if (_terms.Variables.Any(variable => variable.IsIntegrated))
        {
            Term?[] slopes = [.. _terms.Variables.Select(one => one.IsIntegrated ? one.Derivative : null)];
            _integrator = new RuleIntegrator(this, _symbols, slopes, _valueOf);
        }

        Start = new RuleStep(_symbols, [.. _terms.Variables.Select(variable => variable.Start)], _valueOf, null);
        OnArrival = StepOf(one => IsOwn(one) ? one.AfterPre : null, _terms.Sent);
        InSource = StepOf(one => one.Holding == Holding.BySource ? one.AfterPre : null, integrates: false);
        OnLoneArrival = StepOf(one => one.Holding == Holding.ByTarget ? null : one.AfterPre, _terms.Sent);
        OnTargetSpike = StepOf(one => one.Holding == Holding.SinceEvent ? one.AfterPost : null);
        OnModulatorSpike = StepOf(one => one.Holding == Holding.SinceEvent ? one.AfterModulator : null);
        InTarget = StepOf(one => one.Holding == Holding.ByTarget ? one.AfterPost : null, integrates: false);
        Wait = StepOf(one => one.Symbol);
    }

    public PlasticityRule Rule { get; }

    /// <summary>For each state variable.</summary>
    public Holding[] Holdings { get; }

    /// <summary>How many state variables there are. The varying parameters follow them.</summary>
    public int Variables => Holdings.Length;

    public int Weight => Variables - 1;

    public int SinceArrival { get; }

    public int SinceTargetSpike => SinceArrival + 1;

    public int SinceEvent => SinceArrival + 2;

    public int Now => SinceArrival + 3;

    public int Sent => SinceArrival + 4;

    public int FirstDraw => SinceArrival + 5;

    public int Slots => _symbols.Length;

    /// <summary>Sets all but the weight.</summary>
    public RuleStep Start { get; }

    /// <summary>What an arrival does to one synapse, and what that sends.</summary>
    public RuleStep OnArrival { get; }

    /// <summary>What it then does to the variables that are <see cref="Holding.BySource"/>.</summary>
    public RuleStep InSource { get; }

    /// <summary>Both of those, for a spike that reaches only one synapse.</summary>
    public RuleStep OnLoneArrival { get; }

    /// <summary>What a spike of the target does to one synapse.</summary>
    public RuleStep OnTargetSpike { get; }

    public RuleStep OnModulatorSpike { get; }

    /// <summary>What a spike of the target does to the variables that are <see cref="Holding.ByTarget"/>.</summary>
    public RuleStep InTarget { get; }

    /// <summary>Brings every variable to the present, to be read.</summary>
    public RuleStep Wait { get; }

    /// <summary>Whether some variables have no closed form, which makes a step cost far more.</summary>
    public bool Integrates => _integrator is not null;

    /// <summary>Compiles now what the first events would have to.</summary>
    public void Prepare()
    {
        Array.ForEach(
            [OnArrival, InSource, OnLoneArrival, OnTargetSpike, OnModulatorSpike],
            step => step.Prepare(inBatches: true));
        InTarget.Prepare(inBatches: false);
    }

    public int[] HeldAs(Holding holding) => [.. Enumerable.Range(0, Variables).Where(one => Holdings[one] == holding)];

    /// <summary>The starting value of a variable; null where it differs between synapses.</summary>
    public double? StartOf(int variable) =>
        _terms.Variables[variable].Start is { IsFixed: true } start ? start.Evaluate(_valueOf) : null;

    private static bool IsOwn(RuleVariable variable) => variable.Holding is Holding.SinceEvent or Holding.SinceArrival;

    private RuleStep StepOf(Func<RuleVariable, Term?> result, Term? sent = null, bool integrates = true)
    {
        var outputs = new Term?[Slots];
        for (int variable = 0; variable < Variables; variable++)
        {
            outputs[variable] = result(_terms.Variables[variable])?.Replace(_advanced);
        }

        outputs[Sent] = sent?.Replace(_advanced);
        return new RuleStep(_symbols, outputs, _valueOf, integrates ? _integrator : null);
    }
}
