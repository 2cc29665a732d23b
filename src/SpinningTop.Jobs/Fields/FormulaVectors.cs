using SpinningTop.Jobs.Reading;
using SpinningTop.Physics.Formulas;

namespace SpinningTop.Jobs.Fields;

/// <summary>Reads vectors of formulas. They always have three components; those that a plane lacks are 0.</summary>
internal static class FormulaVectors
{
    /// <summary>One that is not required is 0 by default.</summary>
    public static Formula[] FormulaVector(
        this JobSection section,
        string key,
        Dependence allowed,
        bool required,
        NumberUnit unit
    ) =>
        Padded(
            section.Formulas(key, section.Dimensions, allowed, required ? null : new double[section.Dimensions], Bound.Any, unit)
        );

    /// <inheritdoc cref="JobSection.AxialVector"/>
    public static Formula[] AxialFormulaVector(this JobSection section, string key, Dependence allowed, NumberUnit unit) =>
        section.Dimensions == 2
            ? [Formula.Of(0), Formula.Of(0), section.Formula(key, allowed, 0, Bound.Any, unit)]
            : section.FormulaVector(key, allowed, required: false, unit);

    public static Formula[] Padded(Formula[] components) => components.Length == 2 ? [.. components, Formula.Of(0)] : components;

    public static bool IsZero(this IEnumerable<Formula> components) => components.All(component => component.Constant == 0);
}
