using System.Globalization;

namespace SpikeTimer.Equations;

/// <summary>The slots of a step that belong to the event and not to the neuron, in order.</summary>
internal enum EventSlot
{
    /// <summary>Picoseconds since the last update.</summary>
    Elapsed,

    /// <summary>Where a weight arrives, or <see cref="Neurons.Receptors.None"/>.</summary>
    Receptor,
    Weight,

    /// <summary>1 where more arrives at this instant, so that the threshold must not be tested yet.</summary>
    HasMore,

    /// <summary>The time of the event in picoseconds.</summary>
    Now,

    /// <summary>A result: 1 where the neuron fires.</summary>
    Fires,

    /// <summary>A result: whole picoseconds until the next step; negative where the equations have failed.</summary>
    Wait,
}

/// <summary>How long a series is, and how many of its first terms must be stored to more than six digits.</summary>
/// <remarks>
/// A large population is bound by the traffic of its records, so the small terms are stored two to a slot.
/// </remarks>
internal readonly record struct SeriesLength(int Order, int InFull)
{
    /// <summary>How many slots it takes at least.</summary>
    public int Slots => (Order + InFull + 1) / 2;

    /// <summary>Whether long steps below threshold are taken by routines of their own.</summary>
    public bool Cruises { get; init; }

    /// <summary>Whether each of those is a <see cref="LeakyStep"/>, so that only the others have a series.</summary>
    public bool IsLeaky { get; init; }
}

/// <summary>
/// The numbered slots that the routines of a step work on. First comes the neuron's record: each variable, the series
/// of those that are integrated, and its clocks. Then come the event, random draws, and values that go in or out.
/// </summary>
internal sealed class StepLayout
{
    private readonly List<Term?> _slots = [];

    // For a slot that holds two numbers, their symbols; and for each of those, how it is read.
    private readonly Dictionary<Term, Term[]> _pairs = [];
    private readonly Dictionary<Term, Term> _halves = [];
    private readonly CruiseCode? _code;
    private readonly bool _hasHold;

    public StepLayout(NeuronSystem system, ClosedForms closed, SeriesLength length)
    {
        Term[] variables = [.. system.Variables.Select(variable => variable.Symbol)];
        Integrated = [.. variables.Where(symbol => !closed.Has(symbol))];
        Term[] hold = system.Refractory == Term.Zero && !length.Cruises ? [] : [Hold];
        Term[] clocks = [Pair(Lead, Strain), Reach, .. hold, .. system.FiresOncePerCrossing ? [IsSpent] : (Term[])[]];
        _hasHold = system.Refractory != Term.Zero;
        Order = 2 * length.Slots - length.InFull;
        Leaky = length.IsLeaky ? LeakyStep.Of(system, closed) : null;
        _code = length.Cruises ? new CruiseCode(system, Integrated) : null;
        WithSeries = [.. system.Variables
            .Where(variable => Integrated.Contains(variable.Symbol) && !(Cruises && Follows(variable)))
            .Select(variable => variable.Symbol)];
        if (_code is null)
        {
            AddPart([.. variables, .. clocks], length, kernels: 1);
        }
        else
        {
            Term[] coded = [.. variables.Intersect(_code.Meanings.Keys)];
            AddPart([.. clocks, .. coded], Leaky is null ? default : length, kernels: 0);
            FirstCruising = _slots.Count;
            AddPart([CruiseCode.Slot, .. variables.Except(coded)], Leaky is null ? length : default, kernels: 1);
            foreach (Term symbol in _code.Meanings.Keys)
            {
                _halves[symbol] = _code.Read(symbol);
            }
        }

        RecordSize = _slots.Count;
        _slots.AddRange(Enum.GetValues<EventSlot>().Select(Of));
        FirstDraw = _slots.Count;
        StartingDraws = DrawsIn(system.Variables.Select(variable => variable.Start));
        ResetDraws = DrawsIn(system.Variables.Select(variable => variable.AfterSpike));
        ArrivalDraws = DrawsIn(system.Receptors.SelectMany(receptor => receptor.Assigned.Values));
        int draws = Math.Max(StartingDraws, Math.Max(ResetDraws, ArrivalDraws));
        _slots.AddRange(Enumerable.Range(0, draws).Select(Effect.Draw));
        FirstValue = _slots.Count;
        _slots.AddRange(system.Variables.Select(variable => NeuronSystem.GivenStart(variable.Symbol.Name)));
        Size = FirstValue + system.Sampled.Count + system.Variables.Count;

        bool Follows(NeuronVariable variable) =>
            !variable.IsHeld && LinearForm.Of(variable.Derivative, variables) is { IsFixed: true };
    }

    /// <summary>How far, in ms, the state lies after the whole picosecond of the last update.</summary>
    public static Term Lead { get; } = Term.Variable("the lead");

    /// <summary>The length of the step that was planned, in ms. Negative where it ends on the threshold.</summary>
    public static Term Reach { get; } = Term.Variable("the reach");

    /// <summary>
    /// How many more steps it has lately taken than equations of any use would need. Negative at rest.
    /// </summary>
    public static Term Strain { get; } = Term.Variable("the strain");

    /// <summary>What is left of the refractory period, in ms.</summary>
    public static Term Hold { get; } = Term.Variable("the hold");

    /// <summary>1 from a spike until the threshold's condition is false again.</summary>
    public static Term IsSpent { get; } = Term.Variable("is spent");

    /// <summary>The time of the event in ms.</summary>
    public static Term Now => Of(EventSlot.Now) / Duration.PicosecondsPerMillisecond;

    public IReadOnlyList<Term> Integrated { get; }

    /// <summary>Those whose series is stored. That of another follows from these by a few sums.</summary>
    public IReadOnlyList<Term> WithSeries { get; }

    /// <summary>The highest power of time in a series.</summary>
    public int Order { get; }

    public bool Cruises => _code is not null;

    /// <summary>Null unless neurons cruise by such steps.</summary>
    public LeakyStep? Leaky { get; }

    /// <summary>The slot of the <see cref="CruiseCode"/>. A neuron that cruises uses none before it.</summary>
    public int FirstCruising { get; }

    /// <summary>A multiple of four. The last number is the kernel's own.</summary>
    public int RecordSize { get; }

    public int FirstDraw { get; }

    public int StartingDraws { get; }

    public int ResetDraws { get; }

    public int ArrivalDraws { get; }

    /// <summary>Where the starting values go in, and the samples come out.</summary>
    public int FirstValue { get; }

    public int Size { get; }

    public int this[EventSlot slot] => RecordSize + (int)slot;

    public static Term Of(EventSlot slot) =>
        slot == EventSlot.Weight ? NeuronSystem.Weight : Term.Variable($"the {slot}");

    public static Term Coefficient(Term symbol, int order) =>
        order == 0 ? symbol : Term.Variable(string.Create(CultureInfo.InvariantCulture, $"{symbol.Name} {order}"));

    /// <summary>Negative where the symbol has no slot of its own.</summary>
    public int SlotOf(Term symbol) => _slots.IndexOf(symbol);

    /// <summary>A value in a neuron's record, read slowly; zero where this model does without it.</summary>
    public double ValueOf(Term symbol, double[] record) =>
        _halves.GetValueOrDefault(symbol, Read(symbol)).Evaluate(name => record[SlotOf(Term.Variable(name))]);

    /// <summary>1 unless the neuron is refractory.</summary>
    public Term IsFree => Term.IfLess(Term.Zero, Read(Hold), Term.Zero, Term.One);

    /// <summary>What a slot holds; zero where this model does without it.</summary>
    public Term Read(Term symbol) => (symbol == Hold ? _hasHold : _slots.Contains(symbol)) ? symbol : Term.Zero;

    /// <summary>
    /// A routine that gives these symbols new values. That of <see cref="CruiseCode.Slot"/> is whether to cruise.
    /// </summary>
    public Routine Compile(Dictionary<Term, Term> results)
    {
        if (_code is not null)
        {
            Term cruises = results.GetValueOrDefault(CruiseCode.Slot, Term.Zero);
            results = new(results);
            foreach (Term symbol in _code.Meanings.Keys)
            {
                results.TryAdd(symbol, Read(symbol));
            }

            results[CruiseCode.Slot] = Term.If(cruises, _code.Of(results), CruiseCode.Off);
        }

        return Compile(Outputs(results), _halves);
    }

    /// <summary>The same for neurons that are known to cruise.</summary>
    public Routine CompileCruise(Dictionary<Term, Term> results)
    {
        if (results.ContainsKey(Hold))
        {
            results = new(results) { [CruiseCode.Slot] = _code!.Of(results) };
        }

        return Compile(
            Outputs(results).Select((output, slot) => slot < FirstCruising ? null : output),
            _halves.ToDictionary(read => read.Key, read => _code!.Meanings.GetValueOrDefault(read.Key, read.Value)));
    }

    /// <summary>A routine that writes these from <see cref="FirstValue"/> on.</summary>
    public Routine CompileValues(IEnumerable<Term> values) => Compile([.. new Term?[FirstValue], .. values], _halves);

    private static int DrawsIn(IEnumerable<Term> terms)
    {
        HashSet<Term> used = [.. Term.PartsOf(terms).Where(Effect.IsDraw)];
        int count = 0;
        while (used.Count > 0)
        {
            used.Remove(Effect.Draw(count++));
        }

        return count;
    }

    /// <summary>Adds slots, each integrated variable's series, and some slots that the kernel fills.</summary>
    private void AddPart(Term[] slots, SeriesLength length, int kernels)
    {
        // Records move in fours. Room that is left over adds precision.
        int end = _slots.Count + (slots.Length + WithSeries.Count * length.Slots + kernels + 3) / 4 * 4;
        _slots.AddRange(slots);
        int inFull = Math.Min(Order, 2 * ((end - kernels - _slots.Count) / Math.Max(1, WithSeries.Count)) - Order);
        foreach (Term symbol in length.Order > 0 ? WithSeries : [])
        {
            for (int order = 1; order <= Order; order += order <= inFull ? 1 : 2)
            {
                Term coefficient = Coefficient(symbol, order);
                _slots.Add(order <= inFull ? coefficient : Pair(coefficient, Coefficient(symbol, order + 1)));
            }
        }

        _slots.AddRange(new Term?[end - _slots.Count]);
    }

    private IEnumerable<Term?> Outputs(Dictionary<Term, Term> results) => _slots.Select(slot =>
        slot is null ? null
        : !_pairs.TryGetValue(slot, out Term[]? pair) ? results.GetValueOrDefault(slot)
        : pair.Any(results.ContainsKey)
            ? Term.Halves(results.GetValueOrDefault(pair[0], pair[0]), results.GetValueOrDefault(pair[1], pair[1]))
        : null);

    private Routine Compile(IEnumerable<Term?> outputs, Dictionary<Term, Term> reads)
    {
        Term?[] written = [.. outputs];
        var unpacked = new Queue<Term>(Term.Replace([.. written.OfType<Term>()], reads));
        return Routine.For(_slots, written.Select(output => output is null ? null : unpacked.Dequeue()));
    }

    private Term Pair(params Term[] both)
    {
        Term slot = Term.Variable($"{both[0]} and {both[1]}");
        _pairs[slot] = both;
        _halves[both[0]] = Term.Half(slot, 0);
        _halves[both[1]] = Term.Half(slot, 1);
        return slot;
    }
}
