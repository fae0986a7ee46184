using System.Text;
using SpikeTimer.Tables;

namespace SpikeTimer.Tests.Tables;

public sealed class TableReaderTests : IDisposable
{
    private static readonly (long, double)[] Expected = [(0, 0.5), (7, 1234.25), (3, -2)];

    private readonly ScratchFolder _folder = new();

    [Theory]
    [InlineData("neuron,time_ms\n0,0.5\n7,1234.25\n3,-2\n")]
    [InlineData("neuron,time_ms\r0,0.5\r7,1234.25\r3,-2")]
    [InlineData("NEURON;TIME_MS\r\n0;0,5\r\n7;1.234,25\r\n3;\u22122\r\n;\r\n")]
    [InlineData("sep=;\nneuron;time_ms\n0;0,5\n7;1\u00A0234,25\n3;-2\n")]
    [InlineData("Rat 5 report,\n,\nrate,30000\nNeuron ,Time (s)\n0,0.0005\n\n   \n7,1.23425\n3,-2e-3\n")]
    [InlineData("# a 5\" probe\nTime [µs]\tNeuron\tRemarks\n500\t0\tok\n1234250\t7.0\t\"a\nb\"\n-2000\t3\n")]
    [InlineData("neuron,time\n€,ms\n0,0.5\n7,1234.25\n3,-2\n")]
    [InlineData("Details,Values\nneuron,time\n,ms\n0,0.5\n7,\"1,234.25\"\n3,-2\n")]
    [InlineData("\"neuron\", \"timeMs\",\n\"0\", \"0.5\",\n7, 1234.25 ms,\n3, -2,\n")]
    [InlineData("  neuron  time (ms)\n  0   0,5\n  7 \t 1234,25\n# note\n  3   -2\n")]
    [InlineData("# neuron time_ms\n0.0e+00 5.0e-01\n7.0e+00 1.23425e+03\n3.0e+00 -2.0e+00\n")]
    [InlineData("```csv\nneuron,time_ms\n0,0.5\nneuron,time_ms\n7,1234.25\n3,-2\n```\n")]
    public void TablesAsPeopleSaveThemGiveTheSameRows(string text) =>
        Assert.Equal(Expected, Read(_folder.Write("t.csv", text)));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void EncodingsGiveTheSameRows(string name, bool isMarked)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] text = encoding.GetBytes("neuron,time_µs\n0,500\n7,1234250\n3,-2000\n");
        File.WriteAllBytes(_folder.PathOf("t.csv"), [.. isMarked ? encoding.GetPreamble() : [], .. text]);
        Assert.Equal(Expected, Read(_folder.PathOf("t.csv")));
    }

    [Theory]
    [InlineData("neuron,time_ms\n0,about 5\n1,2\n2,3\n", ":2:2: 'about 5'")]
    [InlineData("title\n\nneuron,time_ms\n0,1\n\n1,inf\n", ":6:2: 'inf'")]
    [InlineData("neuron,time_ms\n0,1\n#DIV/0!,2\n", ":3:1: '#DIV/0!'")]
    [InlineData("neuron,time_ms\n0,1,5\n", ":2:3: This row has 3 cells")]
    [InlineData("neuron,time_ms\n0.5,1\n", "not a whole number")]
    [InlineData("neuron,time_ms\n0,1\nTotal,1\n", "is a total")]
    [InlineData("neuron\ttime_ms\n0\t1,234\n", "decimals or thousands")]
    [InlineData("neuron,time_ms,note\n0,1,5\" probe\n1,2,\n2,3,4\" probe\n", "never closed")]
    [InlineData("neuron,time\n0,1\n", "gives no unit")]
    [InlineData("neuron,time_mV\n0,1\n", "a time is needed")]
    [InlineData("neuron,time_ms,time_s\n0,1,2\n", "Both")]
    [InlineData("", "no column 'neuron'")]
    public void FaultsAreNamedWithTheirPlace(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(_folder.Write("t.csv", text))).Message);

    [Theory]
    [InlineData("Weight M V", "weight", "mV")]
    [InlineData("Weight P A", "weight", "pA")]
    [InlineData("V_m (V)", "v_m", "V")]
    public void AUnitIsFoundInAHeader(string header, string name, string unit)
    {
        TableColumn column = TableColumn.FromHeader(0, header);

        Assert.Equal((name, unit), (column.Name, column.Unit?.Symbol));
    }

    [Fact]
    public void OneColumnMayHaveDecimalCommas()
    {
        using var table = TableReader.Open(_folder.Write("t.csv", "time_ms\n12,5\n13\n"), "time");
        Assert.True(table.Next());
        Assert.Equal(12.5, table.Number(table.Require("time")));
    }

    [Fact]
    public void WrittenTextStaysTextAndReadsBack()
    {
        string[] names = ["=1+1", "@x", "-2+3", "-5 mV", "a,\"b\"", "# c", "two\nlines"];
        using (FileStream file = File.Create(_folder.PathOf("t.csv")))
        using (var csv = new CsvWriter(file))
        {
            csv.Row("time_ms", "name");
            Array.ForEach(names, name => csv.Milliseconds(Duration.FromPicoseconds(-1_050)).Text(name).EndRow());
        }

        Assert.StartsWith("time_ms,name\n-0.00000105,'=1+1\n", File.ReadAllText(_folder.PathOf("t.csv")));
        using var table = TableReader.Open(_folder.PathOf("t.csv"), "name");
        Assert.Equal(names, names.Select(_ => table.Next() ? table.Text(table.Require("name")) : ""));
    }

    public void Dispose() => _folder.Dispose();

    private static List<(long, double)> Read(string path)
    {
        using var table = TableReader.Open(path, "neuron", "time");
        (TableColumn neuron, TableColumn time) = (table.Require("neuron"), table.Require("time"));
        List<(long, double)> rows = [];
        while (table.Next())
        {
            rows.Add((table.Whole(neuron), table.Quantity(time, Dimension.Time)));
        }

        return rows;
    }
}
