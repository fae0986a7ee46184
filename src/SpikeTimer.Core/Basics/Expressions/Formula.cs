namespace SpikeTimer.Expressions;

/// <summary>
/// An expression of free variables, with units checked and everything constant worked out. Evaluating it allocates
/// nothing and is safe from any thread.
/// </summary>
internal abstract class Formula(Dimension dimension)
{
    private const int MostSteps = 10_000;

    public Dimension Dimension { get; } = dimension;

    /// <summary>Whether it uses none of its variables.</summary>
    public bool IsConstant => this is Constant;

    /// <summary>The places of the variables that it uses, each as often as it is used.</summary>
    public virtual IEnumerable<int> Variables => [];

    private int Steps { get; init; } = 1;

    public static Formula Of(Quantity quantity) => new Constant(quantity);

    public static Formula OfVariable(int index, Dimension dimension) => new Free(index, dimension);

    public static Formula Apply(Operation operation, Formula left, Formula right, Dimension dimension) =>
        new Applied(operation, left, right, dimension) { Steps = Count(left, right) };

    public static Formula Choose(Formula condition, Formula then, Formula otherwise, Dimension dimension) =>
        new Choice(condition, then, otherwise, dimension) { Steps = Count(condition, then, otherwise) };

    /// <summary>Its value for these values of the variables, in the order declared. All are in coherent units.</summary>
    public abstract double Evaluate(params ReadOnlySpan<double> variables);

    /// <summary>A range that holds every value it takes while the variables stay in theirs.</summary>
    public abstract Interval Bound(params ReadOnlySpan<Interval> variables);

    private static int Count(params Formula[] parts) => parts.Sum(part => part.Steps) + 1 is var steps and <= MostSteps
        ? steps
        : throw new ExpressionException($"The formula has over {MostSteps} steps.", "Simplify it.");

    private sealed class Constant(Quantity quantity) : Formula(quantity.Dimension)
    {
        public override double Evaluate(params ReadOnlySpan<double> variables) => quantity.Value;

        public override Interval Bound(params ReadOnlySpan<Interval> variables) => new(quantity.Value, quantity.Value);
    }

    public sealed class Free(int index, Dimension dimension) : Formula(dimension)
    {
        public override IEnumerable<int> Variables => [index];

        public override double Evaluate(params ReadOnlySpan<double> variables) => variables[index];

        public override Interval Bound(params ReadOnlySpan<Interval> variables) => variables[index];
    }

    public sealed class Applied(Operation operation, Formula left, Formula right, Dimension dimension)
        : Formula(dimension)
    {
        public Operation Operation => operation;

        public Formula Left => left;

        public Formula Right => right;

        public override IEnumerable<int> Variables => [.. left.Variables, .. right.Variables];

        public override double Evaluate(params ReadOnlySpan<double> variables) =>
            operation.Apply(left.Evaluate(variables), right.Evaluate(variables));

        public override Interval Bound(params ReadOnlySpan<Interval> variables) =>
            operation.Bound(left.Bound(variables), right.Bound(variables));
    }

    public sealed class Choice(Formula condition, Formula then, Formula otherwise, Dimension dimension)
        : Formula(dimension)
    {
        public Formula Condition => condition;

        public Formula Then => then;

        public Formula Otherwise => otherwise;

        public override IEnumerable<int> Variables => [.. condition.Variables, .. then.Variables, .. otherwise.Variables];

        public override double Evaluate(params ReadOnlySpan<double> variables) =>
            (condition.Evaluate(variables) != 0 ? then : otherwise).Evaluate(variables);

        public override Interval Bound(params ReadOnlySpan<Interval> variables) => condition.Bound(variables) switch
        {
            { Low: 0, High: 0 } => otherwise.Bound(variables),
            { HoldsZero: false } => then.Bound(variables),
            _ => then.Bound(variables).Join(otherwise.Bound(variables)),
        };
    }
}

/// <summary>The numbers from <paramref name="Low"/> to <paramref name="High"/>, both included.</summary>
internal readonly record struct Interval(double Low, double High)
{
    public static Interval Everything => new(double.NegativeInfinity, double.PositiveInfinity);

    public bool HoldsZero => Low <= 0 && High >= 0;

    /// <summary>The narrowest that holds them all; everything if one is not a number.</summary>
    public static Interval Around(params ReadOnlySpan<double> values)
    {
        double low = double.PositiveInfinity, high = double.NegativeInfinity;
        foreach (double value in values)
        {
            (low, high) = (Math.Min(low, value), Math.Max(high, value));
        }

        return double.IsNaN(low) ? Everything : new(low, high);
    }

    public Interval Join(Interval other) => Around(Low, High, other.Low, other.High);
}
