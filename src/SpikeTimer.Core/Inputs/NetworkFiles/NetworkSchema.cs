using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace SpikeTimer.NetworkFiles;

/// <summary>
/// Writes the layout that the loader checks as a JSON Schema, for completion in editors. Keys are described as
/// required but not enforced, and may be empty, because a file may inherit or remove them.
/// </summary>
internal static class NetworkSchema
{
    public const string FileName = "network.schema.json";

    private static readonly JsonSerializerOptions Indented = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string Write(Shape.Mapping layout)
    {
        JsonObject schema = Of(layout);
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", $"SpikeTimer network file, format {Documents.Format}");
        schema["definitions"] = new JsonObject
        {
            ["value"] = new JsonObject { ["type"] = new JsonArray("string", "number", "boolean", "null") },
            ["values"] = AnyOf(Of(Shape.Value), ArrayOf(Shape.Value)),
        };
        return schema.ToJsonString(Indented) + "\n";
    }

    private static JsonObject Of(Shape shape) => shape switch
    {
        _ when shape == Shape.Values => Reference("#/definitions/values"),
        Shape.Scalar { Choices.Count: 0 } => Reference("#/definitions/value"),

        // A text parameter may stand in for the word.
        Shape.Scalar words => AnyOf(Enumeration(words.Choices), Of(Shape.Value)),
        Shape.Sequence list => AnyOf(ArrayOf(list.Item), Of(list.Item)),
        Shape.Mapping mapping => ObjectOf(mapping.Keys, others: false),
        Shape.Names names => ObjectOf([], Of(names.Item)),
        Shape.Kinds { Tag: { } tag } kinds => Tagged(kinds, tag),
        Shape.Kinds kinds => AnyOf([.. kinds.Options.Select(kind => Requiring(kind.Name, Of(ShapeCheck.KeysOf(kinds, kind))))]),
        Shape.Forms forms => AnyOf(Of(forms.Brief), Of(forms.Long)),
        Shape.Changes => Reference("#"),
        _ => AnyOf(Of(Shape.Value), Reference("#")),
    };

    private static JsonObject Tagged(Shape.Kinds kinds, Key tag)
    {
        JsonObject schema = ObjectOf([], others: true);
        JsonObject names = Enumeration(kinds.Options.Select(kind => kind.Name));
        if (kinds.DefinedIn is { } files)
        {
            names = AnyOf(Enumeration([.. kinds.Options.Select(kind => kind.Name), .. files.ShippedNames]), Of(Shape.Value));
        }

        names["description"] = tag.Summary;
        schema["properties"] = new JsonObject { [tag.Name] = names };
        if (kinds.Options.Count == 0)
        {
            return schema;
        }

        schema["allOf"] = new JsonArray(
        [
            .. kinds.Options.Select(kind => new JsonObject
            {
                ["if"] = Requiring(tag.Name, new() { ["properties"] = new JsonObject { [tag.Name] = Enumeration([kind.Name]) } }),
                ["then"] = Of(ShapeCheck.KeysOf(kinds, kind)),
            }),
        ]);
        return schema;
    }

    private static JsonObject ObjectOf(IReadOnlyList<Key> keys, JsonNode others)
    {
        var schema = new JsonObject { ["type"] = new JsonArray("object", "null"), ["additionalProperties"] = others };
        if (keys.Count > 0)
        {
            schema["properties"] = new JsonObject(keys.Select(key => KeyValuePair.Create(key.Name, (JsonNode?)Described(key))));
        }

        return schema;
    }

    private static JsonObject Described(Key key)
    {
        JsonObject schema = Of(key.Shape);
        schema.Insert(0, "description", key.IsRequired ? $"{key.Summary} Required." : key.Summary);
        return schema;
    }

    private static JsonObject Requiring(string key, JsonObject schema)
    {
        schema["required"] = new JsonArray(key);
        return schema;
    }

    private static JsonObject Enumeration(IEnumerable<string> words) =>
        new() { ["enum"] = new JsonArray([.. words.Select(word => (JsonNode)word)]) };

    private static JsonObject Reference(string target) => new() { ["$ref"] = target };

    private static JsonObject ArrayOf(Shape item) => new() { ["type"] = "array", ["items"] = Of(item) };

    private static JsonObject AnyOf(params JsonNode[] forms) => new() { ["anyOf"] = new JsonArray(forms) };
}
