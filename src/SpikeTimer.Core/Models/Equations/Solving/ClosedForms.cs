using MathNet.Numerics;

namespace SpikeTimer.Equations;

/// <summary>
/// The variables that need no integrating: those that relax by themselves, as a conductance does; those that are
/// driven linearly by variables that only decay, as an alpha function is; and all of a system that has modes.
/// </summary>
internal sealed class ClosedForms
{
    // A decay ends here, long before its arithmetic would slow down on subnormal numbers.
    private const double Negligible = 1e-30;

    private readonly NeuronSystem _system;
    private readonly Term[] _symbols;
    private readonly Dictionary<Term, LinearForm> _forms = [];

    public ClosedForms(NeuronSystem system)
    {
        _system = system;
        IReadOnlyList<NeuronVariable> variables = system.Variables;
        _symbols = [.. variables.Select(variable => variable.Symbol)];
        LinearForm?[] forms = [.. variables.Select(variable => LinearForm.Of(variable.Derivative, _symbols))];
        for (int own = 0; own < forms.Length; own++)
        {
            if (forms[own] is { IsFixed: true } form && SourcesOf(form, own).All(OnlyDecays))
            {
                _forms[_symbols[own]] = form;
            }
        }

        bool OnlyDecays(int source) => !variables[source].IsHeld && forms[source] is { IsFixed: true } form
            && form.Rest == Term.Zero && !SourcesOf(form, source).Any();
    }

    public bool Has(Term symbol) => _system.Modes is not null || _forms.ContainsKey(symbol);

    /// <summary>The rates of growth or decay of those that have one.</summary>
    public IEnumerable<Term> Rates => _system.Modes is { } modes
        ? Enumerable.Range(0, modes.Size).Select(modes.Rate)
        : _forms.Select(one => one.Value.Coefficients[Array.IndexOf(_symbols, one.Key)])
            .Where(rate => rate != Term.Zero);

    /// <summary>The size of the fastest, and at least one in a second.</summary>
    public Term FastestRate => Rates.Select(Term.Abs).Aggregate(Term.Constant(1e-3), Term.Max);

    /// <summary>A Taylor coefficient of a variable, if the system has modes.</summary>
    public Term? Coefficient(Term symbol, int order, Term isFree) =>
        OfModes(symbol, isFree, (modes, own) => modes.Coefficient(_symbols, own, order));

    /// <summary>A variable's value after some time.</summary>
    public Term After(Term symbol, Term elapsed, Term isFree)
    {
        if (OfModes(symbol, isFree, (modes, variable) => modes.Change(_symbols, variable, elapsed)) is { } change)
        {
            return symbol + change;
        }

        LinearForm form = _forms[symbol];
        int own = Array.IndexOf(_symbols, symbol);
        elapsed = _system.Variables[own].IsHeld ? Term.If(isFree, elapsed, Term.Zero) : elapsed;
        Term rate = form.Coefficients[own];
        Term value = LinearForm.Advance(symbol, rate, form.Rest, elapsed);
        foreach (int source in SourcesOf(form, own))
        {
            // (exp(a t) - exp(b t)) / (a - b), written so that it holds where the rates are equal and cannot overflow.
            Term other = _forms[_symbols[source]].Coefficients[source];
            Term slower = Term.IfLess(rate, other, Term.Exp(other * elapsed), Term.Exp(rate * elapsed));
            Term response = elapsed * slower * Term.Exprel(-Term.Abs(rate - other) * elapsed);
            value += form.Coefficients[source] * _symbols[source] * response;
        }

        return form.Rest != Term.Zero || rate == Term.Zero ? value
            : Term.IfLess(Term.Abs(value), Negligible, Term.Zero, value);
    }

    /// <summary>Within this time, a series of some order is within a tolerance of every closed form.</summary>
    public Term ShortTime(int order, Term tolerance) =>
        Term.Power(SpecialFunctions.Factorial(order + 1) * tolerance, 1.0 / (order + 1)) / FastestRate;

    /// <summary>A variable's value after such a time, which takes less work than exponentials do.</summary>
    public Term AfterShortTime(Term symbol, Term elapsed, int order) => Responses(symbol, order).Aggregate(
        Term.Zero,
        (value, response) => value + Term.Polynomial(elapsed, response.Series) * response.Source);

    /// <summary>The same value, rounded so that a decay ends.</summary>
    public Term Settled(Term symbol, Term value) =>
        _forms[symbol].Rest != Term.Zero ? value : value + 1e16 * Negligible - 1e16 * Negligible;

    /// <summary>A variable as a sum of present values, or of 1, each times a fixed series in time.</summary>
    public IEnumerable<(Term Source, Term[] Series)> Responses(Term symbol, int order)
    {
        LinearForm form = _forms[symbol];
        int own = Array.IndexOf(_symbols, symbol);
        return
        [
            (symbol, Solution(Term.One, Term.Zero, Term.Zero)),
            (Term.One, Solution(Term.Zero, form.Rest, Term.Zero)),
            .. SourcesOf(form, own).Select(source => (_symbols[source],
                Solution(Term.Zero, form.Coefficients[source], _forms[_symbols[source]].Coefficients[source]))),
        ];

        // Of dx/dt = rate * x + drive * exp(other * t).
        Term[] Solution(Term start, Term drive, Term other)
        {
            List<Term> series = [start];
            for (int k = 1; k <= order; k++)
            {
                series.Add((form.Coefficients[own] * series[^1] + drive) / k);
                drive = drive * other / k;
            }

            return [.. series];
        }
    }

    private Term? OfModes(Term symbol, Term isFree, Func<ModalForm, int, Term> of)
    {
        int own = Array.IndexOf(_symbols, symbol);
        return _system is { Modes: { } free, ModesWhileHeld: { } held }
            ? Term.If(isFree, of(free, own), _system.Variables[own].IsHeld ? Term.Zero : of(held, own))
            : null;
    }

    private static IEnumerable<int> SourcesOf(LinearForm form, int own) =>
        Enumerable.Range(0, form.Coefficients.Count).Where(at => at != own && form.Coefficients[at] != Term.Zero);
}
