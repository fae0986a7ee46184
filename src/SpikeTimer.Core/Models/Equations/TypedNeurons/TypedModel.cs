using SpikeTimer.Neurons;

namespace SpikeTimer.Equations;

/// <summary>A neuron model that a network file defines by its equations.</summary>
internal sealed class TypedModel : NeuronModel
{
    /// <summary>In ms.</summary>
    public const double UsualAccuracy = 1e-3;

    // The error allowed in a step, as a share of a variable's size, for each ms of accuracy.
    private const double TolerancePerAccuracy = 8e-6;

    // A series with no singularity converges ever faster, so it leaves out less, and a higher order pays.
    private const double SmoothTolerancePerAccuracy = 2e-5;
    private const double Rounding = 1e-15;

    private readonly NeuronEquations _equations;
    private readonly double _accuracy;
    private readonly LifForm? _lif;

    /// <param name="name">Its name in the file.</param>
    /// <param name="equations">What the file says.</param>
    /// <param name="accuracy">The error in ms that integrated spike times are to stay within.</param>
    public TypedModel(string name, NeuronEquations equations, double accuracy)
    {
        Name = name;
        _equations = equations;
        _accuracy = accuracy;
        _lif = LifForm.Of(equations);
        Parameters =
        [
            .. equations.System.Parameters.Select(parameter =>
                new Parameter(parameter.Name, parameter.Dimension, "A parameter of the equations.")
                {
                    IsOptional = true,
                    Minimum = double.NegativeInfinity,
                    Maximum = double.PositiveInfinity,
                }),
            .. equations.System.State.Select(variable =>
                new Parameter(NeuronSystem.GivenStart(variable.Name).Name, variable.Dimension, "A starting value.")
                {
                    IsOptional = true,
                    IsDrawnEachTrial = true,
                }),
        ];
        Variables = [.. equations.Sampled.Select(one => new StateVariable(one.Key, one.Value.Dimension))];
        NamedReceptors =
        [
            .. equations.Receptors.Select((receptor, number) =>
                _lif?.Name(receptor) ?? new NamedReceptor(receptor.Name, receptor.Weight, number)),
        ];
    }

    public override string Name { get; }

    public override IReadOnlyList<Parameter> Parameters { get; }

    public override IReadOnlyList<StateVariable> Variables { get; }

    internal override IReadOnlyList<NamedReceptor> NamedReceptors { get; }

    internal override bool TakesStimulus => true;

    /// <summary>Whether its equations use random numbers within a trial.</summary>
    public bool Draws => _equations.Rate is not null
        || _equations.System.StartingDraws > 0
        || _equations.Reset?.Draws > 0
        || _equations.Receptors.Any(receptor => receptor.Effect.Draws > 0);

    public override Dimension WeightDimension(IReadOnlyDictionary<string, string> choices) =>
        NamedReceptors.Count > 0 ? NamedReceptors[0].Weight : Dimension.None;

    public override NeuronDynamics Create(PopulationValues values)
    {
        var parameters = new Dictionary<string, NeuronValues>();
        foreach ((string name, double value) in _equations.System.OuterValues)
        {
            parameters[name] = new NeuronValues(value);
        }

        foreach ((string name, Term formula) in _equations.System.DerivedDefaults)
        {
            parameters[name] = values.Find(name) ?? new ConstantTable([formula], ValuesOf, values.Size).ValuesOf(0);
        }

        NeuronSystem system = _equations.Assemble(
            _lif?.Effects ?? _equations.Receptors.Select(receptor => receptor.Effect.Assigned),
            variable => values.Find(NeuronSystem.GivenStart(variable).Name) is not null,
            values.Current);
        CheckValues(system, values, ValuesOf);
        if (_lif?.Create(system, values, ValuesOf) is { } lif)
        {
            return lif;
        }

        system = Eigenmodes.Add(system, values.Size, ValuesOf, parameters);

        // What is left of a linear system has the series of its matrix exponential, which is summed to rounding.
        bool isSmooth = system.IsLinearInIntegrated;
        double share = system.IsLinear ? 0 : isSmooth ? SmoothTolerancePerAccuracy : TolerancePerAccuracy;
        double tolerance = Math.Clamp(share * _accuracy, Rounding, 1e-5);
        parameters[StepPlanner.Tolerance.Name] = new NeuronValues(tolerance);
        parameters[StepPlanner.Overshoot.Name] = new NeuronValues(Math.Min(_accuracy, 1) / 16);
        system = system with { HasAffineSteps = isSmooth && RunProgram.Pays(values.Size, values.LikelyArrivals) };
        SeriesLength length = SeriesChoice.For(system, tolerance, values.Size, values.LikelyArrivals, Largest);
        return new TypedDynamics(StepProgram.For(system, length), values, ValuesOf);

        NeuronValues ValuesOf(string name) => parameters.GetValueOrDefault(name) ?? values[name];

        double Largest(Term term)
        {
            var table = new ConstantTable([term], ValuesOf, values.Size);
            return table.Rows.Append(table.Shared[0]).Max();
        }
    }

    /// <summary>
    /// A voltage strays from the resting potential, which is taken to be where the first voltage starts.
    /// </summary>
    internal override Func<int, double> OriginOf(Parameter parameter, IReadOnlyDictionary<string, NeuronValues> values)
    {
        Term? start =
            _equations.System.State.FirstOrDefault(variable => variable.Dimension == Dimension.Voltage)?.Start;
        bool isRelative = parameter.Dimension == Dimension.Voltage && start is { IsFixed: true }
            && IsPotential(parameter.Name);
        return !isRelative ? _ => 0 : neuron =>
            start!.Evaluate(_equations.System.Values(name => values.GetValueOrDefault(name)?[neuron]));
    }

    /// <summary>
    /// Whether a voltage is a level, such as a threshold, and not a difference, such as a slope or a jump.
    /// </summary>
    private bool IsPotential(string name)
    {
        Term symbol = Term.Parameter(name);
        Term[] terms =
        [
            _equations.Threshold, _equations.Rate ?? Term.Zero,
            .. _equations.Reset?.Assigned.Values ?? Enumerable.Empty<Term>(),
            .. _equations.System.State.SelectMany(variable => (Term[])[variable.Derivative, variable.Start!]),
        ];
        return terms.Contains(symbol) || Term.PartsOf(terms).Any(part =>
            part.Kind is TermKind.Subtract or TermKind.IfLess && (part[0] == symbol || part[1] == symbol));
    }

    /// <summary>Refuses what would otherwise show only as a failure or a runaway in the middle of a run.</summary>
    private static void CheckValues(NeuronSystem system, PopulationValues values, Func<string, NeuronValues> parameters)
    {
        if (system.Refractory.IsFixed && FirstWhere(Term.Apply("<", system.Refractory, Term.Zero)) is { } early)
        {
            throw values.Refuse($"The refractory period {early}is negative.", "Give it zero or more.");
        }

        if (system.Refractory.IsFixed
            && FirstWhere(Term.IfLess(double.NegativeInfinity, system.Refractory, Term.Zero, Term.One)) is { } unknown)
        {
            throw values.Refuse(
                $"The refractory period {unknown}is not a number.", "Keep roots and logarithms within their range.");
        }

        Term firesAgain =
            system.Condition.Replace(system.Variables.ToDictionary(one => one.Symbol, one => one.AfterSpike));
        if (system.Refractory.IsFixed && firesAgain.IsFixed && !system.FiresOncePerCrossing
            && FirstWhere(Term.If(system.Refractory, Term.Zero, firesAgain)) is { } stuck)
        {
            throw values.Refuse(
                $"The reset {stuck}does not bring it back from its threshold.", "Reset it below the threshold.");
        }

        foreach (Term divisor in Term.PartsOf(system.Variables.Select(variable => variable.Derivative))
            .Where(part => part.Kind == TermKind.Divide && part[1] is { Kind: TermKind.Symbol, IsFixed: true })
            .Select(part => part[1]).Distinct())
        {
            bool isGuarded = Term.PartsOf(system.Variables.Select(variable => variable.Derivative))
                .Any(part => part.Kind is TermKind.IfLess or TermKind.IfEqual
                    && (part[0] == divisor || part[1] == divisor));
            if (!isGuarded && FirstWhere(Term.Apply("==", divisor, Term.Zero)) is { } zero)
            {
                throw values.Refuse(
                    $"'{divisor.Name}' {zero}is zero, and the equations divide by it.", "Give it another value.");
            }
        }

        string? FirstWhere(Term condition)
        {
            NeuronValues holds = new ConstantTable([condition], parameters, values.Size).ValuesOf(0);
            int neuron = Enumerable.Range(0, holds.IsUniform ? 1 : values.Size)
                .FirstOrDefault(one => holds[one] != 0, -1);
            return neuron < 0 ? null : holds.IsUniform ? "" : FormattableString.Invariant($"of neuron {neuron} ");
        }
    }
}
