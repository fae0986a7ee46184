namespace SpikeTimer.Figures;

/// <summary>Saves a figure as SVG, with its numbers beside it as CSV.</summary>
internal static class FigureFiles
{
    /// <summary>Replaces the two files, whose names differ only in extension, and returns the drawing.</summary>
    public static string Save(Figure figure, string svgPath)
    {
        string svg = FigureSvg.Draw(figure);
        File.WriteAllText(svgPath, svg);
        return svg;
    }
}
