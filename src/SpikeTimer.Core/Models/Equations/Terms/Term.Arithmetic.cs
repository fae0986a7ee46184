using SpikeTimer.Expressions;

namespace SpikeTimer.Equations;

// The ways of making a term from others. Each works out what is constant, and drops zeros and ones.
internal sealed partial class Term
{
    private const int HighestUnrolledPower = 32;

    public static Term operator +(Term a, Term b) => a == Zero ? b : b == Zero ? a : Make(TermKind.Add, a, b);

    public static Term operator -(Term a, Term b) => b == Zero ? a : a == Zero ? -b : Make(TermKind.Subtract, a, b);

    public static Term operator -(Term a) => -1 * a;

    /// <summary>A fixed factor comes first, and joins one that the other operand starts with.</summary>
    public static Term operator *(Term a, Term b) =>
        a == Zero || b == Zero ? Zero
        : a == One ? b
        : b == One ? a
        : b.IsFixed && !a.IsFixed ? b * a
        : a.IsFixed && b is { Kind: TermKind.Multiply, IsFixed: false } && b[0].IsFixed ? a * b[0] * b[1]
        : Make(TermKind.Multiply, a, b);

    public static Term operator /(Term a, Term b) => a == Zero || b == One ? a : Make(TermKind.Divide, a, b);

    public static Term Min(Term a, Term b) => a == b ? a : Make(TermKind.Min, a, b);

    public static Term Max(Term a, Term b) => a == b ? a : Make(TermKind.Max, a, b);

    public static Term Abs(Term a) => Make(TermKind.Abs, a);

    public static Term Floor(Term a) => Make(TermKind.Floor, a);

    public static Term Sqrt(Term a) => Make(TermKind.Sqrt, a);

    /// <summary>In compiled code it stays between exp(-700) and exp(700).</summary>
    public static Term Exp(Term a) => Make(TermKind.Exp, a);

    /// <summary>(exp(a) - 1) / a, and 1 at zero.</summary>
    public static Term Exprel(Term a) => Make(TermKind.Exprel, a);

    public static Term Power(Term a, Term b)
    {
        if (!b.IsConstant || !double.IsInteger(b.Value) || Math.Abs(b.Value) > HighestUnrolledPower)
        {
            return b.IsConstant && b.Value == 0.5 ? Sqrt(a) : Function("^", a, b);
        }

        if (b.Value <= 0)
        {
            return b.Value == 0 ? One : 1 / Power(a, -b.Value);
        }

        Term half = Power(a, Math.Floor(b.Value / 2));
        return double.IsEvenInteger(b.Value) ? half * half : half * half * a;
    }

    /// <summary>By Horner's rule. The coefficients start with the constant one.</summary>
    public static Term Polynomial(Term x, params IEnumerable<Term> coefficients) =>
        coefficients.Reverse().Aggregate(Zero, (sum, coefficient) => sum * x + coefficient);

    /// <summary>One of <see cref="LibraryFunctions"/>.</summary>
    public static Term Function(string name, params Term[] operands) => Make(TermKind.Function, 0, name, operands);

    public static Term IfLess(Term a, Term b, Term then, Term otherwise) =>
        then == otherwise ? then
        : a.IsConstant && b.IsConstant ? (a.Value < b.Value ? then : otherwise)
        : Make(TermKind.IfLess, a, b, then, otherwise);

    public static Term IfEqual(Term a, Term b, Term then, Term otherwise) =>
        then == otherwise ? then
        : a.IsConstant && b.IsConstant ? (a.Value == b.Value ? then : otherwise)
        : Make(TermKind.IfEqual, a, b, then, otherwise);

    /// <summary>The first where the condition is not zero.</summary>
    public static Term If(Term condition, Term then, Term otherwise) =>
        condition.Kind is TermKind.IfLess or TermKind.IfEqual && (condition[2].IsConstant || condition[3].IsConstant)
            ? condition.With(
                [condition[0], condition[1], If(condition[2], then, otherwise), If(condition[3], then, otherwise)])
            : IfEqual(condition, Zero, otherwise, then);

    /// <inheritdoc cref="TermKind.RoughRoot"/>
    public static Term RoughRoot(Term above, Term below, int order) =>
        Make(TermKind.RoughRoot, order, "", [above, below]);

    /// <inheritdoc cref="TermKind.ToExponent"/>
    public static Term ToExponent(Term a) => Make(TermKind.ToExponent, a);

    /// <inheritdoc cref="TermKind.Halves"/>
    public static Term Halves(Term first, Term second) => Make(TermKind.Halves, first, second);

    /// <inheritdoc cref="TermKind.Half"/>
    public static Term Half(Term pair, int which) => Make(TermKind.Half, which, "", [pair]);

    /// <summary>One of <see cref="Operation.All"/>. Comparisons are exact.</summary>
    public static Term Apply(string operation, Term a, Term b) => operation switch
    {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" => a / b,
        "^" => Power(a, b),
        "<" => IfLess(a, b, One, Zero),
        ">" => IfLess(b, a, One, Zero),
        "<=" => IfLess(b, a, Zero, One),
        ">=" => IfLess(a, b, Zero, One),
        "==" => IfEqual(a, b, One, Zero),
        "!=" => IfEqual(a, b, Zero, One),
        "min" => Min(a, b),
        "max" => Max(a, b),
        "mod" => a - b * Floor(a / b),
        "abs" => Abs(a),
        "floor" => Floor(a),
        "ceil" => -Floor(-a),
        "round" => IfLess(a, Zero, -Floor(0.5 - a), Floor(a + 0.5)),
        "exp" => Exp(a),
        "exprel" => Exprel(a),
        "ln" => Function("log", a),
        "log2" => Function("log", a) / Math.Log(2),
        "log10" => Function("log", a) / Math.Log(10),
        _ => Function(operation, a),
    };

    /// <summary>The same operation on other operands.</summary>
    public Term With(Term[] operands) => Kind switch
    {
        TermKind.Constant or TermKind.Symbol => this,
        TermKind.Add => operands[0] + operands[1],
        TermKind.Subtract => operands[0] - operands[1],
        TermKind.Multiply => operands[0] * operands[1],
        TermKind.Divide => operands[0] / operands[1],
        TermKind.IfLess => IfLess(operands[0], operands[1], operands[2], operands[3]),
        TermKind.IfEqual => IfEqual(operands[0], operands[1], operands[2], operands[3]),
        _ => Make(Kind, Value, Name, operands),
    };

    private static Term Make(TermKind kind, params Term[] operands) => Make(kind, 0, "", operands);

    private static Term Make(TermKind kind, double value, string name, Term[] operands) =>
        Array.TrueForAll(operands, operand => operand.IsConstant)
            ? Calculation.Apply(kind, value, name, Array.ConvertAll(operands, operand => operand.Value))
            : Intern(kind, value, name, operands);
}
