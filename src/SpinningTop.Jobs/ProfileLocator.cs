using System.ComponentModel;
using SpinningTop.Jobs.Reading;
using SpinningTop.Physics;

namespace SpinningTop.Jobs;

/// <summary>Finds site profiles.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class ProfileLocator
{
    private const string Schema = "job.schema.json";

    /// <summary>
    /// The config folder that came with the program: under SPINTOP_HOME, or beside or above the executable. Null if none.
    /// </summary>
    public static string? ShippedFolder
    {
        get
        {
            if (Environment.GetEnvironmentVariable("SPINTOP_HOME") is { Length: > 0 } home)
            {
                return Path.GetFullPath(Path.Combine(home, "config"));
            }

            for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
            {
                foreach (string config in (string[])["config", "share/spintop/config"])
                {
                    // The schema tells our folder from any other that is called config.
                    if (File.Exists(Path.Combine(folder.FullName, config, Schema)))
                    {
                        return Path.Combine(folder.FullName, config);
                    }
                }
            }

            return null;
        }
    }

    /// <summary>
    /// The file of a profile: the given path, or NAME.json in ./config, ~/.config/spintop or <see cref="ShippedFolder"/>.
    /// </summary>
    /// <exception cref="BadInputException">There is none; the message lists those that exist.</exception>
    public static string Find(string name)
    {
        bool hasExtension = name.EndsWith(".json", StringComparison.OrdinalIgnoreCase);
        if (name.Contains('/') || (hasExtension && File.Exists(name)))
        {
            return File.Exists(name) ? name : throw new BadInputException($"--profile: there is no file {name}.");
        }

        string personal = Environment.GetFolderPath(
            Environment.SpecialFolder.ApplicationData,
            Environment.SpecialFolderOption.DoNotVerify
        );
        string[] folders =
        [
            Path.GetFullPath("config"),
            Path.Combine(personal, "spintop"),
            .. ShippedFolder is { } shipped ? [shipped] : (string[])[],
        ];
        if (
            folders.Select(folder => Path.Combine(folder, hasExtension ? name : $"{name}.json")).FirstOrDefault(File.Exists) is
            { } found
        )
        {
            return found;
        }

        string[] names =
        [
            .. folders
                .Where(Directory.Exists)
                .SelectMany(folder => Directory.EnumerateFiles(folder, "*.json", new EnumerationOptions()))
                .Where(file => !file.EndsWith(".schema.json", StringComparison.Ordinal))
                .Select(file => Path.GetFileNameWithoutExtension(file))
                .Distinct()
                .Order(StringComparer.Ordinal),
        ];
        string remedy = names.Length == 0 ? "Give the path of its file." : $"Give a path, or {Spelling.List(names)}.";
        throw new BadInputException(
            $"--profile: there is no profile '{name}' in {Spelling.List([.. folders.Distinct()])}. {remedy}"
        );
    }
}
