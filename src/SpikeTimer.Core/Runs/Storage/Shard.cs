using System.Globalization;

namespace SpikeTimer.Runs.Storage;

/// <summary>Share <paramref name="Number"/>, counted from 1, of a study that is dealt out in <paramref name="Of"/> shares.</summary>
internal readonly record struct Shard(int Number, int Of)
{
    public static Shard Whole => new(1, 1);

    public static Shard Parse(string text) =>
        text.Split('/', StringSplitOptions.TrimEntries) is [var first, var second]
        && int.TryParse(first, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
        && int.TryParse(second, NumberStyles.None, CultureInfo.InvariantCulture, out int of)
        && number >= 1 && number <= of
            ? new(number, of)
            : throw new InputException(new Place("--shard"), $"'{text}' is not a shard.", "Write I/N with I from 1 to N, as in 2/8.");

    /// <summary>
    /// Subjects are dealt like cards, so every shard gets a fair share of each point and keeps it when trials are added.
    /// Each point starts one shard further on, which spreads a sweep of single trials too.
    /// </summary>
    public static Shard Holding(int point, long subject, int of) => new((int)((point + subject) % of) + 1, of);

    /// <summary>The first of its subjects at a point. The others follow at steps of <see cref="Of"/>.</summary>
    public long FirstSubjectAt(int point) => (Number - 1L + Of - point % Of) % Of;

    public override string ToString() => FormattableString.Invariant($"{Number}/{Of}");
}
