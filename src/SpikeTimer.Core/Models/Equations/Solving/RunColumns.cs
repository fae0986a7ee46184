using System.Globalization;

namespace SpikeTimer.Equations;

/// <summary>
/// The values of a <see cref="RunProgram"/>, each a column with a row for each arrival. It compiles routines that go
/// across eight rows at once, and chains that go down the rows. Either gives a term the bits that it has anywhere.
/// </summary>
internal sealed class RunColumns
{
    public const int Rows = 64;

    /// <summary>How many numbers lie between the starts of two columns. A vector fits after the last row.</summary>
    public const int Stride = Rows + Lanes;

    private const int Lanes = 8;

    // So many steps make a row of a chain long enough to be worth a call of its own.
    private const int LongChain = 60;

    private readonly List<Term> _symbols = [];

    // The terms that a column already holds, each with the symbol of that column.
    private readonly Dictionary<Term, Term> _held = [];

    public int Size => _symbols.Count * Stride;

    /// <summary>A product that is rounded before it is added, as it would be had it been stored.</summary>
    public static Term Rounded(Term term) =>
        term is { Kind: TermKind.Multiply, IsFixed: false } ? Term.Max(double.NegativeInfinity, term) : term;

    public static Term After(Term symbol) => Term.Variable($"{symbol.Name} afterwards");

    /// <summary>Where a column starts. It is added if it is new.</summary>
    public int StartOf(Term symbol)
    {
        if (!_symbols.Contains(symbol))
        {
            _symbols.Add(symbol);
        }

        return _symbols.IndexOf(symbol) * Stride;
    }

    /// <summary>A routine on vectors that fills some columns. Its batches are one slot apart.</summary>
    public Routine Across(Dictionary<Term, Term> results) => Compile(
        results.Select(result => (StartOf(result.Key) / Lanes, result.Value)),
        InputsOf(results.Values).Select(symbol => (StartOf(symbol) / Lanes, symbol)));

    /// <summary>
    /// Splits the steps of some variables into the parts that wait for the row before, and those that need not.
    /// </summary>
    /// <param name="steps">For each variable, its value after an arrival.</param>
    public RunStage Stage(Dictionary<Term, Term> steps)
    {
        HashSet<Term> waiting = [.. steps.Keys];
        var ahead = new Dictionary<Term, Term>();
        foreach (Term part in Term.PartsOf(steps.Values))
        {
            if (Array.Exists(part.Operands, waiting.Contains))
            {
                waiting.Add(part);
            }
        }

        Term[] ready =
        [
            .. Term.PartsOf(steps.Values).Where(waiting.Contains).SelectMany(Schedule.OperandsOf).Distinct()
                .Where(part => !part.IsFixed && part.Kind != TermKind.Symbol)
                .Where(part => !waiting.Contains(part) && !_held.ContainsKey(part)),
        ];
        foreach ((Term part, Term value) in ready.Zip(FromColumns(ready)))
        {
            _held[part] = Term.Variable(string.Create(CultureInfo.InvariantCulture, $"part {_held.Count}"));
            ahead[_held[part]] = value;
        }

        Term[] rest = FromColumns([.. steps.Values]);
        int rows = Term.PartsOf(rest, part => !part.IsFixed).Count < LongChain ? Lanes : 1;
        var stage = new RunStage(ahead.Count > 0 ? Across(ahead) : null, Down([.. steps.Keys], rest, rows), rows);
        foreach ((Term variable, Term step) in steps.Where(step => step.Value.Kind != TermKind.Symbol))
        {
            _held[step] = After(variable);
        }

        return stage;
    }

    /// <summary>The same terms, reading what columns hold. A product that is fused into a sum stays in it.</summary>
    public Term[] FromColumns(Term[] terms)
    {
        var built = new Dictionary<Term, Term>();
        foreach (Term part in Term.PartsOf(terms))
        {
            int fused = Schedule.FusedOperand(part);
            built[part] = part.IsFixed
                ? part
                : part.With([.. part.Operands.Select((operand, at) => at == fused ? built[operand] : Read(operand))]);
        }

        return Array.ConvertAll(terms, Read);

        Term Read(Term term) => _held.GetValueOrDefault(term) ?? built[term];
    }

    private static Term[] InputsOf(IEnumerable<Term> terms) =>
        [.. Term.PartsOf(terms).Where(part => part is { Kind: TermKind.Symbol, IsFixed: false })];

    private static Routine Compile(IEnumerable<(int, Term)> outputs, IEnumerable<(int, Term)> inputs)
    {
        return Routine.For(BySlot([.. inputs]), BySlot([.. outputs]));

        static Term?[] BySlot((int Slot, Term Term)[] entries)
        {
            var terms = new Term?[entries.Select(entry => entry.Slot + 1).DefaultIfEmpty().Max()];
            Array.ForEach(entries, entry => terms[entry.Slot] = entry.Term);
            return terms;
        }
    }

    /// <summary>A scalar routine that takes variables through some rows, and leaves them in the next row too.</summary>
    private Routine Down(Term[] variables, Term[] steps, int rows)
    {
        Term[] others = [.. InputsOf(steps).Except(variables)];
        List<(int, Term)> inputs = [.. variables.Select(variable => (StartOf(variable), variable))];
        List<(int, Term)> outputs = [];
        var inRow = new Dictionary<Term, Term>();
        for (int row = 0; row < rows; row++)
        {
            foreach (Term symbol in others)
            {
                inRow[symbol] = Term.Variable(string.Create(CultureInfo.InvariantCulture, $"{symbol.Name} in {row}"));
                inputs.Add((StartOf(symbol) + row, inRow[symbol]));
            }

            foreach ((Term variable, Term value) in variables.Zip(Term.Replace(steps, inRow)))
            {
                inRow[variable] = Rounded(value);
                outputs.Add((StartOf(After(variable)) + row, value));
                outputs.Add((StartOf(variable) + row + 1, value));
            }
        }

        return Compile(outputs, inputs);
    }
}
