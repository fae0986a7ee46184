namespace SpikeTimer.Figures;

/// <summary>One or more panels under one legend. It holds numbers only; <see cref="FigureSvg"/> draws them.</summary>
/// <param name="Name">The stem of its files.</param>
/// <param name="Title">What it shows, in a few words. As in a journal, it stands beside the drawing, not in it.</param>
/// <param name="Panels">Laid out in rows.</param>
internal sealed record Figure(string Name, string Title, IReadOnlyList<Panel> Panels)
{
    /// <summary>What a reader needs besides the title, such as what the error bars are.</summary>
    public string Caption { get; init; } = "";

    /// <summary>What must stay with the drawing wherever it goes, such as which trials were left out.</summary>
    public string Footnote { get; init; } = "";

    /// <summary>Panels in a row; null for as many as suit their number.</summary>
    public int? Columns { get; init; }

    /// <summary>Whether panels are wide strips, one above another, as suits time courses.</summary>
    public bool IsStacked { get; init; }

    /// <summary>Whether all panels have the same horizontal range.</summary>
    public bool SharesX { get; init; }

    /// <summary>Whether all panels have the same vertical range.</summary>
    public bool SharesY { get; init; }
}

/// <summary>A pair of axes and the marks on them, later ones over earlier ones.</summary>
internal sealed record Panel(Axis X, Axis Y, IReadOnlyList<Mark> Marks)
{
    public string Title { get; init; } = "";

    /// <summary>Of a strip in a stacked figure, as a share of the usual height.</summary>
    public double Height { get; init; } = 1;
}

/// <summary>An axis. Marks give their numbers in <paramref name="Unit"/>.</summary>
internal sealed record Axis(string Label, string Unit = "")
{
    /// <summary>Values that are not positive are left out of a logarithmic axis.</summary>
    public bool IsLog { get; init; }

    /// <summary>Null to fit the marks.</summary>
    public double? Minimum { get; init; }

    /// <inheritdoc cref="Minimum"/>
    public double? Maximum { get; init; }

    /// <summary>Whether the values are counts, so that ticks fall on whole numbers.</summary>
    public bool IsWhole { get; init; }

    /// <summary>Names for the positions 0, 1, 2 and so on, in place of numbers.</summary>
    public IReadOnlyList<string> Categories { get; init; } = [];

    public string Title => Unit.Length == 0 ? Label : $"{Label} ({Unit})";
}
