using SpinningTop.Jobs.Reading;

namespace SpinningTop.Jobs.Formulas;

/// <summary>A name to which the job gives a number or a formula: a parameter, kT or eta.</summary>
/// <param name="Key">Where the job has it.</param>
/// <param name="Factor">What the name stands for, over the value of the key.</param>
internal sealed record Definition(string Name, string Key, JobNode Value, double Factor = 1);
