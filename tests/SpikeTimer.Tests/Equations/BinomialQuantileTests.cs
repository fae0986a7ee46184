using System.Runtime.Intrinsics;
using MathNet.Numerics.Distributions;
using SpikeTimer.Equations;

namespace SpikeTimer.Tests.Equations;

public sealed class BinomialQuantileTests
{
    /// <summary>With up to 16 tries in every lane, all are drawn at once. With more, they go one by one.</summary>
    [Theory]
    [InlineData(16)]
    [InlineData(40)]
    public void EachLaneInvertsTheDistribution(int mostTries)
    {
        Term[] operands = [Term.Variable("tries"), Term.Variable("probability"), Term.Variable("share")];
        Term quantile = Term.Function(LibraryFunctions.BinomialQuantile, operands);
        var routine = Routine.For(operands, [null, null, null, quantile]);
        var random = new Random(1);
        double[] edges = [0, 1, 1e-12, 1 - 1e-12];
        for (int round = 0; round < 200; round++)
        {
            Vector512<double>[] slots =
            [
                Fill(() => random.Next(mostTries + 1)),
                Fill(() => random.Next(4) == 0 ? edges[random.Next(edges.Length)] : random.NextDouble()),
                Fill(random.NextDouble),
                default,
            ];
            routine.Run(slots, []);
            for (int lane = 0; lane < Vector512<double>.Count; lane++)
            {
                int tries = (int)slots[0][lane];
                double probability = slots[1][lane];
                double share = slots[2][lane];
                int count = Enumerable.Range(0, tries).Count(below => Binomial.CDF(probability, tries, below) < share);
                Assert.Equal(count, slots[3][lane]);
                Assert.Equal(count, BinomialQuantiles.Of(tries, probability, share));
            }
        }

        static Vector512<double> Fill(Func<double> next) =>
            Vector512.Create(Enumerable.Range(0, Vector512<double>.Count).Select(_ => next()).ToArray());
    }
}
