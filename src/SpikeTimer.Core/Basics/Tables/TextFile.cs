using System.Text;

namespace SpikeTimer.Tables;

/// <summary>Opens what users save: UTF-8, 16 or 32, with or without a byte-order mark, or Windows-1252.</summary>
internal static class TextFile
{
    private const int SniffedBytes = 512;

    public static string ReadAll(string path)
    {
        using TextReader reader = Open(path);
        return reader.ReadToEnd();
    }

    /// <param name="path">The file, which may be packed with gzip.</param>
    /// <param name="onOtherCodePage">Called at letters that are not UTF-8, and may not be Windows-1252 either.</param>
    public static TextReader Open(string path, Action? onOtherCodePage = null)
    {
        Encoding encoding = UnmarkedEncoding(UnpackedStart(path), onOtherCodePage);
        return new StreamReader(OpenUnpacked(path), encoding, detectEncodingFromByteOrderMarks: true, 1 << 16);
    }

    /// <summary>Reads what is piped in, which is first held whole, since a pipe cannot be read twice.</summary>
    public static TextReader Open(Stream input, Action onOtherCodePage)
    {
        var bytes = new MemoryStream();
        input.CopyTo(bytes);
        bytes.Position = 0;
        ReadOnlySpan<byte> start = bytes.GetBuffer().AsSpan(0, (int)Math.Min(bytes.Length, SniffedBytes));
        return new StreamReader(bytes, UnmarkedEncoding(start, onOtherCodePage));
    }

    /// <summary>The first bytes of a file, or of what it holds if it is packed with gzip.</summary>
    public static byte[] UnpackedStart(string path, int length = SniffedBytes)
    {
        using Stream stream = OpenUnpacked(path);
        byte[] start = new byte[length];
        return start[..stream.ReadAtLeast(start, length, throwOnEndOfStream: false)];
    }

    public static Stream OpenUnpacked(string path)
    {
        FileStream file = OpenBytes(path);
        Span<byte> start = stackalloc byte[GzipFile.Magic.Length];
        file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        file.Position = 0;
        return start.SequenceEqual(GzipFile.Magic) ? new GzipFile(file, path) : file;
    }

    /// <summary>Opens any input file, even one that a spreadsheet holds open, or says why it cannot be.</summary>
    public static FileStream OpenBytes(string path)
    {
        try
        {
            var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            if (!stream.CanSeek)
            {
                stream.Dispose();
                throw new InputException(new Place(path), "This is a pipe, not a file.", "Save it to a file first.");
            }

            return stream;
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException(new Place(path), "There is no such file.", "Check the path.");
        }
        catch (UnauthorizedAccessException)
        {
            throw Directory.Exists(path)
                ? new InputException(new Place(path), "This is a folder.", "Name a file.")
                : new InputException(new Place(path), "The file may not be read.", "Check its permissions.");
        }
    }

    /// <summary>Whether a file that starts with these bytes is text.</summary>
    public static bool IsText(ReadOnlySpan<byte> start)
    {
        start = start[..Math.Min(start.Length, SniffedBytes)];
        using var reader = new StreamReader(new MemoryStream(start.ToArray()), UnmarkedEncoding(start));
        string text = reader.ReadToEnd();
        return text.Count(letter => letter is < '\t' or (> '\r' and < '\e')) * 50 <= text.Length;
    }

    // Digits and Latin letters in UTF-16 have a zero in every second byte.
    private static Encoding UnmarkedEncoding(ReadOnlySpan<byte> start, Action? onOtherCodePage = null)
    {
        Span<int> zeros = stackalloc int[2];
        for (int index = 0; index < start.Length; index++)
        {
            zeros[index % 2] += start[index] == 0 ? 1 : 0;
        }

        return zeros[1] > start.Length / 3 && zeros[0] == 0 ? Encoding.Unicode
            : zeros[0] > start.Length / 3 && zeros[1] == 0 ? Encoding.BigEndianUnicode
            : Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new WesternFallback(onOtherCodePage));
    }

    /// <summary>Reads bytes that are not UTF-8 as Windows-1252, which is how older Windows programs save µs.</summary>
    private sealed class WesternFallback(Action? onLetter) : DecoderFallback
    {
        public override int MaxCharCount => 1;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Letters(onLetter);

        private sealed class Letters(Action? onLetter) : DecoderFallbackBuffer
        {
            private string _letters = "";
            private int _next;

            public override int Remaining => _letters.Length - _next;

            public override bool Fallback(byte[] bytesUnknown, int index)
            {
                _letters = CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytesUnknown);
                _next = 0;

                // These signs are the same in most code pages. Any other byte may be a letter, or half of one.
                if (_letters.AsSpan().ContainsAnyExcept("µ°±\u00A0"))
                {
                    onLetter?.Invoke();
                }

                return true;
            }

            public override char GetNextChar() => Remaining > 0 ? _letters[_next++] : '\0';

            public override bool MovePrevious() => _next > 0 && --_next >= 0;
        }
    }
}
