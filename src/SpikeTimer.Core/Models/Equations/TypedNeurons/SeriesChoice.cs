using MathNet.Numerics;

namespace SpikeTimer.Equations;

/// <summary>Chooses the quickest kind of step. Any choice keeps the tolerance, by the length of its steps.</summary>
internal static class SeriesChoice
{
    private const int FewestCruising = 16;

    // Below this tolerance a leaky step would be too short, and six digits too few for the first term of a series.
    private const double Loose = 2e-9;

    /// <param name="system">The equations.</param>
    /// <param name="tolerance">The error allowed in a step, as a share of a variable's size.</param>
    /// <param name="neurons">How many have them.</param>
    /// <param name="arrivals">How many arrivals each is likely to get in a ms.</param>
    /// <param name="largest">The largest value of a fixed term among the neurons.</param>
    public static SeriesLength For(
        NeuronSystem system, double tolerance, int neurons, double arrivals, Func<Term, double> largest)
    {
        bool isSmooth = system.IsLinearInIntegrated;
        int order = OrderFor(tolerance, isSmooth, arrivals);

        // The terms fall about evenly from the variable's size to the tolerance, or at first more slowly if smooth.
        double inFull = order * Math.Max(0, 1 + 6 / Math.Log10(tolerance)) + (isSmooth ? order / 4 : 0);
        var length = new SeriesLength(order, Math.Clamp((int)inFull, 1, order));

        // A cruise takes steps of under half the shortest time constant, and saves little beside many long series.
        var closed = new ClosedForms(system);
        if (neurons < FewestCruising || system.IsLinear || tolerance < 1e-13
            || system.Variables.Count(variable => !closed.Has(variable.Symbol)) > 2
            || !(arrivals >= Math.Max(0.1, largest(closed.FastestRate))))
        {
            return length;
        }

        return tolerance < Loose ? length with { Cruises = true }
            : LeakyStep.Of(system, closed) is not null ? new SeriesLength(6, 2) { Cruises = true, IsLeaky = true }
            : new SeriesLength(arrivals >= 2 ? 6 : 8, 0) { Cruises = true };
    }

    private static int OrderFor(double tolerance, bool isSmooth, double arrivals)
    {
        // No step outlasts the next arrival, so under dense input a low order reaches far enough.
        const double TypicalTime = 3;
        int usual = tolerance < 1e-13 ? 14 : tolerance < (isSmooth ? 1e-6 : 1e-9) ? 12 : 8;
        return Enumerable.Range(4, usual - 4).FirstOrDefault(
            order => TypicalTime * Math.Pow(
                20 * tolerance * SpecialFunctions.Factorial(order), 1.0 / order) * arrivals > 3,
            usual);
    }
}
