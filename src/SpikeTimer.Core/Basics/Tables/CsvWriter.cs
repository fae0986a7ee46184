using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace SpikeTimer.Tables;

/// <summary>
/// Writes CSV cell by cell: UTF-8, commas, LF, and numbers that read back exactly, whatever the locale. Text that a
/// spreadsheet would run as a formula gets an apostrophe in front, which <see cref="TableReader"/> takes off again.
/// It formats numbers straight into bytes, with no row of strings between. Disposing flushes, and leaves the stream open.
/// </summary>
internal sealed class CsvWriter(Stream stream, char separator = ',') : IDisposable
{
    private const int LongestNumber = 40;

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    private readonly byte[] _buffer = new byte[1 << 14];
    private int _used, _cellStart;
    private bool _isRowStarted;

    /// <summary>A number with which <see cref="EndRow"/> ends each row; null for none.</summary>
    public long? LastCell { get; set; }

    /// <summary>Signed numbers, with or without a unit, are not formulas.</summary>
    public static bool LooksLikeFormula(ReadOnlySpan<char> text)
    {
        text = text.TrimStart();
        if (text is not ['=' or '+' or '-' or '@' or '\uFF1D' or '\uFF0B' or '\uFF0D' or '\uFF20', ..])
        {
            return false;
        }

        int space = text.IndexOf(' ');
        bool hasUnit = space > 0 && ColumnUnit.Find(text[(space + 1)..].ToString()) is not null;
        return !double.TryParse(hasUnit ? text[..space] : text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
    }

    /// <summary>The bytes of a text cell, for <see cref="Encoded"/>, where the same text is written many times.</summary>
    public static byte[] Encode(string text)
    {
        text = LooksLikeFormula(text) ? "'" + text : text;
        bool needsQuotes = text.AsSpan().ContainsAny(NeedQuotes) || text is ['#' or '%' or '/' or ' ', ..];
        return Encoding.UTF8.GetBytes(needsQuotes ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text);
    }

    public void Row(params IEnumerable<string> cells)
    {
        foreach (string cell in cells)
        {
            Text(cell);
        }

        EndRow();
    }

    public CsvWriter Text(string text) => Encoded(Encode(text));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CsvWriter Encoded(ReadOnlySpan<byte> cell)
    {
        if (cell.TryCopyTo(StartCell(cell.Length)))
        {
            _used += cell.Length;
        }
        else
        {
            Flush();
            stream.Write(cell);
        }

        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CsvWriter Whole(long value)
    {
        value.TryFormat(StartCell(LongestNumber), out int length, provider: CultureInfo.InvariantCulture);
        _used += length;
        return this;
    }

    /// <summary>The shortest digits that read back as this number; an empty cell for NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CsvWriter Number(double value)
    {
        Span<byte> free = StartCell(LongestNumber);
        if (!double.IsNaN(value) && value.TryFormat(free, out int length, provider: CultureInfo.InvariantCulture))
        {
            _used += length;
        }

        return this;
    }

    /// <summary>A time in ms, to the picosecond.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CsvWriter Milliseconds(Duration time)
    {
        Span<byte> free = StartCell(LongestNumber);
        (long whole, long rest) = Math.DivRem(Math.Abs(time.Picoseconds), Duration.PicosecondsPerMillisecond);
        free[0] = (byte)'-';
        int length = time.Picoseconds < 0 ? 1 : 0;
        whole.TryFormat(free[length..], out int written, provider: CultureInfo.InvariantCulture);
        length += written;
        if (rest != 0)
        {
            // The added 1 keeps the leading zeros, and the point takes its place.
            (rest + Duration.PicosecondsPerMillisecond).TryFormat(free[length..], out written, provider: CultureInfo.InvariantCulture);
            free[length] = (byte)'.';
            length = free[..(length + written)].LastIndexOfAnyExcept((byte)'0') + 1;
        }

        _used += length;
        return this;
    }

    /// <summary>Adds .0 to the number just written if it has no point.</summary>
    public CsvWriter WithPoint()
    {
        if (!_buffer.AsSpan(_cellStart.._used).ContainsAny(".E"u8))
        {
            ".0"u8.CopyTo(_buffer.AsSpan(_used));
            _used += 2;
        }

        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndRow()
    {
        if (LastCell is { } last)
        {
            Whole(last);
        }

        _isRowStarted = false;
        StartCell(1)[0] = (byte)'\n';
        _used++;
        _isRowStarted = false;
    }

    /// <summary>Hands what has been written to the stream.</summary>
    public void Flush()
    {
        int used = _used;
        _used = 0;
        stream.Write(_buffer, 0, used);
    }

    public void Dispose() => Flush();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> StartCell(int length)
    {
        if (_used + length + 1 > _buffer.Length)
        {
            Flush();
        }

        if (_isRowStarted)
        {
            _buffer[_used++] = (byte)separator;
        }

        (_isRowStarted, _cellStart) = (true, _used);
        return _buffer.AsSpan(_used);
    }
}
