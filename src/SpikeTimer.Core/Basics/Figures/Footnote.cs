namespace SpikeTimer.Figures;

/// <summary>Text under all the panels, broken into lines as wide as the figure.</summary>
internal static class Footnote
{
    private const double LineHeight = 16;

    /// <summary>Returns the height that it takes.</summary>
    public static double Draw(SvgCanvas canvas, string text, double left, double top, double room)
    {
        string[] lines = [.. text.Split('\n').SelectMany(paragraph => Wrapped(paragraph, room))];
        foreach ((int row, string line) in lines.Index())
        {
            canvas.Write(left, top + (row + 0.75) * LineHeight, line, FigureSvg.TickSize);
        }

        return lines.Length == 0 ? 0 : (lines.Length + 0.5) * LineHeight;
    }

    private static List<string> Wrapped(string paragraph, double room)
    {
        List<string> lines = [];
        foreach (string word in paragraph.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
        {
            if (lines.Count > 0 && SvgCanvas.WidthOf($"{lines[^1]} {word}", FigureSvg.TickSize) <= room)
            {
                lines[^1] += $" {word}";
            }
            else
            {
                lines.AddRange(Pieces(word, room));
            }
        }

        return lines;
    }

    /// <summary>A word that is wider than a line, as in a script without spaces, is cut between letters.</summary>
    private static IEnumerable<string> Pieces(string word, double room)
    {
        string piece = "";
        foreach (System.Text.Rune letter in word.EnumerateRunes())
        {
            if (SvgCanvas.WidthOf(piece + letter.ToString(), FigureSvg.TickSize) > room)
            {
                yield return piece;
                piece = "";
            }

            piece += letter.ToString();
        }

        yield return piece;
    }
}
