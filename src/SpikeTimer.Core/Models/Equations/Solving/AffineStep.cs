namespace SpikeTimer.Equations;

/// <summary>
/// Where the integrated variables obey equations that are linear in themselves, so is a step of their series. Its
/// factors do not depend on those variables, so a <see cref="RunProgram"/> can work them out for many steps at once.
/// </summary>
internal static class AffineStep
{
    // A longer step is accurate only near a balance, where large factors would have to cancel.
    private const double LargestChange = 0.4375;

    /// <summary>The step of one variable as a sum over all, where that is possible and safe.</summary>
    /// <param name="symbol">The variable.</param>
    /// <param name="polynomial">Its step, in terms of the coefficients of its series.</param>
    /// <param name="layout">Names the coefficients.</param>
    /// <param name="plan">Gives them in terms of the state.</param>
    public static Term Of(Term symbol, Term polynomial, StepLayout layout, Dictionary<Term, Term> plan)
    {
        Term step = polynomial.Replace(Enumerable.Range(1, layout.Order)
            .Select(order => StepLayout.Coefficient(symbol, order))
            .ToDictionary(coefficient => coefficient, coefficient => plan[coefficient]));
        if (step.Uses(StepLayout.Of(EventSlot.Now)) || LinearForm.Of(step, layout.Integrated) is not { } form)
        {
            return polynomial;
        }

        (Term Symbol, Term Factor)[] parts = [.. layout.Integrated.Zip(form.Coefficients)];
        Term sum = parts.Aggregate(form.Rest, (rest, part) => rest + part.Factor * part.Symbol);
        Term own = parts.First(part => part.Symbol == symbol).Factor;
        return Term.IfLess(Term.Abs(own - 1), LargestChange, sum, polynomial);
    }

    /// <summary>
    /// Whether a term is the choice that <see cref="Of"/> makes, which nearly always falls on the sum.
    /// </summary>
    public static bool IsChoice(Term term) => term.Kind == TermKind.IfLess && term[1] == Term.Constant(LargestChange);
}
