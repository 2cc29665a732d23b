using System.Collections.Concurrent;
using SpinningTop.Jobs.Reading;

namespace SpinningTop.Jobs.Formulas;

/// <summary>The names that a job defines, and its formulas, each parsed and linked once. Any thread may use it.</summary>
internal sealed class FormulaScope(IReadOnlyList<Definition> definitions, int dimensions)
{
    private readonly ConcurrentDictionary<JobNode, LinkedFormula> linked = new();

    public IReadOnlyList<Definition> Definitions => definitions;

    public int Dimensions => dimensions;

    public Definition? Find(string name) => definitions.FirstOrDefault(definition => definition.Name == name);

    /// <summary>Null unless the value has been read as a formula.</summary>
    public LinkedFormula? Known(JobNode value) => value.IsFormula ? linked.GetValueOrDefault(value) : null;

    /// <param name="value">A text.</param>
    /// <param name="key">Its path, for a fault.</param>
    public LinkedFormula Link(JobNode value, string key) => Known(value) ?? Link(value, key, []);

    /// <param name="waiting">The definitions whose linking has led here.</param>
    private LinkedFormula Link(JobNode value, string key, Definition[] waiting)
    {
        try
        {
            var linker = new Linker(this, (definition, name) => Follow(definition, name, waiting));
            return linked.GetOrAdd(value, linker.Link(FormulaParser.Parse(value.Text!)));
        }
        catch (FormulaException fault)
        {
            return linked.GetOrAdd(value, LinkedFormula.Failed(new Diagnostic(key, fault.Marked(value.Text!), value.Origin)));
        }
    }

    private LinkedFormula? Follow(Definition definition, Syntax name, Definition[] waiting)
    {
        if (Array.IndexOf(waiting, definition) is >= 0 and int first)
        {
            string circle = string.Join(" needs ", waiting[first..].Append(definition).Select(each => each.Name));
            throw name.Fault($"is defined in a circle: {Spelling.Excerpt(circle)}. Give one of them a number.");
        }

        JobNode value = definition.Value;
        return value.IsFormula ? Known(value) ?? Link(value, definition.Key, [.. waiting, definition])
            : value.Kind == NodeKind.Number ? null
            : LinkedFormula.Failed(new Diagnostic(definition.Key, $"must be a number, but is {value}.", value.Origin));
    }
}
