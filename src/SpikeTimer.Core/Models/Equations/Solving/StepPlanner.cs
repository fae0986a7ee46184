using static SpikeTimer.Equations.StepBounds;

namespace SpikeTimer.Equations;

/// <summary>
/// Writes the routine that looks ahead from a neuron's state: it finds the Taylor series of the variables, and how
/// far they can be followed with no error over the tolerance, no jump in the equations and no crossing.
/// </summary>
internal sealed partial class StepPlanner
{
    /// <summary>The threshold's condition counts as false again this far below it.</summary>
    public const double Hysteresis = 1e-9;

    /// <summary>More <see cref="StepLayout.Strain"/> than this stops the run.</summary>
    public const double MostStrain = 2e5;

    // A variable is at rest where it changes by less than this share of its size in a ms.
    private const double RestingSpeed = 1e-12;

    private readonly NeuronSystem _system;
    private readonly StepLayout _layout;
    private readonly Dictionary<Term, NeuronVariable> _variables;
    private readonly Series _series;
    private readonly Series _stored;
    private readonly Term _margin;
    private readonly Term _isFree;
    private readonly Term _isMoving;
    private readonly ClosedForms _closed;

    // Whether nothing reads the integrated series while the neuron is refractory, so that they need not stand still.
    private readonly bool _ignoresHeldSeries;

    public StepPlanner(NeuronSystem system, StepLayout layout, ClosedForms closed, bool isMoving = false)
    {
        var simplifier = new Simplifier();
        _system = system;
        _layout = layout;
        _variables = system.Variables.ToDictionary(
            variable => variable.Symbol,
            variable => variable with { Derivative = simplifier.Derivative(variable.Derivative, variable.Symbol) });
        _closed = closed;
        _margin = system.Margin;
        _ignoresHeldSeries = layout.Integrated.All(symbol => _variables[symbol].IsHeld)
            && !system.FiresOncePerCrossing
            && !ChangingParts().Exists(part => IsSwitch(part) && layout.Integrated.Any(part.Uses));
        _series = new Series((symbol, order) => CoefficientOf(symbol, order, _series!));
        _stored = new Series((symbol, order) => layout.WithSeries.Contains(symbol)
            ? StepLayout.Coefficient(symbol, order)
            : CoefficientOf(symbol, order, _stored!));
        _isFree = layout.IsFree;
        _isMoving = isMoving ? Term.One : IsMoving();
    }

    /// <summary>The error allowed in one step, as a share of a variable's size.</summary>
    public static Term Tolerance { get; } = Term.Parameter("the tolerance");

    /// <summary>How far, in ms, a step may run on past a jump that depends on the state.</summary>
    public static Term Overshoot { get; } = Term.Parameter("the overshoot");

    /// <summary>The whole picoseconds from the last update to the end of a step.</summary>
    public static Term WaitFor(Term lead, Term reach) =>
        Term.Floor(Duration.PicosecondsPerMillisecond * (lead + reach) + 0.5);

    /// <summary>A coefficient of the series that was planned, as a move finds it in the record.</summary>
    public Term Stored(Term symbol, int order) => _stored[symbol, order];

    /// <summary>The new value of each slot.</summary>
    /// <param name="cruiser">The planner of a neuron that is known to move, if the layout lets neurons cruise.</param>
    public Dictionary<Term, Term> Plan(StepPlanner? cruiser)
    {
        Dictionary<Term, Term> results = Coefficients();
        Term step = Step();
        Term isSpent = _layout.Read(StepLayout.IsSpent);
        Term[] margin = _series.Of(_margin, _layout.Order);
        Term[] watched = [.. margin.Select((c, k) => Term.If(isSpent, k == 0 ? -2 * Hysteresis - c : -c, c))];
        Term ahead = UnlessAtRest(_margin, BelowZero(watched, step));

        // On the upswing of a blow-up, the series overflows before the threshold is reached.
        Term isThere = Term.IfLess(Term.Zero, 1e-12 * Term.Max(Term.Zero, margin[1]) + margin[0], 1, _system.Condition);
        Term crossing = Term.If(isSpent, Forever, Term.If(_isFree, Term.If(isThere, Term.Zero, ahead), Forever));
        Term limit = Shortest(
            step,
            Term.If(_isFree, Forever, _layout.Read(StepLayout.Hold)),
            Term.If(isSpent, ahead + Overshoot, Forever));

        // The bound closes in on a crossing as Newton's method does, so a tiny step is the last one. A neuron that
        // is not reset must end within the hysteresis, or it would be ready to fire again on the same crossing.
        Term reach = Term.IfLess(crossing, limit, crossing, limit);
        Term tiny = _layout.Cruises && !_system.FiresOncePerCrossing ? 5 * Term.Sqrt(Tolerance) : 1e-6;
        results[StepLayout.Reach] = Term.IfLess(crossing, tiny * Term.Min(limit, 10), -1e-300 - reach, reach);
        Term wait = Term.Min(
            (double)Duration.NeverPicoseconds,
            Term.Max(StepLayout.Of(EventSlot.Fires), WaitFor(StepLayout.Lead, reach)));
        Term size = _variables.Keys.Select(Term.Abs).Aggregate(Term.Zero, (sum, value) => sum + value);
        Term lastTerms = _layout.Integrated.Select(symbol => Term.Abs(_series[symbol, _layout.Order]))
            .Aggregate(Term.Zero, (sum, value) => sum + value);

        // What is not a number compares as false, which would pass for a neuron that never fires. Of conditions that
        // are joined, one may guard the other.
        size += _margin.Kind is TermKind.Min or TermKind.Max ? Term.Zero : SizeIfDoubtful(_margin);
        lastTerms = _layout.Integrated
            .Aggregate(lastTerms, (sum, symbol) => sum + SizeIfDoubtful(_variables[symbol].Derivative));
        wait = Term.IfLess(size + Term.IfEqual(crossing, Term.Zero, Term.Zero, lastTerms), 1e300, wait, -1);
        results[StepLayout.Of(EventSlot.Wait)] = Term.IfLess(StepLayout.Strain, MostStrain, wait, -1);
        results[StepLayout.Strain] = Term.If(_isMoving, StepLayout.Strain, -1);
        if (cruiser is not null)
        {
            PreferCruise(results, cruiser.CruiseWait);
        }

        return AtTime(results, StepLayout.Now + StepLayout.Lead);
    }

    private static Dictionary<Term, Term> AtTime(Dictionary<Term, Term> results, Term time) => results.Keys
        .Zip(Term.Replace([.. results.Values], new Dictionary<Term, Term> { [EquationSystem.Time] = time }))
        .ToDictionary();

    private static Term SizeOf(NeuronVariable variable) => Term.Abs(variable.Symbol) + variable.LeastSize;

    private Dictionary<Term, Term> Coefficients() => Enumerable.Range(1, _layout.Order)
        .SelectMany(order => _layout.Integrated
            .Select(symbol => (StepLayout.Coefficient(symbol, order), _series[symbol, order])))
        .ToDictionary();

    /// <summary>The size of a term with a root, a logarithm or the like, which may have no value; else zero.</summary>
    private Term SizeIfDoubtful(Term term) =>
        Term.PartsOf([term]).Exists(part => part is { IsFixed: false, Kind: TermKind.Sqrt or TermKind.Function })
            ? Term.Abs(_series[term, 0])
            : Term.Zero;

    private List<Term> ChangingParts() => Term
        .PartsOf([.. _variables.Values.Select(variable => variable.Derivative), _margin], part => !part.IsFixed)
        .FindAll(part => !part.IsFixed);

    /// <summary>The longest step that is accurate and passes no jump.</summary>
    private Term Step()
    {
        List<Term> parts = ChangingParts();

        // The terms of a short series that fall evenly to the tolerance differ by more than its order.
        Term? lastButOne =
            _layout.Cruises ? Term.Max(_layout.Order, Term.Power(Tolerance, -1.0 / _layout.Order)) : null;
        Term ofState = Shortest(_layout.Integrated.Select(symbol => UnlessAtRest(
            symbol, Accurate(_series.Of(symbol, _layout.Order), SizeOf(_variables[symbol]), Tolerance, lastButOne))));
        ofState = _ignoresHeldSeries ? Term.If(_isFree, ofState, Forever) : ofState;

        // A closed form that grows is looked at before it can overflow.
        Term longest = _closed.Rates.Select(rate => Term.IfLess(Term.Zero, rate, 20 / rate, Forever))
            .Aggregate(Term.Constant(Forever), Term.Min);
        longest = _layout.Cruises ? Term.If(_isMoving, ShortTime, Forever) : longest;
        (Term Part, Term[] Series)[] switches =
            [.. parts.SelectMany(part => Switches(part, _series, _layout.Order).Select(series => (part, series)))];
        Term accurate = Term.Min(longest, Shortest(
        [
            ofState,
            .. parts.Select(part => UnlessAtRest(part, Foreseeable(part, _series))),
            .. switches.Select(one => Faithful(one.Part, one.Series)),
            Faithful(_margin, _series.Of(_margin, _layout.Order)),
        ]));
        return Shortest([accurate, .. switches.Select(one => PastSwitch(one.Part, one.Series, accurate))]);
    }

    /// <summary>While a watched series is accurate, unless it is that of an integrated variable.</summary>
    private Term Faithful(Term source, Term[] series)
    {
        if (!source.Uses(EquationSystem.Time)
            && _layout.Integrated.Any(symbol => series[^1] == _series[symbol, _layout.Order]))
        {
            return Forever;
        }

        // A branch that is not taken may hold no number.
        Term size = Term.Abs(series[0]) + 1e-3 + Term.Abs(series[1]);
        Term bound = Accurate(series, size, Term.Max(1e-12, Tolerance));
        return bound.IsFixed ? bound
            : UnlessAtRest(source, Term.IfLess(Term.Abs(series[^1]) + size, 1e300, bound, Forever));
    }

    private Term PastSwitch(Term part, Term[] series, Term longest)
    {
        // The step past a switch on the state is long enough for a state that slides along it to get on.
        Term[] deciding = part.Kind == TermKind.IfLess ? part.Operands[..2] : part.Operands;
        bool isOfTime = deciding.All(operand => operand.Variables().All(symbol => symbol == EquationSystem.Time));
        Term before = BelowZero(series, longest) + (4e-16 * StepLayout.Now + 1e-11);
        return isOfTime ? before : UnlessAtRest(part, Term.Max(Overshoot, before));
    }

    private Term UnlessAtRest(Term source, Term bound) =>
        source.Uses(EquationSystem.Time) || source.Uses(NeuronSystem.Hazard)
        ? bound
        : Term.If(_isMoving, bound, Forever);

    /// <summary>0 where every derivative is zero but for rounding, and will stay so until something jumps.</summary>
    private Term IsMoving()
    {
        var inTime = new Series((symbol, order) => symbol == EquationSystem.Time && order == 1 ? Term.One : Term.Zero);
        if (_variables.Values.Any(variable => inTime[variable.Derivative, 1] != Term.Zero))
        {
            return Term.One;
        }

        Term excess = _variables.Values
            .Where(variable => variable.Symbol != NeuronSystem.Hazard)
            .Select(variable => Term.Abs(_series[variable.Derivative, 0]) - RestingSpeed * SizeOf(variable))
            .DefaultIfEmpty(-1)
            .Aggregate(Term.Max);
        return Term.IfLess(excess, Term.Zero, Term.Zero, Term.One);
    }

    private Term CoefficientOf(Term symbol, int order, Series series)
    {
        if (symbol == EquationSystem.Time)
        {
            return order == 1 ? Term.One : Term.Zero;
        }

        if (_closed.Coefficient(symbol, order, _isFree) is { } ofModes)
        {
            return ofModes;
        }

        NeuronVariable variable = _variables[symbol];

        // The series of a held variable is never followed, and must stand still only where something reads it.
        Term moves = variable.IsHeld && (!_ignoresHeldSeries || _closed.Has(symbol)) ? _isFree : Term.One;
        return 1.0 / order * moves * series[variable.Derivative, order - 1];
    }
}
