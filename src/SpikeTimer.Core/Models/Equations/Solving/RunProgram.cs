namespace SpikeTimer.Equations;

/// <summary>Takes some variables through a run of arrivals.</summary>
/// <param name="Ahead">Works out, for eight arrivals at once, all that does not depend on these variables.</param>
/// <param name="Chain">Does the rest, one arrival after another.</param>
/// <param name="RowsInChain">How many arrivals one call of the chain takes.</param>
internal sealed record RunStage(Routine? Ahead, Routine Chain, int RowsInChain);

/// <summary>
/// A <see cref="StepProgram"/> rearranged for one neuron and a run of arrivals, each within the step that the one
/// before it plans. The variables go through the whole run in stages, those first that others depend on: conductances,
/// and then the voltage. <see cref="Check"/> then makes all the plans, and so tells how much of the run holds.
/// </summary>
internal sealed class RunProgram
{
    private readonly RunColumns _columns = new();

    public RunProgram(StepProgram program)
    {
        IReadOnlyList<Term?> symbols = program.Plan.Inputs;
        Dictionary<Term, Term> moved = ResultsOf(program.MoveEarly);
        Dictionary<Term, Term> planned = ResultsOf(program.Plan);
        Term[] record = [.. symbols.Take(program.Layout.RecordSize).OfType<Term>()];

        // The lead and the strain would tie all variables together. They are taken to be zero after the first arrival.
        Term[] settled = [.. record.Where(symbol => moved.ContainsKey(symbol) && planned.ContainsKey(symbol))];
        Term[] chained = [.. record.Where(symbol => !planned.ContainsKey(symbol))];
        List<Term> choices = TakeLikelyChoices(moved);
        WorkOutSeries(moved, planned.Where(slot => record.Contains(slot.Key) && !settled.Contains(slot.Key)));
        Stages = [.. InOrder(chained.ToDictionary(one => one, one => moved.GetValueOrDefault(one, one)))
            .Select(_columns.Stage)];

        Term fires = StepLayout.Of(EventSlot.Fires);
        Dictionary<Term, Term> then = chained.ToDictionary(symbol => symbol, RunColumns.After);
        foreach (Term symbol in settled)
        {
            then[symbol] = RunColumns.Rounded(_columns.FromColumns([moved[symbol]])[0]);
        }

        then[fires] = Term.Zero;
        Dictionary<Term, Term> results =
            planned.Keys.Select(RunColumns.After).Zip(Term.Replace([.. planned.Values], then)).ToDictionary();
        Term wait = RunColumns.After(StepLayout.Of(EventSlot.Wait));
        Term isUsual = choices.Aggregate(
            Term.IfEqual(moved[fires], Term.Zero, Term.One, Term.Zero),
            (others, choice) => Term.IfLess(moved[choice], choice[1], others, Term.Zero));
        results[wait] = Term.If(_columns.FromColumns([isUsual])[0], results[wait], Term.Zero);
        Term room = Term.Variable("the room");
        results[room] = settled.Aggregate(
            results[wait], (rest, symbol) => Term.IfEqual(results[RunColumns.After(symbol)], 0, rest, Term.Zero));
        Check = _columns.Across(results);

        Entries = [.. chained.Concat(settled).Select(one => (program.Layout.SlotOf(one), _columns.StartOf(one)))];
        Exits = [.. record.Select(one => (program.Layout.SlotOf(one), _columns.StartOf(RunColumns.After(one))))];
        Events = [.. Enum.GetValues<EventSlot>().Select(slot => _columns.StartOf(StepLayout.Of(slot)))];
        Before = _columns.StartOf(TimeBefore);
        Wait = _columns.StartOf(wait);
        Room = _columns.StartOf(room);
    }

    public RunStage[] Stages { get; }

    /// <summary>Plans the step after each arrival.</summary>
    public Routine Check { get; }

    /// <summary>How many numbers the columns take. All must be zero at first.</summary>
    public int Size => _columns.Size;

    /// <summary>The slots of a neuron's record that go into the first row, each with the start of its column.</summary>
    public (int Slot, int Column)[] Entries { get; }

    /// <summary>The same for the record that each arrival leaves.</summary>
    public (int Slot, int Column)[] Exits { get; }

    /// <summary>The column of each <see cref="EventSlot"/> that goes in.</summary>
    public int[] Events { get; }

    /// <summary>The column that takes the time of the update before, in picoseconds.</summary>
    public int Before { get; }

    /// <summary>The column of the waits. One that is under 1 says that its row does not hold.</summary>
    public int Wait { get; }

    /// <summary>The next row holds only if fewer picoseconds elapse than this column says.</summary>
    public int Room { get; }

    private static Term TimeBefore { get; } = Term.Variable("the time before");

    /// <summary>Whether so many neurons, each with so many arrivals in a ms, are likely to go through runs.</summary>
    public static bool Pays(int neurons, double arrivals) => neurons <= 12 && arrivals >= 2;

    /// <summary>Compiles now what the first run would have to.</summary>
    public void Prepare()
    {
        foreach (RunStage stage in Stages)
        {
            stage.Ahead?.PrepareBatches();
            stage.Chain.Prepare(vector: false);
        }

        Check.PrepareBatches();
    }

    private static Dictionary<Term, Term> ResultsOf(Routine routine) => routine.Inputs.Zip(routine.Outputs)
        .Where(slot => slot.Second is not null && slot.Second != slot.First)
        .ToDictionary(slot => slot.First!, slot => slot.Second!);

    private static void Replace(Dictionary<Term, Term> results, Dictionary<Term, Term> replacements)
    {
        foreach ((Term key, Term value) in results.Keys.Zip(Term.Replace([.. results.Values], replacements)).ToArray())
        {
            results[key] = value;
        }
    }

    /// <summary>
    /// Takes every affine step as a sum. Returns those choices, and adds what decides each to the results.
    /// </summary>
    private static List<Term> TakeLikelyChoices(Dictionary<Term, Term> moved)
    {
        List<Term> choices = Term.PartsOf(moved.Values).FindAll(AffineStep.IsChoice);
        choices.ForEach(choice => moved[choice] = choice[0]);
        Replace(moved, choices.ToDictionary(choice => choice, choice => RunColumns.Rounded(choice[2])));
        return choices;
    }

    /// <summary>Has the move find for itself what it would read from the last plan.</summary>
    private static void WorkOutSeries(Dictionary<Term, Term> moved, IEnumerable<KeyValuePair<Term, Term>> plan)
    {
        Dictionary<Term, Term> series = plan.ToDictionary(slot => slot.Key, slot => RunColumns.Rounded(slot.Value));
        Replace(series, new() { [StepLayout.Of(EventSlot.Now)] = TimeBefore });
        Replace(moved, series);
    }

    /// <summary>Groups the variables, so that each group needs only itself and those before it.</summary>
    private static IEnumerable<Dictionary<Term, Term>> InOrder(Dictionary<Term, Term> steps)
    {
        Dictionary<Term, HashSet<Term>> needs =
            steps.ToDictionary(step => step.Key, step => step.Value.Variables().Intersect(steps.Keys).ToHashSet());
        foreach (Term between in steps.Keys)
        {
            foreach (HashSet<Term> own in needs.Values.Where(own => own.Contains(between)))
            {
                own.UnionWith([.. needs[between]]);
            }
        }

        for (List<Term> left = [.. steps.Keys]; left.Count > 0;)
        {
            List<Term> group = left.FindAll(one => needs[one].Intersect(left).All(other => needs[other].Contains(one)));
            left.RemoveAll(group.Contains);
            yield return group.ToDictionary(one => one, one => steps[one]);
        }
    }
}
