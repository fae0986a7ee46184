using System.Runtime.CompilerServices;
using SpikeTimer.Neurons;
using SpikeTimer.Randomness;

namespace SpikeTimer.Equations;

/// <summary>
/// Runs a <see cref="StepProgram"/> for one neuron at a time. The kernel's vector code gives the same bits.
/// </summary>
[SkipLocalsInit]
internal sealed class TypedDynamics : NeuronDynamics
{
    private readonly PopulationValues _values;
    private readonly Func<string, NeuronValues> _parameters;
    private readonly NeuronValues?[] _starts;
    private readonly int _reachSlot;
    private readonly ConstantTable _startConstants;
    private readonly Lazy<ConstantTable> _sampleConstants;

    public TypedDynamics(StepProgram program, PopulationValues values, Func<string, NeuronValues> parameters)
    {
        Program = program;
        Layout = program.Layout;
        _values = values;
        _parameters = parameters;
        _reachSlot = Layout.SlotOf(StepLayout.Reach);
        _starts = [.. program.System.Variables.Select(
            variable => values.Find(NeuronSystem.GivenStart(variable.Symbol.Name).Name))];
        EarlyOffset = program.Move.Constants.Count;
        ResetOffset = EarlyOffset + program.MoveEarly.Constants.Count;
        PlanOffset = ResetOffset + program.Reset.Constants.Count;
        Constants = TableOf(
            [.. program.Move.Constants, .. program.MoveEarly.Constants, .. program.Reset.Constants,
                .. program.Plan.Constants]);
        _startConstants = TableOf(program.Begin.Constants);
        _sampleConstants = new(() => TableOf(program.Sample.Constants));
    }

    public StepProgram Program { get; }

    public StepLayout Layout { get; }

    /// <summary>Those of the program's two moves, then of its reset, then of its plan.</summary>
    public ConstantTable Constants { get; }

    public int EarlyOffset { get; }

    public int ResetOffset { get; }

    public int PlanOffset { get; }

    public override int StateSize => Layout.RecordSize - 1;

    public override bool StartsAlike =>
        Layout.StartingDraws == 0 && !_starts.Any(start => start is { ChangesWithTrial: true });

    internal override bool NamesReceptors => true;

    /// <summary>
    /// The address of the random numbers of a neuron's reset. Those of its arrivals are its children.
    /// </summary>
    public static RandomKey KeyOf(RandomKey keyInTrial, int neuron, long now) => keyInTrial.Child(neuron).Child(now);

    public ConstantTable TableOf(IReadOnlyList<Term> constants) => new(constants, _parameters, _values.Size);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Duration Start(Span<double> state, in NeuronContext context)
    {
        Span<double> slots = stackalloc double[Layout.Size];
        Span<double> room = stackalloc double[Math.Max(Constants.Shared.Length, _startConstants.Shared.Length)];
        slots.Clear();
        for (int variable = 0; variable < _starts.Length; variable++)
        {
            slots[Layout.FirstValue + variable] = _starts[variable]?.InTrial(context) ?? 0;
        }

        Draw(slots, Layout.StartingDraws, KeyOf(context.TrialKey, context.Neuron, now: -1));
        Program.Begin.Run(slots, _startConstants.Of(context.Neuron, room));
        long wait = Plan(slots, Constants.Of(context.Neuron, room), context);
        slots[..state.Length].CopyTo(state);
        return Duration.FromPicoseconds(wait);
    }

    public override NeuronUpdate Update(
        Span<double> state, Duration elapsed, SynapticInput input, in NeuronContext context) =>
        throw new NotSupportedException("Equations need to know the receptor of each arrival.");

    public override double Sample(ReadOnlySpan<double> state, Duration elapsed, int variable, in NeuronContext context)
    {
        ConstantTable constants = _sampleConstants.Value;
        Span<double> slots = stackalloc double[Layout.Size];
        Span<double> room = stackalloc double[constants.Shared.Length];
        Load(state, slots, elapsed, context);
        Program.Sample.Run(slots, constants.Of(context.Neuron, room));
        return slots[Layout.FirstValue + variable];
    }

    /// <summary>The error for a neuron whose plan has failed.</summary>
    public LimitException Failure(double[] record, int neuron, long now)
    {
        string when = FormattableString.Invariant($"of neuron {neuron} at {now / 1e9:G10} ms");
        for (int order = 0; order <= Layout.Order; order++)
        {
            foreach (Term symbol in Program.System.Variables.Select(variable => variable.Symbol))
            {
                double value = Layout.ValueOf(StepLayout.Coefficient(symbol, order), record);
                if (!(Math.Abs(value) < 1e290))
                {
                    bool isNumber = order > 1 || !double.IsNaN(value);
                    return _values.Stop(
                        $"'{symbol.Name}' {when} {(isNumber ? "turns infinite" : "is not a number")}.",
                        isNumber
                            ? "Check the signs in its equation, and that a threshold and reset catch any upswing."
                            : "Look for 0 / 0 (exprel avoids it), and for a root or logarithm of a negative number.");
                }
            }
        }

        if (Layout.ValueOf(StepLayout.Strain, record) < StepPlanner.MostStrain)
        {
            return _values.Stop(
                $"'threshold' {when} is not a number.", "Look for a root or logarithm of zero or a negative number.");
        }

        return _values.Stop(
            $"'{Fastest(record)}' {when} changes too fast to follow: it needs over "
            + FormattableString.Invariant($"{StepProgram.MostStepsInMillisecond:N0} steps in a ms."),
            "Write a variable with so short a time constant as a definition, smooth a switch that chatters, "
            + "or loosen run.accuracy.");
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override NeuronUpdate Update(
        Span<double> state, Duration elapsed, ReadOnlySpan<ReceptorInput> inputs, in NeuronContext context)
    {
        StepLayout layout = Layout;
        Span<double> slots = stackalloc double[layout.Size];
        ReadOnlySpan<double> constants = Constants.RowWidth == 0
            ? Constants.Shared
            : Constants.Of(context.Neuron, stackalloc double[Constants.Shared.Length]);
        RandomKey key = layout.ArrivalDraws + layout.ResetDraws == 0
            ? default
            : KeyOf(context.TrialKey, context.Neuron, context.Now.Picoseconds);
        Load(state, slots, elapsed, context);
        bool fired = false;
        long wait = 0;
        for (int next = 0; wait == 0; next++)
        {
            ReceptorInput input = next < inputs.Length ? inputs[next] : new(Receptors.None, 0);
            bool hasMore = next + 1 < inputs.Length;
            slots[layout[EventSlot.Receptor]] = input.Receptor;
            slots[layout[EventSlot.Weight]] = input.Weight;
            slots[layout[EventSlot.HasMore]] = hasMore ? 1 : 0;
            if (layout.ArrivalDraws > 0)
            {
                Draw(slots, layout.ArrivalDraws, key.Child(next));
            }

            if (next == 0 && inputs.Length > 0 && IsWithinStep(slots, elapsed.Picoseconds))
            {
                Program.MoveEarly.Run(slots, constants[EarlyOffset..]);
            }
            else
            {
                Program.Move.Run(slots, constants);
            }

            slots[layout[EventSlot.Elapsed]] = 0;
            if (slots[layout[EventSlot.Fires]] != 0)
            {
                fired = true;
                Draw(slots, layout.ResetDraws, key);
                Program.Reset.Run(slots, constants[ResetOffset..]);
            }

            wait = hasMore ? 0 : Plan(slots, constants, context);
        }

        Copy(slots, state, state.Length);
        return new NeuronUpdate(fired, Duration.FromPicoseconds(wait));
    }

    // A wider load could not take its numbers from stores that are still under way.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Copy(ReadOnlySpan<double> from, Span<double> to, int count)
    {
        for (int at = 0; at < count; at++)
        {
            to[at] = from[at];
        }
    }

    /// <summary>The lead stands before the reach. The margin leaves every doubtful case to the general move.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsWithinStep(ReadOnlySpan<double> slots, long elapsed) =>
        elapsed > 0 && elapsed + 2 < 0.999e9 * (slots[_reachSlot - 1] + Math.Abs(slots[_reachSlot]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Load(ReadOnlySpan<double> state, Span<double> slots, Duration elapsed, in NeuronContext context)
    {
        Copy(state, slots, state.Length);
        slots[Layout[EventSlot.Elapsed]] = elapsed.Picoseconds;
        slots[Layout[EventSlot.Now]] = context.Now.Picoseconds;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Draw(Span<double> slots, int count, RandomKey key)
    {
        for (int draw = 0; draw < count; draw++)
        {
            slots[Layout.FirstDraw + draw] = key.Uniform(draw);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Plan(Span<double> slots, ReadOnlySpan<double> constants, in NeuronContext context)
    {
        Program.Plan.Run(slots, constants[PlanOffset..]);
        double wait = slots[Layout[EventSlot.Wait]];
        return wait >= 0 ? (long)wait : throw Failure([.. slots], context.Neuron, context.Now.Picoseconds);
    }

    private string Fastest(double[] record) => Program.System.Variables
        .MaxBy(variable => Math.Abs(
            Layout.ValueOf(StepLayout.Coefficient(variable.Symbol, Layout.Order), record)) / variable.LeastSize)!
        .Symbol.Name;
}
