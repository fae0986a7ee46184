using SpikeTimer.Description;

namespace SpikeTimer.NetworkFiles;

/// <summary>Reads the populations, parts and projections of a file into one flat circuit.</summary>
internal sealed class CircuitReader
{
    private readonly PopulationReader _populations;

    public CircuitReader(PopulationReader populations)
    {
        _populations = populations;
        Shape.Mapping? contents = null;
        Keys =
        [
            ParameterReader.Key,
            ModelDefinition.Key,
            populations.Key,
            new("parts", Shape.Named(Shape.Map(
                    new Key("use", new Shape.Document(() => contents!), "A network file, or the name of a shipped one.") { IsRequired = true },
                    new Key("parameters", Shape.Named(Shape.Values), "Values for the part's parameters."),
                    Key.Optional("copies", "How many copies there are; 1 by default."),
                    new Key("wiring", Shape.Words("different", "alike"), "Whether each copy draws its own wiring, as by default."),
                    Enabled)),
                "Other network files used inside this one. Their populations are named part.population."),
            PlasticityReader.Section,
            ProjectionReader.Key,
        ];
        contents = new Shape.Mapping(Keys);
    }

    public static Key Enabled { get; } = Key.Optional("enabled", "A condition; where it is false, this is left out.");

    /// <inheritdoc cref="PopulationReader.BuiltIn"/>
    public IReadOnlyCollection<string> BuiltInModels => _populations.BuiltIn;

    /// <summary>The sections that a file brings along when it is used as a part.</summary>
    public IReadOnlyList<Key> Keys { get; }

    /// <summary>Whether a user's name is safe in a table, a file name and a dotted path. Reports it if not.</summary>
    public static bool IsWellNamed(Setting setting)
    {
        bool isName = setting.Name.Length is > 0 and <= 100 && setting.Name[0] != '-'
            && setting.Name.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '-');
        if (!isName)
        {
            setting.RefuseName($"'{setting.Name}' cannot be used as a name.", "Use up to 100 letters, digits, _ and -.");
        }

        return isName;
    }

    /// <summary>What is wrong is reported and left out. Afterwards the scope knows the populations by name.</summary>
    public Circuit Read(Setting file, Scope scope, Duration duration)
    {
        var projections = new List<Projection>();
        Dictionary<string, ModelDefinition?> models =
            ModelDefinition.ReadAll(file, _populations.CommonKeys.Select(key => key.Name), scope.Load.Accuracy);
        foreach (Setting entry in file["populations"].Entries)
        {
            scope.Populations[entry.Name] = IsWellNamed(entry) ? _populations.Read(entry, models, duration) : null;
        }

        foreach (Setting part in file["parts"].Entries)
        {
            projections.AddRange(ReadPart(part, scope, duration));
        }

        var names = new HashSet<string>();
        foreach (Setting item in file["projections"].Items)
        {
            if (item["enabled"].Flag() != false && ProjectionReader.Read(item, file["plasticity"]) is { } projection)
            {
                if (projection.Name is { } name && !names.Add(name))
                {
                    item["name"].Refuse($"Two projections are named '{name}'.", "Rename one.");
                }

                projections.Add(projection);
            }
        }

        PlasticityReader.WarnOfUnused(file);
        return new Circuit(scope.Populations.Values.SelectMany(found => found ?? []), PlasticityReader.Named(projections));
    }

    private static Copies Around(Copies inner, int count, bool alike) =>
        count == 1 ? inner : new Copies(count, alike, inner.Total == 1 ? null : inner);

    private IEnumerable<Projection> ReadPart(Setting part, Scope outer, Duration duration)
    {
        if (!IsWellNamed(part) || part["enabled"].Flag() == false || !outer.Parts.TryGetValue(part.Name, out Scope? scope))
        {
            outer.LeftOutParts.Add(part.Name);
            return [];
        }

        string prefix = part.Name + ".";
        int count = (int)(part["copies"].Whole(1) ?? 1);
        bool alike = part["wiring"].Word() == "alike";
        scope.EvaluateAll();
        Circuit circuit = Read(part["use"].Within(scope), scope, duration);
        if (circuit.Populations.FirstOrDefault(population => (long)population.Size * count > int.MaxValue) is { } huge)
        {
            throw new LimitException(new Problem(part.KeyPlace,
                $"{count} copies of '{huge.Name}' have over {int.MaxValue} neurons.", "Use fewer copies."));
        }

        outer.LeftOutParts.AddRange(scope.LeftOutParts.Select(name => prefix + name));
        foreach ((string name, Population[]? found) in scope.Populations)
        {
            outer.Populations[prefix + name] = found?.Select(Repeat).ToArray();
        }

        return circuit.Projections.Select(projection => projection with
        {
            From = prefix + projection.From,
            To = prefix + projection.To,
            Plasticity = projection.Plasticity is { Modulator: { } modulator } plasticity
                ? plasticity with
                {
                    Modulator = prefix + modulator,
                    ModulatorCopies = plasticity.ModulatorCopies * count,
                }
                : projection.Plasticity,
            Name = projection.Name is null ? null : prefix + projection.Name,
            Copies = Around(projection.Copies, count, alike),
        });

        Population Repeat(Population one) =>
            (one is GivenSpikesPopulation given && count > 1
                ? given with { Trains = new RepeatedSpikeTrains(given.Trains, given.Size, count) }
                : one) with
            {
                Name = prefix + one.Name,
                Size = one.Size * count,
                Copies = Around(one.Copies, count, alike),
            };
    }
}
