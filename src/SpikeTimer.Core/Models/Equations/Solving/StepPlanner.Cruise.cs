using static SpikeTimer.Equations.StepBounds;

namespace SpikeTimer.Equations;

// The plan of a neuron that cruises: it is moving, and its next step is long and stays below threshold. Such a step
// ends on a whole picosecond and needs none of the neuron's clocks but its hold.
internal sealed partial class StepPlanner
{
    // In ms.
    private const double ShortestCruise = 1e-3;

    /// <summary>Where neurons cruise, closed forms are summed as series, which hold only so long.</summary>
    private Term ShortTime => _layout.Leaky is null
        ? _closed.ShortTime(_layout.Order + 1, 0.01 * Tolerance)
        : 2 * _closed.ShortTime(LeakyStep.OrderOfHalves, 0.01 * Tolerance);

    private Term CruiseWait => field ??= WriteCruiseWait();

    /// <summary>The series, and the wait of a neuron that cruises. The wait of any other is negative.</summary>
    public Dictionary<Term, Term> PlanCruise()
    {
        Dictionary<Term, Term> results = _layout.Leaky is null ? Coefficients() : [];
        results[StepLayout.Of(EventSlot.Wait)] = CruiseWait;
        return AtTime(results, StepLayout.Now);
    }

    /// <summary>Lets a full plan cruise where it can.</summary>
    private void PreferCruise(Dictionary<Term, Term> results, Term wait)
    {
        // Cruising forgets the strain, so a neuron must first have worked that off.
        Term busy = StepLayout.Of(EventSlot.HasMore) + _layout.Read(StepLayout.IsSpent) + StepLayout.Strain;
        Term cruises = Term.IfLess(Term.Zero, Term.IfLess(busy, 1, wait, -1), Term.One, Term.Zero);
        results[StepLayout.Of(EventSlot.Wait)] = Term.If(cruises, wait, results[StepLayout.Of(EventSlot.Wait)]);
        results[StepLayout.Reach] = Term.If(cruises, Forever, results[StepLayout.Reach]);
        results[StepLayout.Strain] = Term.If(cruises, Term.Zero, results[StepLayout.Strain]);
        results[StepLayout.Lead] = Term.If(cruises, Term.Zero, StepLayout.Lead);
        results[CruiseCode.Slot] = cruises;
    }

    private Term WriteCruiseWait()
    {
        Term reach = _layout.Leaky is { } leaky ? ReachOf(leaky) : ReachOfSeries();

        // Leaky steps that have become short are closing in on the threshold.
        Term shortest = _layout.Leaky is null ? ShortestCruise : Term.Min(0.06, ShortTime / 32);
        return Term.IfLess(shortest, reach, Duration.PicosecondsPerMillisecond * reach, -1);
    }

    /// <summary>A step that ends with the hold is rounded to the nearest picosecond, and any other down.</summary>
    private Term WhileHeld(Term step) => Term.Min(step, _layout.Read(StepLayout.Hold) + 5e-10);

    private Term ReachOf(LeakyStep leaky)
    {
        (Term reach, Term size) = leaky.Longest(Tolerance, ShortTime);
        reach = Term.If(_isFree, reach, WhileHeld(ShortTime));
        return Term.IfLess(1e-9, size, Term.IfLess(size, 1e100, reach, Term.Zero), Term.Zero);
    }

    private Term ReachOfSeries()
    {
        Term step = Step();
        Term[] margin = _series.Of(_margin, _layout.Order);
        Term gap = -margin[0];
        Term slope = Term.Max(1e-100, Term.Max(Term.Zero, Bend(margin, step)) * step + margin[1]);
        Term crossing = RoughShare * Term.RoughRoot(gap, slope, 1);

        // A straight line closes in on a crossing only slowly, so the last steps are left to the full plan.
        Term ofFree = Term.IfLess(step, 8 * crossing, Term.Min(step, crossing), Term.Zero);
        Term reach = Term.If(_isFree, Term.IfLess(1e-6, gap, ofFree, Term.Zero), WhileHeld(step));

        NeuronVariable first = _variables[_layout.Integrated[0]];
        reach = Term.IfLess(RestingSpeed * SizeOf(first), Term.Abs(_series[first.Derivative, 0]), reach, Term.Zero);
        Term all = _variables.Keys.Concat(_layout.Integrated.Select(symbol => _series[symbol, _layout.Order]))
            .Concat(_layout.Integrated.Select(symbol => SizeIfDoubtful(_variables[symbol].Derivative)))
            .Aggregate(SizeIfDoubtful(_margin), (sum, value) => sum + value);
        return Term.IfLess(Term.Abs(all), 1e100, reach, Term.Zero);
    }
}
