using System.Globalization;
using System.Text.RegularExpressions;
using SpikeTimer.Expressions;

namespace SpikeTimer.NetworkFiles;

/// <summary>What the command line changes in a network file.</summary>
internal sealed partial record Overrides
{
    /// <summary>Each <c>--set</c> as typed: <c>name=value</c>.</summary>
    public IReadOnlyList<string> Set { get; init; } = [];

    /// <summary>Each <c>--sweep</c> as typed: <c>name=a,b,c</c>, or several joined by semicolons to move together.</summary>
    public IReadOnlyList<string> Sweep { get; init; } = [];

    /// <summary>Each <c>--perturb</c> as typed: <c>delay=10%,weight=5%</c>.</summary>
    public IReadOnlyList<string> Perturb { get; init; } = [];

    public long? Trials { get; init; }

    public ulong? Seed { get; init; }

    public ulong? WiringSeed { get; init; }

    /// <summary>Whether the file's reduced size applies, before the other changes.</summary>
    public bool Quick { get; init; }

    /// <summary>The claim whose rival network is to be loaded, in place of the file's own.</summary>
    public string? RivalOf { get; init; }

    /// <summary>The document with one parameter given another value, and no longer swept.</summary>
    public static MapNode Fix(MapNode document, MapEntry entry, Scope defaults)
    {
        MapNode parameters = document.MapAt("parameters");
        Node definition = ParameterReader.Redefine(
            parameters.Find(entry.Key)!.Value, entry.Value, defaults.ValueOf(entry.Key) is Value.Text);
        return NetworkFiles.Sweep.Without(document.With("parameters", parameters.With(entry.Key, definition)), [entry.Key]);
    }

    /// <summary>The document as if the user had edited it, which is also how the run keeps it.</summary>
    /// <param name="document">At the size that is wanted, and changed into its rival if that is.</param>
    /// <param name="load">Takes the problems.</param>
    public MapNode ApplyTo(MapNode document, LoadContext load)
    {
        document = PerturbationReader.Declare(PerturbationReader.Apply(document, Perturb, load), NamesGiven(document));
        Scope defaults = ParameterReader.DefaultsOf(document, load);
        var set = new List<MapEntry>();
        foreach (string option in Set)
        {
            if (Assignment("--set", Unquoted(option), document, defaults, load) is { } entry)
            {
                document = Fix(document, entry, defaults);
                set.Add(entry);
            }
        }

        Scope changed = ParameterReader.ScopeOf(document, load);
        foreach (MapEntry entry in set)
        {
            MapEntry parameter = document.MapAt("parameters").Find(entry.Key)!;
            if (ParameterReader.Checked(parameter, defaults.ValueOf(entry.Key), changed.ValueOf(entry.Key), entry.Place, load) is null)
            {
                // Said once here, and not again at every place that uses it.
                load.WrongParameters.Add(entry.Key);
            }
        }

        document = WithSweeps(document, defaults, load);
        document = WithRun(document, "trials", Trials);
        document = WithRun(document, "seed", Seed);
        return WithWiringSeed(document);
    }

    // Where a sweep is over wirings, one seed for all its points would make them copies under different labels.
    private MapNode WithWiringSeed(MapNode document)
    {
        const string key = "wiring_seed";
        string own = (document.MapAt("run")[key] as ScalarNode)?.Text ?? "";
        string[] names = BetweenNames().Split(own);
        bool isSwept = NetworkFiles.Sweep.GroupsOf(document)
            .Any(group => group.Any(entry => names.Contains(entry.Key)));
        return isSwept && WiringSeed is { } seed
            ? WithRun(document, key, (FormattableString)$"1000 * {seed} + ({own})")
            : WithRun(document, key, WiringSeed);
    }

    [GeneratedRegex(@"\W+")]
    private static partial Regex BetweenNames();

    [GeneratedRegex(@";\s*(?=\w+\s*=)")]
    private static partial Regex BetweenSweeps();

    private static MapNode WithRun(MapNode document, string key, IFormattable? value) =>
        value is null || document["run"] is not MapNode run ? document : document.With("run", run.With(key,
            new ScalarNode(
                new Place($"--{key.Replace('_', '-')}"),
                value.ToString(null, CultureInfo.InvariantCulture),
                Location.WorkingFolder)));

    private static MapEntry? Assignment(string flag, string option, MapNode document, Scope defaults, LoadContext load)
    {
        var place = new Place($"{flag} {option}");
        if (option.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, { Length: > 0 } value])
        {
            load.Report(place, "This gives no parameter a value.", $"Write {flag} name={(flag == "--set" ? "value" : "a,b,c")}.");
            return null;
        }

        if (!ParameterReader.Has(document, name, place, load))
        {
            return null;
        }

        if (defaults.ValueOf(name) is not Value.Text)
        {
            value = Unquoted(value);
            if (flag == "--sweep" && OtherNotation().IsMatch(value))
            {
                load.Report(place, $"'{value}' is not a list of values.",
                    "Part them with commas, with none inside a number, or write range(first, last, step).");
                return null;
            }
        }

        return new MapEntry(name, place, new ScalarNode(place, value, Location.WorkingFolder));
    }

    // The Windows command prompt passes single quotes on.
    private static string Unquoted(string text) => WrittenText.Unquoted(text);

    // 5..10, 5:1:10, 5;10 and 5 10, and 1,000, which would otherwise be read as 1 and 0.
    [GeneratedRegex(@"\.\.|[:;]|\d +\d|\d,0\d\d\b")]
    private static partial Regex OtherNotation();

    public static ListNode SplitAtCommas(ScalarNode values)
    {
        string text = values.Text is ['[', .., ']'] or ['(', .., ')'] or ['{', .., '}'] && values.Text.LastIndexOf(values.Text[0]) == 0
            ? values.Text[1..^1]
            : values.Text;
        return new ListNode(values.Place,
        [
            .. CallPunctuation.Hide(text is ['[', ..] ? $"({text})" : text)
                .Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                .Select(item => new ScalarNode(values.Place, CallPunctuation.Restore(item), values.Folder)),
        ]);
    }

    private HashSet<string> NamesGiven(MapNode document) =>
    [
        .. Set.Concat(Sweep).SelectMany(option => BetweenSweeps().Split(Unquoted(option)))
            .Select(assignment => assignment.Split('=')[0].Trim()),
        .. NetworkFiles.Sweep.GroupsOf(document).SelectMany(group => group).Select(entry => entry.Key),
    ];

    private MapNode WithSweeps(MapNode document, Scope defaults, LoadContext load)
    {
        HashSet<string> taken = [.. Set.Select(option => Unquoted(option).Split('=')[0].Trim())];
        foreach (string option in Sweep)
        {
            var group = new List<MapEntry>();
            foreach (MapEntry entry in BetweenSweeps().Split(Unquoted(option))
                .Select(one => Assignment("--sweep", one, document, defaults, load)).OfType<MapEntry>())
            {
                if (taken.Add(entry.Key))
                {
                    group.Add(entry with { Value = SplitAtCommas((ScalarNode)entry.Value) });
                }
                else
                {
                    load.Report(entry.Place, $"Another option already gives '{entry.Key}' its values.", "Keep one of them.");
                }
            }

            document = NetworkFiles.Sweep.Add(document, group);
        }

        return document;
    }
}
