using SpikeTimer.Description;
using SpikeTimer.Expressions;
using SpikeTimer.Tables;

namespace SpikeTimer.NetworkFiles;

/// <summary>
/// What stands at one place of a network file, or could stand there. Each way of reading it gives null where it is
/// absent or wrong, and has then reported what is wrong: write <c>setting["from"].Time() ?? Duration.Zero</c>.
/// </summary>
internal sealed partial class Setting
{
    private readonly Node? _node;
    private readonly Shape? _shape;
    private readonly Scope _scope;
    private readonly Setting? _parent;

    public Setting(string name, Node? node, Shape? shape, Scope scope, Place keyPlace, Setting? parent = null)
    {
        (Name, KeyPlace, _scope, _parent) = (name, keyPlace, scope, parent);
        _node = node is EmptyNode ? null : node;
        _shape = _node is null ? null : ShapeCheck.FormOf(shape, _node);
        if (_shape is Shape.Kinds kinds && _node is MapNode map)
        {
            Kind? kind = ShapeCheck.KindOf(kinds, map);
            (Kind, _shape) = (kind?.Name, kind is null ? null : ShapeCheck.KeysOf(kinds, kind));
        }

        // A wrong layout has been reported by the check of shapes.
        HasProblems = _node is not null && _shape is null;
    }

    /// <summary>The key that it stands after.</summary>
    public string Name { get; }

    /// <summary>Where its key is, or the mapping that lacks the key.</summary>
    public Place KeyPlace { get; }

    public Place Place => _node?.Place ?? KeyPlace;

    public bool IsGiven => _node is not null;

    public bool IsMap => _node is MapNode;

    public bool IsList => _node is ListNode;

    /// <summary>The text as written, with no parameter looked up: for titles and descriptions.</summary>
    public string? Written => _shape is null ? null : (_node as ScalarNode)?.Text;

    /// <summary>Which kind of a <see cref="Shape.Tagged"/> or <see cref="Shape.OneOf"/> it is; null if none.</summary>
    public string? Kind { get; }

    /// <summary>Whether anything read so far, here or below, was wrong or was required and missing.</summary>
    public bool HasProblems { get; private set; }

    /// <summary>Whether it has an unknown key, which may be a slip for one that seems to be missing.</summary>
    public bool HasStrayKeys => _shape is Shape.Mapping mapping && _node is MapNode map
        && map.Entries.Any(entry => mapping.Keys.All(key => key.Name != entry.Key));

    /// <summary>The entries of a <see cref="Shape.Named"/>, in the order written.</summary>
    public IReadOnlyList<Setting> Entries => _shape is Shape.Names names && _node is MapNode map
        ? [.. map.Entries.Select(entry => Child(entry.Key, entry.Value, names.Item, entry.Place))]
        : [];

    /// <summary>The items of a <see cref="Shape.List"/>.</summary>
    public IReadOnlyList<Setting> Items => _shape is Shape.Sequence list
        ? [.. ((_node as ListNode)?.Items ?? [_node!]).Select(item => Child(Name, item, list.Item, item.Place))]
        : [];

    /// <summary>A key of a mapping. It must have been declared.</summary>
    public Setting this[string key]
    {
        get
        {
            if (_shape is not Shape.Mapping mapping || _node is not MapNode map)
            {
                return Child(key, null, null, Place);
            }

            Key declared = mapping.Keys.FirstOrDefault(candidate => candidate.Name == key)
                ?? throw new InvalidOperationException($"The key '{key}' of '{Name}' is read but was not declared.");
            Setting child = Child(key, map[key], declared.Shape, map.Find(key)?.Place ?? KeyPlace);
            if (declared.IsRequired && !child.IsGiven)
            {
                child.MarkWrong();
            }

            return child;
        }
    }

    /// <summary>Whether the file that it stands in has a parameter of this name.</summary>
    public bool IsParameter(string name) => _scope.Names.Contains(name);

    /// <inheritdoc cref="Scope.ParametersUsedBy"/>
    public IReadOnlySet<string> ParametersUsedBy(Action read) => _scope.ParametersUsedBy(read);

    /// <summary>Notes something that the user should know but that does not stop a run.</summary>
    public void Warn(string message) => _scope.Load.Warnings.TryAdd($"{Place}: {message}", true);

    /// <summary>The same setting, read among the names of a part.</summary>
    public Setting Within(Scope scope) => new(Name, _node, _shape, scope, KeyPlace, _parent);

    /// <summary>This mapping without some keys, and with some keys of another in place of its own.</summary>
    public Setting Overlaid(IEnumerable<string> dropped, Setting other, IReadOnlyCollection<string> taken)
    {
        MapEntry[] above = [.. ((MapNode)other._node!).Entries.Where(entry => taken.Contains(entry.Key))];
        MapNode below = ((MapNode)_node!).Without([.. dropped, .. above.Select(entry => entry.Key)]);
        return new(Name, new MapNode(other.Place, [.. below.Entries, .. above]), _shape, _scope, other.KeyPlace);
    }

    /// <summary>Reads something that a run can do without. Its problems become warnings, after a lead.</summary>
    public void ReadLeniently(string lead, Action read)
    {
        foreach (Problem problem in _scope.Load.SetAside(read))
        {
            _scope.Load.Warnings.TryAdd($"{problem.Place}: {lead} {problem.Cause} {problem.Mend}", true);
        }
    }

    /// <summary>Reports a problem with the name that it stands after.</summary>
    public void RefuseName(string cause, string mend)
    {
        _scope.Load.Report(KeyPlace, cause, mend);
        MarkWrong();
    }

    /// <summary>Reports a problem here, unless it is absent or ill-formed and that has been said already.</summary>
    public void Refuse(string cause, string mend)
    {
        if (!HasProblems || _shape is Shape.Mapping or Shape.Names or Shape.Sequence)
        {
            _scope.Load.Report(_node is MapNode ? KeyPlace : Place, cause, mend);
        }

        MarkWrong();
    }

    /// <summary>Runs code that may throw <see cref="InputException"/>, and adds its problems to the rest.</summary>
    public T? Attempt<T>(Func<T?> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (InputException error)
        {
            _scope.Load.Report(error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Refuse($"The file cannot be read: {error.Message}", "Check that it is there and that you may read it.");
        }

        MarkWrong();
        return null;
    }

    /// <summary>A name or other text: what is written, or the value of the text parameter that it names.</summary>
    public string? Text() => ReadText()?.Content;

    /// <summary>Text that may look like a number, as the id of a recorded unit does.</summary>
    public string? Id() =>
        Written is not { } written ? null
        : written is [>= '0' and <= '9', ..] ? written
        : _scope.TextOf((ScalarNode)_node!) is Value.Number number ? number.Quantity.ToString()
        : Text();

    /// <summary>One of the words of <see cref="Shape.Words"/>.</summary>
    public string? Word() => Word((_shape as Shape.Scalar)?.Choices ?? []);

    /// <summary>One of these words, which <paramref name="noun"/> describes, such as the name of a measure.</summary>
    public string? Word(IReadOnlyCollection<string> choices, string? noun = null)
    {
        string? word = Written is { } written && choices.Contains(written) ? written : Text();
        if (word is null || choices.Contains(word))
        {
            return word;
        }

        Refuse(noun is null ? $"'{Name}' cannot be '{word}'." : $"There is no {noun} '{word}'.", Spelling.Suggest(word, choices));
        return null;
    }

    /// <summary>Whether it names a population that is not enabled.</summary>
    public bool NamesLeftOutPopulation() => Populations(WithoutSlice(Text())) is [];

    /// <summary>The file or folder that it names, which then counts among the inputs of the run.</summary>
    public InputFile? File()
    {
        Value.Text? text = ReadText();
        if (text is not WrittenText { Node: var written })
        {
            return text is null ? null
                : Refused<InputFile>("A path cannot stand inside an expression.", "Give each path as a parameter.");
        }

        Location location = _scope.Load.Pinned.GetValueOrDefault((written.Place.File, written.Text))
            ?? written.Folder.Resolve(TableFile.SplitByExtension(written.Text).File);
        if (written.Text.Length > 0 && location.Exists)
        {
            return _scope.Load.Input(written, location);
        }

        _scope.Load.Report(written.Place, $"There is no file '{location}'.", written.Place.Line == 0
            ? "A path on the command line is relative to the working folder."
            : "A path is relative to the file that names it.");
        MarkWrong();
        return null;
    }

    private Population? OnePopulation(string? name) => Populations(name) switch
    {
        null => null,
        [var population] => population,
        _ => Refused<Population>($"The population '{name}' is not enabled.", "Enable it, or name another."),
    };

    // None for a population that is not enabled; null for one that is unknown or wrong.
    private Population[]? Populations(string? name)
    {
        if (name is null)
        {
            return null;
        }

        if (_scope.Populations.TryGetValue(name, out Population[]? found))
        {
            if (found is null)
            {
                MarkWrong();
            }

            return found;
        }

        if (_scope.LeftOutParts.Any(part => name.StartsWith(part + ".", StringComparison.Ordinal)))
        {
            return [];
        }

        if (_scope.Populations.ContainsKey(WithoutSlice(name)!))
        {
            return Refused<Population[]>(
                $"'{Name}' takes a whole population, not a slice.", "Make those neurons a population of their own.");
        }

        return Refused<Population[]>($"There is no population '{name}'.", Spelling.Suggest(name, _scope.Populations.Keys));
    }

    private Value.Text? ReadText() =>
        Written is null ? null
        : _scope.TextOf((ScalarNode)_node!) switch
        {
            Value.Text text => text,
            null => Failed<Value.Text>(),
            var other => Refused<Value.Text>($"'{Name}' needs text, but this is {other.Description}.", "Put it in quotes."),
        };

    private Setting Child(string name, Node? node, Shape? shape, Place place)
    {
        var child = new Setting(name, node, shape, _scope, place, this);
        if (child.HasProblems)
        {
            MarkWrong();
        }

        return child;
    }

    private T? Refused<T>(string cause, string mend)
    {
        Refuse(cause, mend);
        return default;
    }

    private T? Failed<T>()
    {
        MarkWrong();
        return default;
    }

    private void MarkWrong()
    {
        HasProblems = true;
        _parent?.MarkWrong();
    }
}
