namespace SpinningTop.Storage.Format;

/// <summary>Lists of text in binary records: a count, then the entries.</summary>
internal static class BinaryLists
{
    public static void WriteStrings(this BinaryWriter writer, IReadOnlyList<string> texts)
    {
        writer.Write(texts.Count);
        foreach (string text in texts)
        {
            writer.Write(text);
        }
    }

    public static List<string> ReadStrings(this BinaryReader reader)
    {
        List<string> texts = [];
        for (int left = reader.ReadInt32(); left > 0; left--)
        {
            texts.Add(reader.ReadString());
        }

        return texts;
    }
}
