namespace SpikeTimer.Tests.Recordings;

/// <summary>Other projects' files, against answers that h5py, NumPy and SciPy gave. Times are in seconds.</summary>
public class PublicFileTests
{
    [Theory]
    [InlineData("nwb/A8604-211122.nwb", 3, 21354, 0.028133, 1087.352833, 12284152.965199, 0)]
    [InlineData("sonata-h5/spikes.old.h5", 14, 124, 0.1366, 0.958, 68.709406, 0)]
    [InlineData("sonata-h5/spikes.one_pop.h5 --population v1", 14, 124, 0.1366, 0.958, 68.709406, 0)]
    [InlineData("sonata-h5/external_spike_trains.h5", 100, 4334, 0.00038432236558291, 3.2670216567563, 6632.79035272759, 0)]
    [InlineData("sonata-h5/libsonata_spikes.h5 --population All", 3, 5, 0.0001, 0.0013, 0.0026, 0)]
    [InlineData("sonata-h5/libsonata_spikes.h5 --population empty", 0, 0, 0, 0, 0, 0)]
    [InlineData("sonata-h5/libsonata_spikes.h5 --population spikes1", 3, 5, 0.0001, 0.0013, 0.0026, 0)]
    [InlineData("sonata-h5/libsonata_spikes.h5 --population spikes2", 3, 5, 0.0001, 0.0013, 0.0026, 0)]
    [InlineData("sonata-h5/bmtk_450cells_spikes.h5 --population internal", 404, 4844, 0.487903281511236, 2.99444757230829, 8116.16006322829, 0)]
    [InlineData("sonata-h5/bmtk_gzip_spikes.h5 --population bio_fullaxon", 1, 3, 1.09709999999965, 1.71919999999908, 4.21289999999811, 0)]
    [InlineData("sonata-csv/spikes.noheader.nopop.csv --time-unit ms", 14, 124, 0.1366, 0.958, 68.709406, 0)]
    [InlineData("sonata-csv/spikes.one_pop.csv --population v1", 14, 124, 0.1366, 0.958, 68.709406, 0)]
    [InlineData("sonata-csv/bmtk_450cells_spikes.csv --population internal", 404, 4844, 0.487903281511236, 2.99444757230829, 8116.16006322829, 0)]
    [InlineData("phy/bombcell_toy --sample-rate 30000", 15, 94565, 0.325366666666667, 4475.87393333333, 164361219.567367, 1)]
    [InlineData("nest/spike_recorder-7718-0.dat", 618, 832, 0.5035, 1.4972, 846.9245, 0)]
    [InlineData("nest/brunel-py-ex-12502-0.gdf", 50, 1441, 0.0145, 0.9986, 728.351, 0)]
    [InlineData("text/PySpike_testdata.txt --time-unit ms", 40, 634, 0.059955, 3.9997, 1257.574822, 0)]
    [InlineData("text/grasshopper_spike_times1.txt --time-unit us", 1, 929, 0.0067, 9.9993, 4292.6234, 0)]
    [InlineData("neuroscope/A2929-200711.res.2 --sample-rate 20000", 10, 58803, 0.12315, 1199.9437, 45224855.85535, 50)]
    [InlineData("neuroscope/A2929-200711.res.2 --sample-rate 20000 --labels good", 8, 19445, 0.12315, 1199.9437, 11888404.0877, 0)]
    [InlineData("mat/08_spikes-1.mat --time-unit s --population SpikesLow", 1, 750, 0.0398721636836796, 29.9911817296867, 11345.2616558683, 0)]
    [InlineData("mat/08_spikes-1.mat --time-unit s --population SpikesHigh", 1, 969, 0.0226923549181144, 29.9745241193147, 14728.0150144114, 0)]
    [InlineData("mat/nelpy_linear_track_spikes.mat --time-unit s", 31, 28829, 4397.0023, 6365.14726666667, 153868786.5028, 0)]
    public void GivesItsListedAnswers(string arguments, int units, int count, double first, double last, double sum, int repeats)
    {
        string[] words = arguments.Split(' ');
        ConvertedSpike[] spikes = ConvertedSpike.Read(TestFiles.Shared("recordings", words[0]), words[1..]);
        double[] seconds = [.. spikes.Select(spike => spike.Milliseconds / 1000).DefaultIfEmpty()];
        Assert.Equal((units, count, repeats), (spikes.DistinctBy(spike => spike.Neuron).Count(), spikes.Length, count - spikes.Distinct().Count()));
        Assert.Equal(first, seconds.Min(), first * 1e-12);
        Assert.Equal(last, seconds.Max(), last * 1e-12);
        Assert.Equal(sum, seconds.Sum(), sum * 1e-12);
    }

    [Theory]
    [InlineData("nwb/matnwb_ecephys_tutorial_2.0b.nwb", "pre-release")]
    [InlineData("nwb/spikes.onepop.v1.0.nwb", "NWB 1")]
    [InlineData("phy/bombcell_toy", "--sample-rate")]
    [InlineData("neuroscope/A2929-200711.clu.2", "--sample-rate")]
    [InlineData("sonata-csv/spikes.noheader.nopop.csv", "--time-unit")]
    [InlineData("text/grasshopper_spike_times1.txt", "--time-unit")]
    [InlineData("text/PySpike_testdata.txt", "--time-unit")]
    [InlineData("mat/08_spikes-1.mat", "--time-unit")]
    public void IsRefusedWithTheReason(string file, string reason) =>
        Assert.Contains(reason, Tool.Refuse("inspect", TestFiles.Shared("recordings", file)));

    [Fact]
    public void TetrodesWithoutUnitsAreNotUnits() => Assert.DoesNotMatch(
        @"\nspikes +\d+ +0 ",
        Tool.Succeed("inspect", TestFiles.Shared("recordings", "mat", "nelpy_linear_track_spikes.mat"), "--time-unit", "s", "--by-unit"));

    [Fact]
    public void UnitsKeepTheirOwnIds() => Assert.Equal(
        ["6", "191", "206"], ConvertedSpike.Read(TestFiles.Shared("recordings", "nwb", "A8604-211122.nwb")).Select(spike => spike.Neuron).Distinct());

    [Theory]
    [InlineData("brian2_npz", "spikes.npz", "--time-unit", "s")]
    [InlineData("brian2_npz", "spikes_compressed.npz", "--time-unit", "s")]
    [InlineData("nest_grid", "spikes-22-0.dat")]
    [InlineData("nest_grid_two_threads", "")]
    [InlineData("nest_precise_ms", "")]
    [InlineData("nest_precise_steps", "spikes-22-0.dat", "--sample-rate", "10000")]
    public void OtherSimulatorsGiveEverySpike(string folder, string file, params string[] options)
    {
        IEnumerable<ConvertedSpike> expected = File.ReadLines(TestFiles.Data("simulators", folder, "expected.csv")).Skip(1)
            .Select(line => ConvertedSpike.Parse($"0,all,{line}"));
        Assert.Null(ConvertedSpike.Difference(expected, ConvertedSpike.Read(TestFiles.Data("simulators", folder, file), options)));
    }
}
