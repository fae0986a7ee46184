using SpikeTimer.Comparisons;
using SpikeTimer.Description;
using SpikeTimer.Figures;
using SpikeTimer.Measures;
using SpikeTimer.NetworkFiles;
using SpikeTimer.Statistics;
using SpikeTimer.Tables;

namespace SpikeTimer.Reports;

/// <summary>
/// Writes a run's report: what is decided, the figures, what is undecided, and how to repeat the run.
/// </summary>
internal sealed class Report
{
    public const string FileName = "report.html";

    private const int MostOpenRows = 8;
    private const int MostCircuits = 4;

    private readonly ReportInput _run;
    private readonly ReportPage _page;
    private readonly SweepGaps _gaps;
    private readonly ShownData _shown = new();

    private Report(ReportInput run, string folder) =>
        (_run, _page, _gaps) = (run, new(run.Study.Name, folder), new(run.Study));

    /// <summary>Replaces the page and the figures in a folder, and returns the path of the page.</summary>
    public static string Write(ReportInput run, string folder)
    {
        string path = Path.Combine(folder, FileName);
        var report = new Report(run, folder);
        byte[] page = System.Text.Encoding.UTF8.GetBytes(report.Compose());
        report._page.RemoveEarlierFigures();
        WholeFile.Write(path, WholeFile.DraftIn(folder), file => file.Write(page));
        return path;
    }

    private string Compose()
    {
        Heading();
        ILookup<bool, ComparisonResult> isDecided =
            _run.Comparisons.ToLookup(result => result.Verdict != Verdict.TooFewTrials);
        int undecided = isDecided[false].Count();
        string note = $"Undecided, and listed after the figures: {Wording.Count(undecided, "claim")}.";
        _page.Element("p", undecided > 0 ? note : "", "note");
        Verdicts("Verdicts", [.. isDecided[true]]);
        Requested();
        FigureSection("Against theory", [.. _shown.Unseen(StandardFigures.OfComparisons(_run.Comparisons, _gaps))]);
        Measures();
        Circuits();
        IEnumerable<Figure> ofSynapses = SynapseFigures.Of(_run).Append(WeightChart.Unasked(_run)).OfType<Figure>();
        FigureSection(
            "Activity", [.. StandardFigures.OfActivity(_run), .. ofSynapses.Select(each => new StandardFigure(each))]);
        Verdicts("Undecided", [.. isDecided[false]]);
        Provenance();
        return _page.Finish();
    }

    private void Heading()
    {
        string trials = Wording.Count(_run.Points.Sum(point => point.Trials.Count), "trial");
        string sweep = _run.Study.Swept.Count == 0 ? ""
            : $" at {Wording.Count(_run.Study.Points.Count, "point")} of a sweep over {string.Join(", ", _run.Study.Swept)}";
        _page.Element("h1", _run.Study.Name);
        _page.Element("p", _run.Study.Description);
        _page.Element("p", $"{trials}{sweep}.", "note");
        _page.Contents();
        foreach (string warning in _run.Warnings)
        {
            _page.Element("p", warning, "warning");
        }
    }

    private void Verdicts(string heading, ComparisonResult[] results)
    {
        if (results.Length > 0)
        {
            _page.Section(heading);
        }

        foreach (ComparisonResult result in results)
        {
            string tone = result.Verdict switch { Verdict.Pass => "pass", Verdict.Fail => "fail", _ => "open" };
            _page.Box($"comparison {tone}", () =>
            {
                _page.Element("b", result.VerdictText, "verdict");
                _page.Element("b", result.Claim);
                _page.Element("p", result.Reason);
                _page.Element("p", result.Rival?.Text ?? "");
                if (result.Rows.Count > 0)
                {
                    ComparisonTable table = ComparisonTable.Of(result);
                    string kind = result.Kind == ComparisonKind.Exact ? "exact" : "approximate";
                    _page.Folded(
                        $"{result.Name}: {result.Measure} against {result.Against} ({kind})",
                        () => _page.Table(table.Rows.Prepend(table.Headers).Select(row => row.ToArray()), "summary.json has them all."),
                        isOpen: _run.Comparisons.Sum(each => each.Rows.Count) <= MostOpenRows);
                }
            });
        }
    }

    private void Requested()
    {
        List<Figure> figures = [];
        List<string> problems = [];
        foreach (string name in _run.Study.Points.SelectMany(point => point.Section<FigurePlan>()?.Figures ?? [])
            .Select(request => request.Layout.Name).Distinct())
        {
            // The trials are done, and one figure that cannot be drawn must not cost the rest of the report.
            try
            {
                Figure? figure = new RequestedFigure(_run, _gaps, name).Draw();
                figures.AddRange(figure is null ? [] : [figure]);
                problems.Add(figure is null ? $"The figure '{name}' has nothing to show: no finished trial gives what it needs." : "");
            }
            catch (InputException error)
            {
                problems.Add($"The figure '{name}' could not be drawn. {error.Message}");
            }
        }

        if (problems.Count > 0)
        {
            _page.Section("Figures");
            problems.ForEach(problem => _page.Element("p", problem, "warning"));
            _page.Figures(figures.Select(figure => new StandardFigure(figure)));
            figures.ForEach(_shown.Add);
        }
    }

    private void FigureSection(string heading, StandardFigure[] figures)
    {
        if (Array.Exists(figures, figure => figure.Shown is not null))
        {
            _page.Section(heading);
        }

        if (figures.Length > 0)
        {
            _page.Figures(figures);
        }
    }

    private void Measures()
    {
        int count = _run.Statistics.Sum(point => point.Count);
        if (count == 0)
        {
            return;
        }

        IEnumerable<string[]> rows = _run.Points.Zip(_run.Statistics).SelectMany(
            point => point.Second, (point, measure) => RowOf(point.First, measure.Key, measure.Value));
        string[] heading = ["at", "measure", "values", "censored", "undefined", "mean", "SD", "CV", "skewness", "median"];
        _page.Section("Measures");
        _page.Figures(_shown.Unseen(StandardFigures.OfMeasures(_run))
            .Concat(StandardFigures.OfPooledCopies(_run).Select(figure => new StandardFigure(figure, null))));
        _page.Folded(
            "Statistics, with 95% confidence intervals. Moments are of the trials that have a value.",
            () => _page.Table(rows.Prepend(heading), "summary.json has them all."),
            isOpen: count <= 2 * MostOpenRows);
    }

    private string[] RowOf(PointTrials point, string measure, SampleSummary summary) =>
    [
        At(_run.Study.Points[point.Index]),
        new Axis(measure, summary.Unit).Title,
        Wording.Count(summary.Trials - summary.Censored - summary.Missing),
        summary.Censored > 0 ? Wording.Count(summary.Censored) : "",
        summary.Missing > 0 ? Wording.Count(summary.Missing) : "",
        .. new[] { summary.Mean, summary.Sd, summary.Cv, summary.Skewness, summary.Median }
            .Select(estimate => estimate.Value is null ? "" : Digits.Of(estimate)),
    ];

    // A sweep may switch populations or projections on and off, and each such circuit is drawn.
    private void Circuits()
    {
        Network[] networks = [.. _run.Study.Points.DistinctBy(point => string.Join(' ', point.Circuit.Populations
            .Select(population => population.Name).Concat(point.Circuit.Projections.Select(each => $"{each.From}>{each.To}"))))];
        _page.Section("Circuit");
        foreach (Network network in networks.Take(MostCircuits))
        {
            Circuit(network);
        }

        _page.Element("p", networks.Length > MostCircuits ? $"{MostCircuits} of the sweep's {networks.Length} circuits are shown." : "", "note");
    }

    private string At(Network network) => string.Join(", ", Placed.Parameters(network, _run.Study.Swept).Select(Wording.Describe));

    private void Circuit(Network network)
    {
        (Circuit circuit, string at) = (network.Circuit, At(network));
        string? svg = CircuitDiagram.Draw(network);
        if (svg is not null)
        {
            string stem = _page.Reserve("circuit");
            File.WriteAllText(_page.PathOf(stem + ".svg"), svg);
            using FileStream file = File.Create(_page.PathOf(stem + ".csv"));
            using var csv = new CsvWriter(file);
            CircuitTables.Projections(circuit).ToList().ForEach(row => csv.Row(row));
            _page.Drawing(stem, svg, "Populations and projections", at.Length > 0 ? $"At {at}." : "");
        }

        _page.Folded("Populations", () => _page.Table(CircuitTables.Populations(circuit)), isOpen: svg is null);
        if (circuit.Projections.Count > 0)
        {
            _page.Folded("Projections", () => _page.Table(CircuitTables.Projections(circuit)));
        }

        if (CircuitTables.Interventions(circuit).Skip(1).Any())
        {
            string heading = at.Length > 0 ? $"Interventions, at {at}" : "Interventions";
            _page.Folded(heading, () => _page.Table(CircuitTables.Interventions(circuit)), isOpen: true);
        }
    }

    private void Provenance()
    {
        _page.Section("Repeat this run");
        _page.Element("pre", _run.Command);
        if (_run.Facts.Count > 0)
        {
            _page.Table(_run.Facts.Select(fact => new[] { fact.Label, fact.Value }).Prepend(["", ""]));
        }

        _page.Folded("The network as run", () => _page.Element("pre", _run.NetworkText));
    }
}
