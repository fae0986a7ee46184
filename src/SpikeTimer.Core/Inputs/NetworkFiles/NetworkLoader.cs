using SpikeTimer.Description;
using SpikeTimer.Expressions;
using SpikeTimer.Neurons;
using SpikeTimer.Recordings;

namespace SpikeTimer.NetworkFiles;

/// <summary>Loads network files: checks the layout, applies the overrides, and reads each point of the sweep.</summary>
internal sealed class NetworkLoader
{
    // The values that all the points of a sweep may hold between them.
    private const double LargestStudy = 3e7;

    private readonly CircuitReader _circuits;
    private readonly SectionReader[] _sections;
    private readonly string[] _notForParts;

    /// <param name="models">What <c>model:</c> can name besides the sources.</param>
    /// <param name="sections">The readers of further sections, in the order in which they are to read.</param>
    /// <param name="readers">The formats that spike sources can replay; null for the built-in ones.</param>
    public NetworkLoader(
        IEnumerable<NeuronModel> models, IEnumerable<SectionReader> sections, IEnumerable<SpikeReader>? readers = null)
    {
        (_circuits, _sections) = (new CircuitReader(new PopulationReader(models, readers ?? Recording.BuiltInReaders)), [.. sections]);
        Layout = new Shape.Mapping(
        [
            Key.Required("format", $"The version of the file format: write 'format: {Documents.Format}'."),
            Key.Optional("name", "The name in reports; by default that of the file."),
            Key.Optional("description", "What the network shows."),
            Key.Optional("extends", "A network file, or the name of a shipped one, that this one adds to and changes."),
            .. _circuits.Keys,
            InterventionsReader.Key,
            RunReader.Key,
            RecordReader.Key,
            Sweep.Key,
            QuickSize.Key,
            .. _sections.Select(section => section.Key),
            NetworkAsRun.Key,
            Key.Optional("$schema", "The JSON Schema that an editor should use."),
        ]);
        _notForParts = [.. Layout.Keys.Except(_circuits.Keys).Select(key => key.Name)];
    }

    /// <summary>Everything that a network file may hold.</summary>
    public Shape.Mapping Layout { get; }

    /// <param name="network">Which network.</param>
    /// <param name="overrides">What the command line changes.</param>
    /// <exception cref="InputException">Lists every problem found.</exception>
    /// <exception cref="LimitException">The file or its sweep is too large.</exception>
    public Study Load(NetworkSource network, Overrides? overrides = null)
    {
        var load = new LoadContext();
        Location file = network.Text is null ? Documents.Find(network.Name, Location.WorkingFolder, new Place(network.Name)) : new(network.Name);
        var documents = new Documents(load, _notForParts) { BuiltInModels = _circuits.BuiltInModels };
        MapNode? written = documents.Open(file, network.Text);
        if (written is null)
        {
            load.ThrowIfWrong();
        }

        new ShapeCheck(load).Check("the file", written!.Place, written, Layout);
        overrides ??= new();
        MapNode document = QuickSize.Resolve(Named(written, file), overrides.Quick, load);
        if (overrides.RivalOf is { } claim)
        {
            document = RivalNetwork.Of(claim, document, documents, load);
            new ShapeCheck(load).Check("the file", document.Place, document, Layout);
        }

        document = overrides.ApplyTo(document, load);
        NetworkAsRun.Pin(document, load);
        var sweep = new Sweep(document, ScopeOf(document, load, new Dictionary<string, Value>()));
        Network[] points = [.. ReadPoints(document, sweep, load)];
        NetworkAsRun.CheckHashes(document, load);
        load.ThrowIfWrong();
        var asRun = new NetworkAsRun(document, Layout, load);
        var study = new Study
        {
            Points = points,
            Axes = sweep.Axes,
            Inputs = [.. load.Inputs],
            Warnings = [.. load.Warnings.Keys],
            At = values => ReadAt(document, values, load),
            AsRun = asRun.Text,
            Fingerprint = asRun.Fingerprint,
        };
        Array.ForEach(_sections, section => section.Check(study));
        return study;
    }

    private static MapNode Named(MapNode document, Location file)
    {
        string name = file.IsShipped ? Path.ChangeExtension(file.Path, null) : Path.GetFileNameWithoutExtension(file.Path);
        return document.Find("name") is null ? document.With("name", new ScalarNode(document.Place, name, file.Folder)) : document;
    }

    private IEnumerable<Network> ReadPoints(MapNode document, Sweep sweep, LoadContext load)
    {
        // Once something is wrong, a hundred more points are enough to show what else is.
        for (int point = 0, wrong = 0; point < sweep.Count && wrong < 100; point++, wrong += load.HasProblems ? 1 : 0)
        {
            OrderedDictionary<string, Value> values = sweep.At(point);
            load.Circumstance = point == 0 ? "" : $" (In the sweep, at {string.Join(", ", values.Select(v => $"{v.Key} = {v.Value}"))}.)";
            yield return Read(document, values, load);
            if ((document.Size - (document["sweep"]?.Size ?? 0) + load.Budget.Spent) * sweep.Count > LargestStudy)
            {
                throw new LimitException(new Problem(document["sweep"]!.Place,
                    $"{sweep.Count} points of a network as long as this one are too many to hold.", "Split the sweep over several runs."));
            }
        }

        load.Circumstance = "";
    }

    private Network ReadAt(MapNode document, IReadOnlyDictionary<string, Value> values, LoadContext load)
    {
        lock (load)
        {
            Scope usual = ParameterReader.ScopeOf(document, load);
            foreach ((string name, Value value) in values.Where(value => ParameterReader.Has(document, value.Key, document.Place, load)))
            {
                MapEntry parameter = document.MapAt("parameters").Find(name)!;
                ParameterReader.Checked(parameter, usual.ValueOf(name), value, parameter.Place, load);
            }

            load.ThrowIfWrong();
            Network network = Read(document, values, load);
            load.ThrowIfWrong();
            return network;
        }
    }

    private static Scope ScopeOf(MapNode document, LoadContext load, IReadOnlyDictionary<string, Value> values)
    {
        load.Budget = new ListBudget();
        Dictionary<string, Func<Value?>> given = values.ToDictionary(value => value.Key, value => (Func<Value?>)(() => value.Value));
        foreach (string name in load.WrongParameters)
        {
            given[name] = () => null;
        }

        return ParameterReader.ScopeOf(document, load, given);
    }

    private Network Read(MapNode document, IReadOnlyDictionary<string, Value> values, LoadContext load)
    {
        Scope scope = ScopeOf(document, load, values);
        scope.EvaluateAll();
        var file = new Setting("the file", document, Layout, scope, document.Place);
        RunSettings run = RunReader.ReadLimits(file["run"]);
        load.Accuracy = RunReader.ReadAccuracy(file["run"]);
        Circuit circuit = _circuits.Read(file, scope, run.Duration);
        StimulusReader.CheckNamedNoises(file["populations"], circuit);
        circuit = PerturbationReader.Read(file["run"]["perturb"]).ApplyTo(circuit);
        circuit = InterventionsReader.Apply(file["interventions"], circuit, run.Duration);
        run = ReplayKeys.FitTrials(run, file["run"], circuit);
        if (circuit.Populations.Count == 0 && !load.HasProblems)
        {
            file["populations"].Refuse("The network has no populations.", "Add one under 'populations', or use a part.");
        }

        var network = new Network(
            file["name"].Written ?? "",
            circuit,
            run with { Stops = RunReader.ReadStops(file["run"]) },
            RecordReader.Read(file["record"], circuit, run.Duration))
        {
            Description = file["description"].Written ?? "",
            Parameters = new OrderedDictionary<string, Value>(document.MapAt("parameters").Entries
                .Where(entry => scope.ValueOf(entry.Key) is not null)
                .Select(entry => KeyValuePair.Create(entry.Key, scope.ValueOf(entry.Key)!))),
        };
        foreach (SectionReader reader in _sections)
        {
            Setting section = file[reader.Key.Name];
            if (section.Attempt(() => reader.Read(section, network)) is { } made)
            {
                network = reader.Amend(network with { Sections = [.. network.Sections, made] });
            }
        }

        return network;
    }
}
