namespace SpinningTop.Storage.Export;

/// <summary>Numbers and texts of each point that are not in the result file, such as fits. A point may lack some.</summary>
internal sealed class FurtherColumns
{
    private readonly OrderedDictionary<string, Dictionary<long, (double Number, string? Text)>> columns = [];

    public IEnumerable<string> Names => columns.Keys;

    public void Set(long point, string name, double? number = null, string? text = null)
    {
        if (number is not null || text?.Length > 0)
        {
            columns.TryAdd(name, []);
            columns[name][point] = (number ?? double.NaN, text);
        }
    }

    public void Write(long point, CsvWriter csv)
    {
        foreach (
            (double number, string? text) in columns.Values.Select(column => column.GetValueOrDefault(point, (double.NaN, null)))
        )
        {
            if (text is null)
            {
                csv.Numbers([number]);
            }
            else
            {
                csv.Text(text);
            }
        }
    }
}
