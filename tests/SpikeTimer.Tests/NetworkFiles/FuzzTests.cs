using SpikeTimer.Api;
using SpikeTimer.Expressions;
using SpikeTimer.NetworkFiles;
using SpikeTimer.Randomness;

namespace SpikeTimer.Tests.NetworkFiles;

/// <summary>Seeded mutations of good input, whose only outcomes may be a result or a clear refusal.</summary>
public class FuzzTests
{
    private static readonly string[] Expressions =
    [
        "if(t < 1.5e3 ms and not false, 20 Hz * (1 + sin(2 * pi * 5 Hz * t)), 1 / 10 s)",
        "-2 * truncated_normal(1 ms, 0.5 ms, 0 ms, inf) + 10000 \u00B5s",
        "uniform(1 mV, 3 mV, 0.1 mV) / lognormal(1, 5%)",
        "max(logrange(1, 100, 3) * [1, 2, 3])^2 + range(0, 9, 3)[1] + round(sqrt(4 ms^2), 1 us) / ms",
    ];

    private static readonly string[] Pieces =
    [
        "(", ")", "[", "]", "{", "}", ",", ":", ": ", "- ", "\n", "\n  ", "\t", "'", "\"", "#", "&a ", "*a", "<<: ", "!!", "|", "? ",
        "\\", "\0", "\uD83D", "\uFDD0", "0", "-1", "0.5", "1e308", "1e-320", "9999999999", "inf", "null", "[]", "{}", "[[1]]",
        "{a: b}", " ms", "^", "/", "*", ".", "..", "t", "cells", "cortex", "together", "group", "true", "---\n", "1 ms",
    ];

    [Fact]
    public void MutatedExpressions() => FuzzExpressions(seed: 1, 20_000);

    [Fact]
    public void MutatedFiles() => FuzzFiles(seed: 1, 250);

    [Fact]
    public void MutatedShippedNetworks() => FuzzShipped(seed: 1, 300);

    [Fact]
    [Trait("Category", "Long")]
    public void ManyMutationsOfShippedNetworks() => FuzzShipped(seed: 2, 15_000);

    [Fact]
    [Trait("Category", "Long")]
    public void ManyMutations()
    {
        FuzzExpressions(seed: 2, 1_000_000);
        FuzzFiles(seed: 2, 60_000);
    }

    private static void FuzzExpressions(ulong seed, int count) => Fuzz(seed, count, Expressions, (_, text) =>
    {
        Value value = Evaluator.Evaluate(text, new Place("fuzz"), new Variable("t", Dimension.Time));
        Assert.DoesNotContain(value.Items, item => item is Value.Number { Quantity.Value: double.NaN });
        Assert.False(value is Value.Drawn drawn && double.IsNaN(drawn.Distribution.Draw(default, 1)));
        (value as Value.Varying)?.Formula.Bound(new Interval(0, 1));
    });

    private static void FuzzFiles(ulong seed, int count)
    {
        using var folder = new ScratchFolder();
        string[] names = ["study.yaml", "circuit.yaml", "part.yaml", "edges.csv", "inputs.csv"];
        string[] texts = [.. names.Select(name => File.ReadAllText(TestFiles.Data("network-format-1", name)))];
        string[] paths = [.. names.Zip(texts, folder.Write)];
        Fuzz(seed, count, texts[..4], (file, text) =>
        {
            File.WriteAllBytes(paths[file], System.Text.Encoding.UTF8.GetBytes(text));
            try
            {
                Study study = Networks.Loader.Load(paths[0]);

                // Whatever loads must also be repeatable from the network as run.
                string copy = folder.Write("run/network.yaml", study.AsRun());
                Assert.Null(Record.Exception(() => Assert.Equal(study.Fingerprint(), Networks.Loader.Load(copy).Fingerprint())));
            }
            finally
            {
                File.WriteAllText(paths[file], texts[file]);
            }
        });
    }

    // These reach the readers of measures, comparisons, figures and schedules. Comments are left out, as mutating one tests nothing.
    private static void FuzzShipped(ulong seed, int count)
    {
        string[] paths = [.. ShippedNetworks.Names.Select(name => Path.Combine(TestFiles.Repository, "networks", name + ShippedNetworks.Extension))];
        string[] texts = [.. paths.Select(path => string.Join('\n', File.ReadLines(path).Where(line => !line.TrimStart().StartsWith('#'))))];
        Fuzz(seed, count, texts, (file, text) =>
            Experiment.Check(Networks.Loader.Load(new NetworkSource(paths[file], text), new Overrides { Quick = true })));
    }

    private static void Fuzz(ulong seed, int count, string[] originals, Action<int, string> read)
    {
        int accepted = 0;
        for (int attempt = 0; attempt < count; attempt++)
        {
            RandomSequence random = RandomKey.FromSeed(seed).Child(attempt).Sequence();
            string text = originals[attempt % originals.Length];
            for (int edits = 1 + random.NextIndex(3); edits > 0; edits--)
            {
                text = Mutate(text, ref random);
            }

            switch (Record.Exception(() => read(attempt % originals.Length, text)))
            {
                case null:
                    accepted++;
                    break;
                case InputException refusal:
                    Assert.NotEmpty(refusal.Problems);
                    break;
                case not LimitException and var fault:
                    Assert.Fail($"Mutation {attempt} of seed {seed}:\n{text}\n{fault}");
                    break;
            }
        }

        Assert.InRange(accepted, count / 100, count - count / 100);
    }

    private static string Mutate(string text, ref RandomSequence random)
    {
        int at = random.NextIndex(text.Length + 1), length = Math.Min(text.Length - at, random.NextIndex(12));
        string piece = Pieces[random.NextIndex(Pieces.Length)];
        int value = text.IndexOf(": ", at, StringComparison.Ordinal) + 2;
        return random.NextIndex(6) switch
        {
            0 => text.Remove(at, length),
            1 => text.Insert(at, piece),
            2 => text.Insert(random.NextIndex(text.Length + 1), text.Substring(at, length)),

            // Replacing a whole value keeps the YAML valid, and so reaches the readers behind it.
            3 or 4 when value > 1 && text.IndexOfAny([',', '}', '\n'], value) is var end and >= 0 => text[..value] + piece + text[end..],
            _ => text.Remove(at, length).Insert(at, piece),
        };
    }
}
