using System.Globalization;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace SpikeTimer.NetworkFiles;

/// <summary>Writes nodes as standard YAML, with small mappings and lists on one line.</summary>
internal static class YamlWriter
{
    private const int LongestLine = 110;
    private const int DepthOfClaims = 2;

    /// <summary>A key with nothing after it is left out, except in a rival, where it removes something.</summary>
    public static string Write(Node root, Func<ScalarNode, string> textOf, bool keepsEmpty = false)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture) { NewLine = "\n" };
        var emitter = new Emitter(text, EmitterSettings.Default.WithNewLine("\n").WithIndentedSequences());
        emitter.Emit(new StreamStart());
        emitter.Emit(new DocumentStart());
        Emit(root, 0, keepsEmpty);
        emitter.Emit(new DocumentEnd(isImplicit: true));
        emitter.Emit(new StreamEnd());
        return text.ToString();

        void EmitText(string value) => emitter.Emit(new Scalar(
            AnchorName.Empty, TagName.Empty, value,
            EmptyNode.IsSpeltAs(value) || value.Any(char.IsControl) ? ScalarStyle.DoubleQuoted : ScalarStyle.Any, true, true));

        void Emit(Node node, int depth, bool withEmpty)
        {
            bool isShort = depth > 1 && node.Size < LongestLine && node.Scalars.Sum(scalar => textOf(scalar).Length + 10) < LongestLine;
            switch (node)
            {
                case EmptyNode when withEmpty:
                    emitter.Emit(new Scalar(AnchorName.Empty, TagName.Empty, "null", ScalarStyle.Plain, true, false));
                    break;
                case ScalarNode scalar:
                    EmitText(textOf(scalar));
                    break;
                case ListNode list:
                    emitter.Emit(new SequenceStart(
                        AnchorName.Empty, TagName.Empty, true, isShort || list.Depth == 1 ? SequenceStyle.Flow : SequenceStyle.Block));
                    foreach (Node item in list.Items)
                    {
                        Emit(item, depth + 1, withEmpty);
                    }

                    emitter.Emit(new SequenceEnd());
                    break;
                case MapNode map:
                    emitter.Emit(new MappingStart(AnchorName.Empty, TagName.Empty, true, isShort ? MappingStyle.Flow : MappingStyle.Block));
                    foreach (MapEntry entry in map.Entries.Where(entry => withEmpty || entry.Value is not EmptyNode))
                    {
                        EmitText(entry.Key);
                        bool isRival = depth == DepthOfClaims && entry.Key == RivalNetwork.Rival;
                        Emit(entry.Value, depth + 1, withEmpty || isRival);
                    }

                    emitter.Emit(new MappingEnd());
                    break;
            }
        }
    }
}
