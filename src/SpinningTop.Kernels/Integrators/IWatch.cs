using SpinningTop.Kernels.Tracing;

namespace SpinningTop.Kernels.Integrators;

/// <summary>
/// The part of an observable that looks at every step from within the kernel. It keeps some numbers of each trajectory's
/// record, which the block holds for it in rows.
/// </summary>
internal interface IWatch
{
    /// <summary>With the coefficients' pattern, all that its trace depends on.</summary>
    string Structure { get; }

    /// <summary>The places in the record that its rows stand for.</summary>
    Index[] Entries { get; }

    /// <summary>Takes its numbers, and returns what a step does to its rows.</summary>
    WatchStep Bind(Coefficients coefficients);
}

internal delegate Term[] WatchStep(Term[] rows, Walker start, Walker end, Equation equation, StepSpan span);
