using System.Text;
using System.Text.RegularExpressions;
using SpikeTimer.Tables;

namespace SpikeTimer.NetworkFiles;

/// <summary>Reads the text of a network, model or rule, in whichever encoding it was saved.</summary>
internal static partial class NetworkText
{
    private const int LargestFile = 16 << 20;

    public static string Of(Location file, Action<string>? warn = null) => Read(
        file.ToString(),
        onOtherCodePage => file.IsShipped ? new StreamReader(file.Open()) : TextFile.Open(file.Path, onOtherCodePage),
        warn);

    public static string Of(string name, Stream input, Action<string> warn) =>
        Read(name, onOtherCodePage => TextFile.Open(input, onOtherCodePage), warn);

    private static string Read(string name, Func<Action, TextReader> open, Action<string>? warn)
    {
        var text = new StringBuilder();
        bool isOtherCodePage = false;
        try
        {
            using TextReader reader = open(() => isOtherCodePage = true);
            Span<char> block = stackalloc char[4096];
            while (text.Length <= LargestFile && reader.Read(block) is var count and > 0)
            {
                text.Append(block[..count]);
            }
        }
        catch (IOException error)
        {
            throw new InputException(new Place(name), $"The file cannot be read: {error.Message}", "Check it.");
        }

        if (text.Length > LargestFile)
        {
            throw new LimitException(new Problem(
                new Place(name), "A network file cannot be larger than 16 MB.", "Put long lists in data files."));
        }

        string whole = text.ToString();
        if (isOtherCodePage)
        {
            RefuseOtherScripts(name, whole);
            warn?.Invoke($"{name}: The file is not UTF-8, so it is read as Windows-1252. "
                + "If its names or texts look wrong, save it as UTF-8.");
        }

        return whole;
    }

    // A misread comment harms nothing, so only what stands before one is looked at.
    private static void RefuseOtherScripts(string name, string text)
    {
        foreach ((int index, string line) in text.ReplaceLineEndings("\n").Split('\n').Index())
        {
            if (OtherScript().Match(Comment().Replace(line, "")) is { Success: true } found)
            {
                throw new InputException(
                    new Place(name, index + 1, found.Index + 1),
                    "This text is not UTF-8. It seems to be in an older code page, such as Windows-1251 or GBK.",
                    "Save the file as UTF-8.");
            }
        }
    }

    [GeneratedRegex(@"(^|\s)#.*")]
    private static partial Regex Comment();

    // Read as Windows-1252, another script gives what Western text does not: three accents or signs in a row, a code
    // that has no letter, or the first byte of Japanese kana (ƒ or ‚) in every second place.
    [GeneratedRegex(@"[\u00A1-\uFFFF-[«»µ°±\u2013-\u2026]]{3}|[\u0080-\u009F]|(ƒ.){2}|(‚.){2}")]
    private static partial Regex OtherScript();
}
