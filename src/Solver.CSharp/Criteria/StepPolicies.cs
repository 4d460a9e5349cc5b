using System.Globalization;
using RsGame.Games;
using RsGame.Shapley;

namespace RsGame.Criteria;

/// <summary>
/// The policies of the steps of a backward induction: those that the caller fixed, and those that are kept for it.
/// </summary>
internal sealed class StepPolicies
{
    /// <summary>Roughly what two policies take besides their probabilities.</summary>
    private const int OverheadBytes = 160;

    private readonly ShapleyOperator _shapley;
    private readonly SolveOptions _options;
    private readonly (Policy, Policy)[]? _kept;

    public StepPolicies(ShapleyOperator shapley, SolveOptions options, int steps)
    {
        (_shapley, _options) = (shapley, options);
        double actions = shapley.Minimizer.Probabilities.Length + shapley.Maximizer.Probabilities.Length;
        double bytes = steps * (OverheadBytes + (sizeof(double) * actions));
        if (options.AllSteps && bytes >= GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2)
        {
            throw new NotApplicableException(string.Create(
                CultureInfo.InvariantCulture,
                $"The policies of all {steps} steps need {bytes / 1e9:F1} GB, which is more than half the memory. "
                + $"Ask for the first step alone."));
        }

        _kept = options.AllSteps ? new (Policy, Policy)[steps] : null;
    }

    /// <summary>Gives the operator the fixed policies of a step.</summary>
    public void Load(int step)
    {
        foreach (Side side in Sides.Both)
        {
            if (_options.FixedPolicyOf(side) is { Later.Count: > 0 } policy)
                _shapley.PolicyOf(side).CopyNormalized(policy.AtStep(step));
        }
    }

    public void Keep(int step, Policy minimizer, Policy maximizer) => _kept?[step] = (minimizer.Copy(), maximizer.Copy());

    /// <summary>Gives the steps before a solved one the policies of the period that it begins, so many times.</summary>
    public void Repeat(int solved, int period, int times)
    {
        for (int step = solved - 1; _kept is not null && step >= solved - (times * period); step--)
            _kept[step] = _kept[step + period];
    }

    /// <summary>The policies of all steps, if they were asked for. Those before the earliest that was solved repeat it.</summary>
    public (Policy, Policy)[]? All(int earliest)
    {
        _kept?.AsSpan(..earliest).Fill(_kept[earliest]);
        return _kept;
    }
}
