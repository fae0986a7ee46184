using System.Collections.Concurrent;
using SpikeTimer.Neurons;

namespace SpikeTimer.Equations;

/// <summary>
/// The routines that take a typed neuron from one event to the next. At each event, <see cref="Move"/> runs, then
/// <see cref="Reset"/> if it fires, and then <see cref="Plan"/>. None has a branch, so eight neurons can share a call.
/// </summary>
/// <remarks>
/// A planned step is always taken whole and exactly, and the neuron keeps the fraction of a picosecond by which its
/// state then leads the kernel. So rounding does not add up, and steps far shorter than a picosecond are ordinary
/// steps with a wait of zero.
/// </remarks>
internal sealed class StepProgram
{
    /// <summary>Equations that keep needing more steps than this in a ms are given up.</summary>
    public const double MostStepsInMillisecond = 2e4;

    // Lets 150 jumps of 0.1 mV reach 15 mV, as they do on paper.
    private const double JumpSlack = 1e-11;

    private static readonly ConcurrentDictionary<Term, StepProgram> Written = [];

    private readonly StepMotion _motion;
    private readonly Lazy<RunProgram> _runs;

    private StepProgram(NeuronSystem system, SeriesLength length)
    {
        System = system;
        var closed = new ClosedForms(system);
        Layout = new StepLayout(system, closed, length);
        var planner = new StepPlanner(system, Layout, closed);
        StepPlanner? cruiser = Layout.Cruises ? new StepPlanner(system, Layout, closed, isMoving: true) : null;
        Dictionary<Term, Term> plan = planner.Plan(cruiser);
        _motion = new StepMotion(system, Layout, closed, planner, plan);
        _runs = new(() => new RunProgram(this));
        Begin = Layout.Compile(system.Variables.ToDictionary(variable => variable.Symbol, variable => variable.Start));
        Move = Layout.Compile(WriteMove(isEarlyArrival: false));
        MoveEarly = Layout.Compile(WriteMove(isEarlyArrival: true));
        Reset = Layout.Compile(WriteReset());
        Plan = Layout.Compile(plan);
        Cruise = cruiser is null ? [] : [.. WriteCruise(cruiser.PlanCruise()).Select(Layout.CompileCruise)];
        Term elapsed = Term.Min(Term.Abs(StepLayout.Reach), Term.Max(Term.Zero, Elapsed - StepLayout.Lead));
        Dictionary<Term, Term> then = _motion.After(elapsed, IsMoving);
        then[EquationSystem.Time] = StepLayout.Now;
        Sample = Layout.CompileValues(Term.Replace(system.Sampled, then));
    }

    public NeuronSystem System { get; }

    public StepLayout Layout { get; }

    /// <summary>Sets the variables at the start of a trial.</summary>
    public Routine Begin { get; }

    /// <summary>Moves the variables to the event, applies its arrival and tests the threshold.</summary>
    public Routine Move { get; }

    /// <summary>
    /// The same for an arrival within the planned step. It does not read the step's length, so the processor can
    /// start on it before that has been worked out.
    /// </summary>
    public Routine MoveEarly { get; }

    /// <summary>Resets the neurons that fire, and leaves the others as they are.</summary>
    public Routine Reset { get; }

    /// <summary>See <see cref="StepPlanner"/>.</summary>
    public Routine Plan { get; }

    /// <summary>
    /// These do the move and the plan of a neuron that cruises, and give the same bits for far less work. There are
    /// none where the layout does not provide for that.
    /// </summary>
    public Routine[] Cruise { get; }

    /// <summary>Writes all that can be sampled, some time after the last update.</summary>
    public Routine Sample { get; }

    /// <summary>The same steps for many arrivals at one neuron.</summary>
    public RunProgram Runs => _runs.Value;

    private static Term Elapsed => 1.0 / Duration.PicosecondsPerMillisecond * StepLayout.Of(EventSlot.Elapsed);

    private static Term IsMoving => Term.IfLess(StepLayout.Strain, Term.Zero, Term.Zero, Term.One);

    /// <summary>The same system gives the same program, whatever the values of its parameters.</summary>
    public static StepProgram For(NeuronSystem system, SeriesLength length)
    {
        // Equal terms are one object, so a chain of them all is a key.
        Term key = system.Identity.Aggregate(
            Term.Variable(length.ToString()),
            (chain, term) => Term.Function("^", chain, term));
        return Written.GetOrAdd(key, _ => new StepProgram(system, length));
    }

    /// <summary>Compiles now what the first events would have to.</summary>
    public void Prepare(bool inBatches)
    {
        Begin.Prepare(vector: false);
        Plan.Prepare(vector: false);
        Reset.Prepare(vector: inBatches);
        if (inBatches)
        {
            Move.PrepareBatches();
            Plan.PrepareBatches();
            Array.ForEach(Cruise, routine => routine.PrepareBatches());
        }
        else
        {
            Move.Prepare(vector: false);
            MoveEarly.Prepare(vector: false);
        }
    }

    private Term IsFree(Term hold) =>
        System.Refractory == Term.Zero ? Term.One : Term.IfLess(Term.Zero, hold, Term.Zero, Term.One);

    /// <summary>The variables, the time and the hold after a step, and after the arrival at its end.</summary>
    private Dictionary<Term, Term> AfterEvent(Term step, Term time, Term isMoving)
    {
        // A cruise ends the hold on the nearest picosecond.
        Term left = Layout.Read(StepLayout.Hold) - step;
        Term hold = Layout.Cruises ? Term.IfLess(left, 7.5e-10, Term.Zero, left) : Term.Max(Term.Zero, left);
        Dictionary<Term, Term> moved = _motion.After(step, isMoving);
        moved[EquationSystem.Time] = time;
        var results = new Dictionary<Term, Term>(moved) { [StepLayout.Hold] = hold };
        foreach (ReceptorEffect effect in System.Receptors)
        {
            foreach (NeuronVariable variable in System.Variables.Where(one => effect.Assigned.ContainsKey(one.Symbol)))
            {
                Term after = effect.Assigned[variable.Symbol].Replace(moved);
                after = variable.IsHeld ? Term.If(IsFree(hold), after, moved[variable.Symbol]) : after;
                results[variable.Symbol] =
                    Term.IfEqual(StepLayout.Of(EventSlot.Receptor), effect.Number, after, results[variable.Symbol]);
            }
        }

        return results;
    }

    private Dictionary<Term, Term>[] WriteCruise(Dictionary<Term, Term> plan)
    {
        // The absolute value keeps the step from being fused into other products, as it is not in the full move.
        Dictionary<Term, Term> moved = AfterEvent(Term.Abs(Elapsed), StepLayout.Now, isMoving: Term.One);

        // Without a series, both fit the registers at once.
        return Layout.Leaky is null
            ? [moved, plan]
            : [new([.. moved, .. plan.Keys.Zip(Term.Replace([.. plan.Values], moved), KeyValuePair.Create)])];
    }

    private Dictionary<Term, Term> WriteMove(bool isEarlyArrival)
    {
        Term picoseconds = StepLayout.Of(EventSlot.Elapsed);
        Term receptor = StepLayout.Of(EventSlot.Receptor);
        Term reach = Term.Abs(StepLayout.Reach);
        Term hasArrival = isEarlyArrival ? Term.One : Term.IfEqual(receptor, Receptors.None, Term.Zero, Term.One);
        Term isTie = isEarlyArrival ? Term.Zero : Term.IfEqual(picoseconds, Term.Zero, hasArrival, Term.Zero);
        Term isDue = isEarlyArrival ? Term.Zero
            : Term.IfLess(picoseconds, StepPlanner.WaitFor(StepLayout.Lead, reach), Term.Zero, Term.One);
        Term step = Term.If(isTie, Term.Zero, Term.If(isDue, reach, Elapsed - StepLayout.Lead));
        Term lead = Term.If(isTie, StepLayout.Lead, Term.If(isDue, StepLayout.Lead + reach - Elapsed, Term.Zero));
        Dictionary<Term, Term> results = AfterEvent(step, StepLayout.Now + lead, IsMoving);
        Term isFree = IsFree(results[StepLayout.Hold]);

        // A tie among arrivals is no crossing, so only the last of an instant can make a neuron ready or fire it.
        Term hasMore = StepLayout.Of(EventSlot.HasMore);
        Term margin = System.Margin.Replace(results);
        Term isSpent = Layout.Read(StepLayout.IsSpent);
        isSpent = Term.If(hasMore, isSpent, Term.IfLess(margin, -StepPlanner.Hysteresis, Term.Zero, isSpent));
        bool takesEquality = System.Condition.Kind == TermKind.IfLess && System.Condition[2] == Term.Zero;
        Term isOver = Term.If(
            hasArrival,
            takesEquality ? Term.IfLess(-JumpSlack, margin, Term.One, Term.Zero) : Term.Zero,
            Term.IfLess(StepLayout.Reach, Term.Zero, isDue, Term.Zero));
        isOver = Term.If(System.Condition.Replace(results), Term.One, isOver);

        // A variable with no value must stop the run, and not be reset away by a spike.
        Term tested = System.Variables.Where(variable => System.Condition.Uses(variable.Symbol))
            .Aggregate(Term.Zero, (sum, variable) => sum + Term.Abs(results[variable.Symbol]));
        isOver = Term.IfEqual(tested, tested, isOver, Term.Zero);
        results[StepLayout.Of(EventSlot.Fires)] =
            Term.IfEqual(hasMore + isSpent, Term.Zero, isFree * isOver, Term.Zero);
        results[StepLayout.IsSpent] = isSpent;
        results[StepLayout.Lead] = lead;
        results[StepLayout.Strain] =
            Term.Max(Term.Zero,
                Term.If(hasArrival, StepLayout.Strain, StepLayout.Strain + 1) - MostStepsInMillisecond * step);
        return results;
    }

    private Dictionary<Term, Term> WriteReset()
    {
        Dictionary<Term, Term> after =
            System.Variables.ToDictionary(variable => variable.Symbol, AfterSpike);
        after[StepLayout.Hold] = Term.Max(Term.Zero, System.Refractory);
        after[StepLayout.IsSpent] = Term.One;
        Term now = StepLayout.Now + StepLayout.Lead;
        return after.ToDictionary(
            slot => slot.Key,
            slot => Term.If(StepLayout.Of(EventSlot.Fires), slot.Value.Replace(EquationSystem.Time, now), slot.Key));

        // A refractory period that is not a number spoils the state, so that the run stops and does not ignore it.
        Term AfterSpike(NeuronVariable variable) => System.Refractory.IsFixed ? variable.AfterSpike
            : Term.IfLess(double.NegativeInfinity, System.Refractory, variable.AfterSpike, System.Refractory);
    }
}
