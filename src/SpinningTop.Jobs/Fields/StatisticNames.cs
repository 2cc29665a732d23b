using System.Text.RegularExpressions;
using SpinningTop.Jobs.Reading;
using SpinningTop.Kernels;
using SpinningTop.Kernels.Results;
using SpinningTop.Kernels.Statistics;

namespace SpinningTop.Jobs.Fields;

/// <summary>Keeps the names that a job gives to its statistics from making two datasets or dimensions of one name.</summary>
internal sealed partial class StatisticNames
{
    private const int LongestName = 40;

    private const string Averages = "statistics.averages";

    private readonly StandardDimensions? axes;
    private readonly Dictionary<string, string> owners = [];

    /// <param name="point">Null where there is nothing to check: after a fault, or after the first point.</param>
    public StatisticNames(Simulation? point)
    {
        if (point is not null)
        {
            // These are taken even if the job does not ask for them, so that a dataset's name has one meaning in every file.
            axes = new StandardDimensions(point);
            owners = NamesOf(new TimeAverages(default)).ToDictionary(name => name, _ => Averages);
        }
    }

    /// <summary>Reads the key <c>name</c>.</summary>
    /// <param name="endings">The last words of the companion datasets.</param>
    public static string Read(JobSection section, string? fallback, params string[] endings)
    {
        string name = section.Text("name", fallback);
        bool isSound =
            name.Length is > 0 and <= LongestName
            && char.IsAsciiLetter(name[0])
            && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_')
            && !endings.Contains(name.Split('_')[^1]);
        if (!isSound && section.KindOf("name") is NodeKind.Text or NodeKind.Number)
        {
            section.Fault(
                "name",
                $"must be a letter followed by letters, digits or _, {LongestName} at most, and not end in the word "
                    + $"{Spelling.List(endings)}."
            );
        }

        return name;
    }

    /// <summary>Takes the names of all that a section's observables store. False if one was taken, which is a fault.</summary>
    public bool Claim(JobSection section, params Observable[] observables)
    {
        foreach (string name in axes is null ? [] : observables.SelectMany(NamesOf))
        {
            // A table has a column for each entry of a vector, such as average_position_x.
            string stem = Entry().Replace(name, "");
            string? owner = owners.GetValueOrDefault(name) ?? (owners.GetValueOrDefault(stem) is Averages ? Averages : null);
            owners.TryAdd(name, section.Path);
            if (owner is not null)
            {
                section.Fault("name", $"gives {name}, a name that {owner} already has. Choose another name.");
                return false;
            }
        }

        return true;
    }

    [GeneratedRegex("(_([xyz]|e[123])){1,2}$")]
    private static partial Regex Entry();

    /// <summary>Its datasets, and the dimensions that are its own.</summary>
    private IEnumerable<string> NamesOf(Observable observable)
    {
        Dimension[] shared = [axes!.Time, axes.Component, axes.SecondComponent, axes.BodyAxis];
        Quantity[] quantities = [.. observable.Quantities(axes)];
        IEnumerable<Dimension> own = quantities.SelectMany(quantity => quantity.Dimensions).Except(shared);
        return quantities.Select(quantity => quantity.Name).Concat(own.Select(dimension => dimension.Name));
    }
}
