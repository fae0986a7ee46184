using SpikeTimer.Equations;
using SpikeTimer.Expressions;
using SpikeTimer.Randomness;

namespace SpikeTimer.NetworkFiles;

/// <summary>What neuron models and plasticity rules have in common: parameters, state and equations.</summary>
internal sealed class Definition
{
    private readonly Dictionary<string, Setting> _defaults;

    private Definition(EquationSystem system, Dictionary<string, Setting> defaults)
    {
        System = system;
        _defaults = defaults;
    }

    /// <summary>The keys that every definition takes.</summary>
    public static IReadOnlyList<Key> Keys { get; } =
    [
        Key.Optional("description", "What it is, and where it comes from."),
        new("parameters", Shape.Named(Shape.Values), "Its parameters, each with a default that gives its dimension."),
        new("state", Shape.Named(Shape.Value), "Its variables, each with a starting value that gives its dimension."),
        new("equations", Shape.Values, "Derivatives (dv/dt = ...) and definitions (name = ...), in any order."),
    ];

    public EquationSystem System { get; }

    /// <summary>
    /// The parameters with no default. They are declared as <c>w_max: weight</c>, which gives a dimension.
    /// </summary>
    public IEnumerable<string> Required =>
        System.Parameters.Select(parameter => parameter.Name).Except(_defaults.Keys)
            .Except(System.DerivedDefaults.Keys);

    /// <summary>The keys with which a population or projection sets the parameters.</summary>
    public IEnumerable<Key> ParameterKeys => System.Parameters.Select(parameter =>
        new Key(parameter.Name, Shape.Values, "A parameter of the equations."));

    /// <summary>Null where it is wrong, which has then been reported.</summary>
    /// <param name="setting">A mapping that has <see cref="Keys"/>.</param>
    /// <param name="given">State that the caller supplies, such as a synapse's weight.</param>
    /// <param name="reserved">The other keys of whatever uses it, which no parameter can be named.</param>
    public static Definition? Read(Setting setting, IReadOnlyList<Variable> given, IReadOnlyCollection<string> reserved)
    {
        IReadOnlyList<Setting> entries = setting["parameters"].Entries;
        var parameters = new List<ParameterSource>();
        var defaults = new Dictionary<string, Setting>();
        var state = new List<StateSource>();
        string[] taken = [EquationSystem.Time.Name, .. given.Select(variable => variable.Name)];
        foreach (Setting entry in entries.Where(entry => IsWellNamed(entry, [.. taken, .. reserved])))
        {
            if (given.FirstOrDefault(variable => variable.Name == entry.Written) is { } alike)
            {
                parameters.Add(new ParameterSource(entry.Name, alike.Dimension));
            }
            else if (entry.Line() is { } line && entry.Attempt(line.Parse) is { } syntax
                && syntax.Names().Any(name => name.Text != entry.Name && entries.Any(other => other.Name == name.Text)))
            {
                parameters.Add(new ParameterSource(entry.Name, Dimension.None, line));
            }
            else if (!entry.HasProblems && DimensionOf(entry) is { } dimension)
            {
                parameters.Add(new ParameterSource(entry.Name, dimension));
                defaults[entry.Name] = entry;
            }
        }

        foreach (Setting entry in setting["state"].Entries)
        {
            if (IsWellNamed(entry, taken) && entry.Line() is { } start)
            {
                state.Add(new StateSource(entry.Name, start));
            }
        }

        IReadOnlyList<SourceLine> equations = setting["equations"].Lines();
        bool isWhole = parameters.Count == entries.Count && state.Count == setting["state"].Entries.Count;
        return isWhole
            && setting.Attempt(() => new EquationSystem(parameters, state, equations, given, setting.FileNumber))
            is { } system ? new Definition(system, defaults) : null;
    }

    /// <summary>
    /// What a population or projection gives each parameter, or else its default. Those left out are
    /// <see cref="EquationSystem.DerivedDefaults"/>, or are wrong and have been reported.
    /// </summary>
    /// <param name="user">A mapping that has <see cref="ParameterKeys"/>.</param>
    /// <param name="read">Reads one value within the limits of its parameter.</param>
    public Dictionary<string, Distribution> ValuesIn(Setting user, Func<Setting, Parameter, Distribution?> read)
    {
        var values = new Dictionary<string, Distribution>();
        foreach ((string name, Dimension dimension) in System.Parameters)
        {
            var limits = new Parameter(name, dimension, "")
            {
                Minimum = double.NegativeInfinity,
                Maximum = double.PositiveInfinity,
            };
            if (read(SettingOf(name, user), limits) is { } distribution)
            {
                values[name] = distribution;
            }
        }

        return values;
    }

    /// <summary>Where a parameter's value is written: by its user, or else as its default.</summary>
    public Setting SettingOf(string parameter, Setting user) =>
        user[parameter].IsGiven ? user[parameter] : _defaults.GetValueOrDefault(parameter, user[parameter]);

    private static bool IsWellNamed(Setting entry, string[] taken)
    {
        if (!ExpressionParser.IsName(entry.Name))
        {
            entry.RefuseName($"'{entry.Name}' cannot be a name in equations.", "Use letters, digits and _.");
        }
        else if (taken.Contains(entry.Name))
        {
            entry.RefuseName($"'{entry.Name}' already has a meaning here.", "Choose another name.");
        }

        return !entry.HasProblems;
    }

    private static Dimension? DimensionOf(Setting entry)
    {
        switch (entry.Evaluate()?.Items)
        {
            case null:
                return null;
            case [Value.Number number, ..]:
                return number.Quantity.Dimension;
            case [Value.Drawn drawn]:
                return drawn.Dimension;
            default:
                entry.Refuse($"The parameter '{entry.Name}' needs a number.", "Give it one, with its unit.");
                return null;
        }
    }
}
