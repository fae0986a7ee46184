namespace SpikeTimer.Equations;

/// <summary>
/// One slot that tells whether a neuron cruises and, if so, stands for its hold. It also stands for a variable whose
/// value is known while there is a hold, as the voltage's usually is. Many records then fit half a cache line, or one.
/// </summary>
internal sealed class CruiseCode
{
    /// <summary>The code of a neuron that does not cruise, which keeps those numbers in slots of their own.</summary>
    public const double Off = -1e300;

    // Scaled by this power of two, a hold is larger than any variable of a neuron that cruises, and keeps its bits.
    private static readonly double HoldScale = Math.ScaleB(1, 700);

    private readonly bool _hasHold;
    private readonly NeuronVariable? _shared;

    public CruiseCode(NeuronSystem system, IReadOnlyList<Term> integrated)
    {
        _hasHold = system.Refractory != Term.Zero;
        _shared = system.Variables.FirstOrDefault(variable => integrated.Contains(variable.Symbol)
            && (!_hasHold || (variable.IsHeld && variable.AfterSpike.IsFixed)));
        Term isHeld = _hasHold ? Term.IfLess(1e150, Slot, Term.One, Term.Zero) : Term.Zero;
        Meanings = _shared is null ? new() { [StepLayout.Hold] = Slot } : new()
        {
            [StepLayout.Hold] = Term.If(isHeld, 1 / HoldScale * Slot, Term.Zero),
            [_shared.Symbol] = Term.If(isHeld, _shared.AfterSpike, Slot),
        };
    }

    public static Term Slot { get; } = Term.Variable("the code");

    /// <summary>What the code stands for, as a neuron that cruises reads it.</summary>
    public Dictionary<Term, Term> Meanings { get; }

    /// <summary>The same as any neuron reads it.</summary>
    public Term Read(Term symbol) => Term.IfEqual(Slot, Off, symbol, Meanings[symbol]);

    /// <summary>The code of a neuron that cruises, from the new values of what it stands for.</summary>
    public Term Of(Dictionary<Term, Term> values)
    {
        Term hold = _hasHold ? values[StepLayout.Hold] : Term.Zero;
        return _shared is null ? hold : Term.IfLess(Term.Zero, hold, HoldScale * hold, values[_shared.Symbol]);
    }
}
