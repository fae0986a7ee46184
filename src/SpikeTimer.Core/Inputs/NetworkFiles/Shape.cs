namespace SpikeTimer.NetworkFiles;

/// <summary>A key of a network file and what may stand after it.</summary>
/// <param name="Name">In snake_case.</param>
/// <param name="Shape">What may stand after it.</param>
/// <param name="Summary">One sentence, for editors and for the message when a required key is missing.</param>
internal sealed record Key(string Name, Shape Shape, string Summary)
{
    public bool IsRequired { get; init; }

    /// <summary>An optional key that takes one value.</summary>
    public static Key Optional(string name, string summary) => new(name, Shape.Value, summary);

    /// <summary>A required key that takes one value.</summary>
    public static Key Required(string name, string summary) => new(name, Shape.Value, summary) { IsRequired = true };

    /// <summary>The key of a model's parameter, to be read with <see cref="Setting.Number(Parameter)"/> or Word.</summary>
    public static Key For(Parameter parameter) =>
        new(parameter.Name, parameter.Choices.Count > 0 ? Shape.Words([.. parameter.Choices]) : Shape.Value,
            parameter.Summary)
        {
            IsRequired = parameter is { Default: null, IsOptional: false },
        };
}

/// <summary>The layout of part of a network file. Units and ranges are checked when it is read.</summary>
internal abstract record Shape
{
    /// <summary>A number, expression, name, path or text.</summary>
    public static Shape Value { get; } = new Scalar([]);

    /// <summary>One value or a list of them.</summary>
    public static Shape Values { get; } = new Sequence(Value);

    /// <summary>One of some words, or a text parameter that holds one.</summary>
    public static Shape Words(params string[] words) => new Scalar(words);

    /// <summary>A list. A lone item may be written without the brackets.</summary>
    public static Shape List(Shape item) => new Sequence(item);

    /// <summary>A mapping with these keys and no others.</summary>
    public static Shape Map(params IEnumerable<Key> keys) => new Mapping([.. keys]);

    /// <summary>A mapping whose keys are names that the user chooses.</summary>
    public static Shape Named(Shape item) => new Names(item);

    /// <summary>A mapping whose further keys depend on the word after <paramref name="tag"/>, as with a model.</summary>
    public static Shape Tagged(Key tag, IEnumerable<Kind> kinds) => new Kinds(tag, [.. kinds]);

    /// <summary>A mapping that holds exactly one of the kinds' names as a key, as <c>{indegree: 10}</c> does.</summary>
    public static Shape OneOf(params IEnumerable<Kind> kinds) => new Kinds(null, [.. kinds]);

    /// <summary>A short form (a value or list of values), or a mapping for the long form.</summary>
    public static Shape Either(Shape brief, Shape mapping) => new Forms(brief, mapping);

    public sealed record Scalar(IReadOnlyList<string> Choices) : Shape;

    public sealed record Sequence(Shape Item) : Shape;

    public sealed record Mapping(IReadOnlyList<Key> Keys) : Shape;

    public sealed record Names(Shape Item) : Shape;

    public sealed record Kinds(Key? Tag, IReadOnlyList<Kind> Options) : Shape
    {
        /// <summary>The definitions that the tag may also name. Their reader checks the keys, by Setting.WithKeys.</summary>
        public DefinitionFiles? DefinedIn { get; init; }
    }

    public sealed record Forms(Shape Brief, Shape Long) : Shape;

    /// <summary>A network file used as a part: its name, or its contents, which may hold parts in turn.</summary>
    public sealed record Document(Func<Mapping> Contents) : Shape;

    /// <summary>Changes to the file itself. They are incomplete, so they are checked once applied.</summary>
    public sealed record Changes : Shape;
}

/// <summary>One form of a mapping. For <see cref="Shape.OneOf"/>, one of the keys has the kind's name.</summary>
internal sealed record Kind(string Name, IReadOnlyList<Key> Keys);
