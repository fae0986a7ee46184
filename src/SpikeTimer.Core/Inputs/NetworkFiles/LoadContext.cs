using SpikeTimer.Expressions;

namespace SpikeTimer.NetworkFiles;

/// <summary>What one load of a network file has found so far: its problems and the data files it names.</summary>
internal sealed class LoadContext
{
    private const int MostProblemsShown = 100;

    private readonly HashSet<Place> _places = [];
    private readonly HashSet<Problem> _seen = [];
    private readonly List<Problem> _problems = [];
    private readonly OrderedDictionary<string, InputFile> _inputs = [];

    // While this is set, problems go here and do not stop the load.
    private List<Problem>? _setAside;

    public bool HasProblems => _problems.Count > 0;

    /// <summary>Added to each new problem, to name the point of a sweep at which it arose.</summary>
    public string Circumstance { get; set; } = "";

    public IReadOnlyList<InputFile> Inputs => _inputs.Values;

    /// <summary>Each once, in the order found.</summary>
    public OrderedDictionary<string, bool> Warnings { get; } = [];

    /// <summary>The values that turned out to be paths.</summary>
    public Dictionary<ScalarNode, InputFile> Paths { get; } = [];

    /// <summary>Where the <c>inputs:</c> of a network file say that a path written in that file leads.</summary>
    public Dictionary<(string File, string Written), Location> Pinned { get; } = [];

    /// <summary>The <c>run.accuracy</c> in ms of the point that is being read, which its parts share.</summary>
    public double Accuracy { get; set; }

    /// <summary>Renewed for each point of a sweep.</summary>
    public ListBudget Budget { get; set; } = new();

    /// <summary>Parameters of the outermost file whose override was refused.</summary>
    public HashSet<string> WrongParameters { get; } = [];

    public void Report(InputException error)
    {
        foreach (Problem problem in error.Problems)
        {
            Report(problem);
        }
    }

    public void Report(Place place, string cause, string mend) => Report(new Problem(place, cause, mend));

    public void Report(Problem problem)
    {
        if (_setAside is not null)
        {
            _setAside.Add(problem);
            return;
        }

        // One fault seen at many points of a sweep is said once.
        bool isNewPlace = _places.Add(problem.Place);
        if (_seen.Add(problem) && (isNewPlace || Circumstance.Length == 0))
        {
            _problems.Add(problem with { Mend = problem.Mend + Circumstance });
        }
    }

    /// <summary>Reads something that a run can do without, and returns its problems instead of keeping them.</summary>
    public IReadOnlyList<Problem> SetAside(Action read)
    {
        List<Problem> problems = [];
        _setAside = problems;
        try
        {
            read();
            return problems;
        }
        finally
        {
            _setAside = null;
        }
    }

    public InputFile Input(ScalarNode written, Location location)
    {
        _inputs.TryAdd(location.FullName, new InputFile(location));
        return Paths[written] = _inputs[location.FullName];
    }

    public void ThrowIfWrong()
    {
        if (!HasProblems)
        {
            return;
        }

        Problem[] sorted =
        [
            .. _problems.GroupBy(problem => problem.Place.File)
                .SelectMany(file => file.OrderBy(problem => (problem.Place.Line, problem.Place.Column))),
        ];
        _problems.Clear();
        _seen.Clear();
        _places.Clear();
        throw new InputException(sorted.Length <= MostProblemsShown ? sorted :
        [
            .. sorted[..MostProblemsShown],
            new Problem(new Place(sorted[MostProblemsShown].Place.File),
                $"There are {sorted.Length - MostProblemsShown} more problems.", "Mend those above to see them."),
        ]);
    }
}
