namespace SpikeTimer.Tests.Reports;

public class LegibilityTests
{
    [Fact]
    public void NoFigureIsShownTwice()
    {
        using var run = new ReportedRun(ReportedRun.Waiting + """
            record: {spikes: cell, trials: 1}
            figures: {waits: {histogram: wait}, activity: {time_course: [raster: cell]}}
            """);

        Assert.Equal(["activity", "circuit", "law-qq", "law-survival", "rates", "waits"], run.Shown);
    }

    [Fact]
    public void AFigureThatThePageLeavesOutStillHasItsWholeFiles()
    {
        using var plain = new ReportedRun(ReportedRun.Clockwork);
        using var asked = new ReportedRun(
            ReportedRun.Clockwork + "figures: {f: {time_course: [raster: cell, trace: cell]}}");

        Assert.Equal(["circuit", "f", "raster", "rates"], asked.Shown);
        Assert.All(plain.Figures, name => Assert.Equal(
            File.ReadAllText(plain.PathOf(name + ".csv")), File.ReadAllText(asked.PathOf(name + ".csv"))));
        Assert.DoesNotContain(File.ReadAllText(asked.PathOf("raster.svg")), asked.Page);
    }

    [Theory]
    [InlineData("late ", 40)]
    [InlineData("遅", 100)]
    public void AFootnoteIsDrawnWholeOverSeveralLines(string word, int count)
    {
        string text = string.Concat(Enumerable.Repeat(word, count)).Trim();
        using var run = new ReportedRun(ReportedRun.Waiting + $"figures: {{f: {{histogram: wait, footnote: {text}}}}}");

        string[] lines = [.. run.Texts("f").Where(line => line.StartsWith(word[0]) && text.Contains(line))];

        Assert.InRange(lines.Length, 3, 5);
        Assert.Equal(text, string.Join(word.EndsWith(' ') ? " " : "", lines));
    }

    [Fact]
    public void AFootnoteKeepsItsOwnLineBreaks()
    {
        using var run = new ReportedRun(
            ReportedRun.Waiting + """figures: {f: {qq: wait, footnote: "a) one\nb) two"}}""");

        Assert.Equal(["a) one", "b) two"], run.Texts("f")[^2..]);
    }

    [Fact]
    public void InterventionsAreListedWithTheCircuit()
    {
        using var run = new ReportedRun("""
            format: 1
            populations:
              cue: {model: spike-source, size: 4, times: [1 ms]}
              cell: {model: lif, size: 1, synapse: delta, tau_m: 10 ms, v_rest: 0 mV, v_threshold: 15 mV}
            projections: [{name: feed, from: cue, to: cell, connect: all-to-all, weight: 1 mV, delay: 1 ms}]
            interventions:
              - {at: 2 ms, until: 3 ms, silence: "cue[0:2]"}
              - {at: 4 ms, projection: feed, scale: {weight: 0.5}}
            run: {duration: 10 ms}
            """);

        Assert.Contains("<td>2 ms</td><td>3 ms</td><td>cue[0:2]</td><td>silenced</td>", run.Page);
        Assert.Contains(
            "<td>4 ms</td><td>the end</td><td>feed, from cue to cell</td><td>weight &#215; 0.5</td>", run.Page);
    }

    [Fact]
    public void OfTwoClaimsOnTheSameNumbersTheOneWithAPredictionIsDrawn()
    {
        using var run = new ReportedRun(ReportedRun.Clockwork + """
            sweep: {lag: [1 ms, 2 ms]}
            compare:
              bare: {measure: response, at_most: 1 s}
              known: {measure: response, equals: 5 ms + lag, tolerance: 1%}
            """);

        Assert.Contains("known-curve", run.Shown);
        Assert.DoesNotContain("bare-curve", run.Shown);
    }

    [Fact]
    public void AnotherTheoryOfTheSameDataStillGetsItsFigure()
    {
        using var run = new ReportedRun(
            ReportedRun.Waiting + "figures: {waits: {histogram: wait, theory: {model: exponential, tau: 2 / rate}}}");

        Assert.Contains("law-distribution", run.Shown);
    }

    [Fact]
    public void APopulationHasOneColourThroughout()
    {
        using var run = new ReportedRun(ReportedRun.Clockwork + """
            figures:
              a: {time_course: [raster: cue]}
              b: {time_course: [rate: cue]}
              c: {across_trials: [psth: cue, raster: "cue[0]"]}
            """);

        // The cells are blue, since their name comes first, and the cue is vermilion even where it stands alone.
        foreach (string svg in "abc".Select(name => File.ReadAllText(run.PathOf($"{name}.svg"))))
        {
            Assert.Contains("#d55e00", svg);
            Assert.DoesNotContain("#0072b2", svg);
        }
    }

    [Fact]
    public void DrawingsUseWordsAndTheirNumbersKeepTheNames()
    {
        using var run = new ReportedRun(ReportedRun.Clockwork
            .Replace("lag", "tau_d", StringComparison.Ordinal)
            .Replace("response", "first_answer", StringComparison.Ordinal) + """
            sweep: {tau_d: [1 ms, 2 ms]}
            figures: {f: {curve: [first_answer, {measure: 2 * first_answer, label: twice_as_late, equals: 2 * (tau_d + 5 ms)}]}}
            """);

        Assert.Subset(run.Texts("f").ToHashSet(),
            new HashSet<string> { "first answer", "twice as late", "tau_d (ms)", "prediction" });
        Assert.Contains("first_answer", run.Rows("f", "points").Select(row => row.Series));
    }

    [Theory]
    [InlineData(1, 50)]
    [InlineData(500, 1000)]
    public void OneSpikeOfEachNeuronGivesNoWildRate(int size, double rate)
    {
        using var run = new ReportedRun($$$"""
            format: 1
            populations: {a: {model: spike-source, size: {{{size}}}, times: [10 ms]}}
            run: {duration: 40 ms}
            record: {spikes: a}
            """);

        Assert.Equal(rate, run.Rows("rates", "line").Max(row => row.Y), 6);
    }

    [Fact]
    public void ARhythmThatIsTooFastForTheBinsShowsNoBeats()
    {
        using var run = new ReportedRun("""
            format: 1
            populations: {clock: {model: spike-source, size: 50, times: "range(0.5 ms, 699 ms, 3 ms)"}}
            run: {duration: 700 ms}
            record: {spikes: all}
            figures: {given: {time_course: [rate: clock], bin: 2 ms, x_range: [0 ms, 100 ms]}}
            """);

        // Plain bins of 5 ms would hold one volley or two, and so 200 or 400 Hz.
        Assert.All(run.Rows("rates", "line")[2..^3], row => Assert.InRange(row.Y, 325, 342));
        Assert.Contains("its rate shows false beats", run.Page);
    }

    [Theory]
    [InlineData("spikes: all", "across_trials: [psth: clock]")]
    [InlineData("rates: [{population: clock, bin: 0.5 ms}]", "across_trials: [psth: clock]")]
    [InlineData("spikes: all, rates: [{population: clock, bin: 5 ms}]", "time_course: [rate: clock]")]
    public void NorDoesAPsthOrARecordedRate(string record, string figure)
    {
        using var run = new ReportedRun($$$"""
            format: 1
            populations: {clock: {model: spike-source, size: 50, times: "range(0.5 ms, 599 ms, 3 ms)"}}
            run: {duration: 600 ms, trials: 2}
            record: { {{{record}}} }
            figures: {f: { {{{figure}}} }}
            """);

        Assert.All(run.Rows("f", "line")[2..^3], row => Assert.InRange(row.Y, 325, 342));
        Assert.Contains("smoothed over three", run.Page);
    }

    [Fact]
    public void UndecidedVerdictsFollowTheFigures()
    {
        using var run = new ReportedRun(
            ReportedRun.Waiting + "  brief: {measure: wait, statistic: each, at_least: 0 ms}", "--trials", "20");
        int At(string text) => run.Page.IndexOf(text, StringComparison.Ordinal);

        Assert.InRange(At("\"verdict\">pass"), 0, At("<figure>"));
        Assert.True(At("\"verdict\">too few trials") > run.Page.LastIndexOf("<figure>", StringComparison.Ordinal));
    }
}
