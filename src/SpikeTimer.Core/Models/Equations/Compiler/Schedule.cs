namespace SpikeTimer.Equations;

/// <summary>One step of a routine: it works out a term from its operands or, given a slot, writes it there.</summary>
/// <param name="Term">What is worked out or written. A symbol is read from its slot.</param>
/// <param name="Operands">For a sum that holds a product, the two factors and then the other operand.</param>
/// <param name="Slot">Where to write; negative to write nowhere.</param>
internal sealed record Instruction(Term Term, Term[] Operands, int Slot = -1);

/// <summary>The steps of a routine in order, with its fixed parts taken out as constants.</summary>
internal sealed class Schedule
{
    private readonly HashSet<Term> _done = [];

    public Schedule(Term?[] inputs, Term?[] outputs)
    {
        outputs = Lowering.Lower(outputs);
        for (int slot = 0; slot < inputs.Length; slot++)
        {
            if (inputs[slot] is { } symbol)
            {
                SlotOf.TryAdd(symbol, slot);
            }
        }

        // Results are written as soon as they are known, which frees their registers.
        HashSet<Term> used = [.. Term.PartsOf(outputs.OfType<Term>(), part => !part.IsFixed)];
        IEnumerable<int> written = Enumerable.Range(0, outputs.Length)
            .Where(slot => outputs[slot] is { } output && output != inputs.ElementAtOrDefault(slot));
        foreach (int slot in written.OrderBy(slot => outputs[slot]!.Depth))
        {
            Work(outputs[slot]!);
            if (inputs.ElementAtOrDefault(slot) is { } overwritten && used.Contains(overwritten))
            {
                Work(overwritten);
            }

            Steps.Add(new Instruction(outputs[slot]!, [outputs[slot]!], slot));
        }
    }

    public List<Instruction> Steps { get; } = [];

    public List<Term> Constants { get; } = [];

    public Dictionary<Term, int> SlotOf { get; } = [];

    /// <summary>Which operand of a sum or difference is the product that is fused into it; else negative.</summary>
    /// <remarks>This depends on the term alone, so that it has the same value in every routine.</remarks>
    public static int FusedOperand(Term term) =>
        term.Kind is not (TermKind.Add or TermKind.Subtract) ? -1
        : term[1] is { Kind: TermKind.Multiply, IsFixed: false } ? 1
        : term[0] is { Kind: TermKind.Multiply, IsFixed: false } ? 0
        : -1;

    public static Term[] OperandsOf(Term term) => FusedOperand(term) is var product and >= 0
        ? [term[product][0], term[product][1], term[1 - product]]
        : term.Operands;

    private void Work(Term root)
    {
        var waiting = new Stack<Term>([root]);
        while (waiting.TryPeek(out Term? term))
        {
            Term[] operands = term.IsFixed ? [] : OperandsOf(term);

            // Taking the deepest operand first keeps few values waiting in registers.
            if (operands.Where(operand => !_done.Contains(operand)).MaxBy(operand => operand.Depth) is { } missing)
            {
                waiting.Push(missing);
            }
            else if (_done.Add(waiting.Pop()) && !term.IsConstant)
            {
                Add(term, operands);
            }
        }
    }

    private void Add(Term term, Term[] operands)
    {
        if (term.IsFixed)
        {
            Constants.Add(term);
        }
        else if (term.Kind == TermKind.Symbol && !SlotOf.ContainsKey(term))
        {
            throw new ArgumentException($"No slot holds '{term}'.", nameof(term));
        }
        else
        {
            Steps.Add(new Instruction(term, operands));
        }
    }
}
