namespace SpikeTimer.Equations;

/// <summary>Writes where a neuron's variables are, some way into the step that was planned.</summary>
internal sealed class StepMotion(
    NeuronSystem system, StepLayout layout, ClosedForms closed, StepPlanner planner, Dictionary<Term, Term> plan)
{
    /// <param name="elapsed">The time since the step began.</param>
    /// <param name="isMoving">Zero for a neuron at rest. The constant 1 stands for a neuron that cruises.</param>
    public Dictionary<Term, Term> After(Term elapsed, Term isMoving) => system.Variables.ToDictionary(
        variable => variable.Symbol,
        variable => closed.Has(variable.Symbol)
            ? InClosedForm(variable, elapsed, isMoving)
            : Integrated(variable, elapsed, isMoving));

    private static Term Cruises(Term isMoving) =>
        isMoving == Term.One ? Term.One : Term.IfEqual(StepLayout.Reach, StepBounds.Forever, Term.One, Term.Zero);

    /// <summary>For how long a variable has moved, which is not at all if it is held or at rest.</summary>
    private Term TimeInMotion(NeuronVariable variable, Term elapsed, Term isMoving)
    {
        Term own = variable.IsHeld ? Term.If(layout.IsFree, elapsed, Term.Zero) : elapsed;
        return variable.Symbol == NeuronSystem.Hazard ? own : Term.If(isMoving, own, Term.Zero);
    }

    private Term InClosedForm(NeuronVariable variable, Term elapsed, Term isMoving)
    {
        if (!layout.Cruises)
        {
            return closed.After(variable.Symbol, elapsed, layout.IsFree);
        }

        Term time = TimeInMotion(variable, elapsed, isMoving);
        Term value = layout.Leaky?.Halfway(time) is { } halfway
            ? halfway[variable.Symbol].Replace(halfway)
            : closed.AfterShortTime(variable.Symbol, time, layout.Order + 1);
        return closed.Settled(variable.Symbol, value);
    }

    private Term Integrated(NeuronVariable variable, Term elapsed, Term isMoving)
    {
        Term stepped = Stepped(variable.Symbol, elapsed, isMoving);

        // A series that is not followed may have overflowed, unless the neuron cruises.
        return Cruises(isMoving) == Term.One
            ? Term.If(variable.IsHeld ? layout.IsFree : Term.One, stepped, variable.Symbol)
            : Term.IfLess(TimeInMotion(variable, elapsed, isMoving), 1e-200, variable.Symbol, stepped);
    }

    private Term Stepped(Term symbol, Term elapsed, Term isMoving)
    {
        Term series = Term.Polynomial(
            elapsed, Enumerable.Range(0, layout.Order + 1).Select(order => planner.Stored(symbol, order)));
        if (layout.Leaky is { } leaky)
        {
            return Term.If(Cruises(isMoving), leaky.After(Term.If(isMoving, elapsed, Term.Zero)), series);
        }

        return system.HasAffineSteps ? AffineStep.Of(symbol, series, layout, plan) : series;
    }
}
