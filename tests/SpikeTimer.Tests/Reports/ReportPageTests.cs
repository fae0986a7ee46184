using System.Text.RegularExpressions;
using SpikeTimer.Cli;

namespace SpikeTimer.Tests.Reports;

public partial class ReportPageTests
{
    internal const string Markup = "</svg></title></pre><script>document.body.remove()</script><img src=x>&amp;";

    /// <summary>Markup in every place where a network file's text reaches the page.</summary>
    internal const string MarkupEverywhere = $$$"""
        format: 1
        name: "{{{Markup}}}"
        description: "{{{Markup}}}"
        parameters: {label: {text: plain}}
        sweep: {label: [plain, "'<script>'"]}
        populations:
          cell: {model: poisson-source, size: 1, rate: 50 Hz}
        run: {duration: 1 s, trials: 30}
        measures: {wait: {first_spike: cell}}
        compare:
          brief: {claim: "{{{Markup}}}", measure: wait, at_most: 1 s}
        figures:
          mine:
            title: "{{{Markup}}}"
            caption: "{{{Markup}}}"
            footnote: "{{{Markup}}}"
            x_label: "{{{Markup}}}"
            y_lines: {"<img src=x>": 20 ms}
            curve: [{measure: wait, label: "=1+1 <img src=x>"}, 2 * wait]
        """;

    [Fact]
    public void EveryRunGetsItsCircuitActivityAndProvenance()
    {
        using var run = new ReportedRun(ReportedRun.Clockwork, "--seed", "4711");

        Assert.Equal(["circuit", "raster", "rates", "traces"], run.Figures);
        Assert.Subset(run.Texts("circuit").ToHashSet(), new HashSet<string> { "cue", "cell", "2 lif", "excitation", "inhibition" });
        Assert.Contains("v (mV)", run.Texts("traces"));
        Assert.Contains("<td>4711</td>", run.Page);
        Assert.Contains("spiketimer run network.yaml", run.Page);
        Assert.Contains("v_threshold: 15 mV", run.Page);
    }

    [Fact]
    public void ThePageNeedsNoOtherFileAndLinksEachFigureWithItsNumbers()
    {
        using var run = new ReportedRun(ReportedRun.Waiting);

        Assert.Equal(["circuit", "law-distribution", "law-qq", "law-survival"], run.Figures);
        Assert.DoesNotMatch(@"<script|<link|<img|src=|@import|url\((?!#)", run.Page);
        Assert.Equal(
            run.Figures.SelectMany(name => new[] { $"figures/{name}.csv", $"figures/{name}.svg" }),
            Link().Matches(run.Page).Select(link => link.Groups[1].Value).Order(StringComparer.Ordinal));
        Assert.All(run.Figures, name => Assert.Contains(File.ReadAllText(run.PathOf(name + ".svg")), run.Page));
        Assert.Distinct(Id().Matches(run.Page).Select(id => id.Value));
    }

    [Fact]
    public void AWrongTheoryIsShownAsFailed()
    {
        using var run = new ReportedRun(ReportedRun.Waiting.Replace("1 / rate", "2 / rate", StringComparison.Ordinal));

        Assert.Equal(1, run.Result.ExitCode);
        Assert.Contains("<b class=\"verdict\">FAIL</b>", run.Page);
    }

    [Fact]
    public void TextFromTheFileStaysText()
    {
        using var run = new ReportedRun(MarkupEverywhere);

        Assert.DoesNotMatch("<script|<img", run.Page);
        Assert.Contains("<h1>&lt;/svg&gt;&lt;/title&gt;&lt;/pre&gt;&lt;script&gt;", run.Page);
        Assert.Contains("<img src=x>", run.Texts("mine"));
        Assert.Contains("'=1+1 <img src=x>", run.Rows("mine", "points").Select(row => row.Series));
    }

    [Fact]
    public void ReportMakesTheSamePageAgain()
    {
        using var run = new ReportedRun(ReportedRun.Clockwork);
        string first = run.Page;
        File.Delete(run.PagePath);
        Directory.Delete(run.PathOf(""), recursive: true);

        Tool.Succeed("report", run.Folder);

        Assert.Equal(first, run.Page);
        Assert.Contains("raster", run.Figures);
    }

    [Fact]
    public void ARenamedFigureLeavesNoStaleFilesAndTheUsersOwnStay()
    {
        using var run = new ReportedRun(ReportedRun.Clockwork + "figures: {earlier: {curve: response}}");
        string network = Path.Combine(run.Folder, "network.yaml");
        File.WriteAllText(network, File.ReadAllText(network).Replace("earlier", "later", StringComparison.Ordinal));
        File.WriteAllText(run.PathOf("own.svg"), "<svg/>");

        Tool.Succeed("report", run.Folder);

        Assert.Equal(["circuit", "later", "own", "raster", "rates", "traces"], run.Figures);
        Assert.False(File.Exists(run.PathOf("earlier.csv")));
    }

    [Fact]
    public void AFigureNamedLikeAStandardOneReplacesNothing()
    {
        using var run = new ReportedRun(ReportedRun.Clockwork + "figures: {Raster: {curve: response}}");

        Assert.Equal(["Raster", "circuit", "raster-2", "rates", "traces"], run.Figures);
    }

    [Fact]
    public void AnEventThatNeverHappensStillGetsAReport()
    {
        using var run = new ReportedRun(
            ReportedRun.Clockwork + "figures: {h: {histogram: response}, c: {curve: response}, s: {survival: response}}",
            "--sweep",
            "lag=1s,2s");

        run.Result.Expect(ExitCode.Done);
        Assert.Contains("The figure &#39;h&#39; has nothing to show", run.Page);
        Assert.Contains("2 of 2 points have no value.", run.Page);
        Assert.All(run.Rows("s", "line"), row => Assert.Equal(1, row.Y));
    }

    [Fact]
    public void EachCircuitOfASweepIsDrawn()
    {
        using var run = new ReportedRun(
            ReportedRun.Clockwork.Replace("delay: 40 ms", "delay: 40 ms, enabled: cells > 1", StringComparison.Ordinal),
            "--sweep",
            "cells=1,2,3");

        Assert.DoesNotContain("inhibition", run.Texts("circuit"));
        Assert.Contains("inhibition", run.Texts("circuit-2"));
        Assert.DoesNotContain("circuit-3", run.Figures);
    }

    [Fact]
    public void AMillionSpikesMakeASmallPageWhoseRatesCountThemAll()
    {
        using var run = new ReportedRun("""
            format: 1
            populations:
              many: {model: poisson-source, size: 10000, rate: 52 Hz}
            run: {duration: 2 s}
            record: {spikes: all}
            measures: {spikes: {count: many}}
            """);
        FigureRow[] steps = run.Rows("rates", "line");
        double drawn = 10_000 * steps.Zip(steps.Skip(1), (bin, next) => bin.Y * (next.X - bin.X) / 1000).Sum();

        Assert.InRange(drawn, 1e6, 1.1e6);
        Assert.Equal(run.Trials("spikes")[0], drawn, 0.01);
        Assert.InRange(new FileInfo(run.PagePath).Length, 50_000, 500_000);
        Assert.Contains("The raster of many shows one neuron in 128.", run.Page);
    }

    [Fact]
    public void FiguresThatWouldPassFiveMegabytesStayInTheirFiles()
    {
        string figures = string.Concat(Enumerable.Range(0, 30).Select(number => $"\n  f{number}: {{time_course: [{{raster: many}}]}}"));
        using var run = new ReportedRun("""
            format: 1
            populations:
              many: {model: poisson-source, size: 100, rate: 150 Hz}
            run: {duration: 1 s}
            record: {spikes: all}
            figures:
            """ + figures);

        Assert.InRange(run.Figures.Sum(name => new FileInfo(run.PathOf(name + ".svg")).Length), 5e6, 1e7);
        Assert.InRange(new FileInfo(run.PagePath).Length, 1e6, 5e6);
        Assert.Contains("figures/f29.svg", run.Page);
    }

    [GeneratedRegex("href=\"([^#\"][^\"]*)\"")]
    private static partial Regex Link();

    [GeneratedRegex(" id=\"[^\"]*\"")]
    private static partial Regex Id();
}
