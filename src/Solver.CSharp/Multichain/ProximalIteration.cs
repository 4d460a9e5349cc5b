using RsGame.Graphs;
using RsGame.Numerics;
using RsGame.PolicyIteration;

namespace RsGame.Multichain;

/// <summary>
/// Follows value iteration far ahead, by implicit steps: from z, to the w at which T(w) - w = δ·(w - z). That does the work of
/// about 1/δ sweeps. As δ falls, w approaches h + t·g, Kohlberg's invariant half-line (1980) where there is one, so that each
/// state's gain T(w) - w approaches its long-run average g, and the policies of the stage games become optimal.
/// </summary>
internal sealed class ProximalIteration(Workspace workspace, double accuracy)
{
    public const double FirstRate = 0.1;

    /// <summary>Looking further ahead than this leaves no digits for the bias.</summary>
    public const double SmallestRate = 1e-14;

    /// <summary>What δ is divided by from one step to the next.</summary>
    public const double Fall = 10;

    /// <summary>The share of the accuracy that the residual of a step may take.</summary>
    private const double ResidualShare = 0.02;

    private readonly double[] _anchor = HugePages.Zeroed<double>(workspace.Game.StateCount);

    /// <summary>w. A state that is left out of the steps may be given an infinite value.</summary>
    public double[] Bias { get; } = HugePages.Zeroed<double>(workspace.Game.StateCount);

    /// <summary>Bounds on T(w) - w, which the operator's policies prove.</summary>
    public Bounds[] Gains { get; } = HugePages.Zeroed<Bounds>(workspace.Game.StateCount);

    /// <summary>Takes a step on the given components, each after those that it can reach. False if it fails.</summary>
    /// <param name="components">The states.</param>
    /// <param name="rate">δ.</param>
    /// <param name="still">The gain of the states whose bias should stay small, and so keep its digits.</param>
    /// <param name="first">Whose present choices policy iteration starts by evaluating.</param>
    /// <param name="onlyNewton">See <see cref="FixedPointSolver.TryPolicyIteration"/>.</param>
    public bool Step(Partition components, double rate, double still, Hold first = Hold.Nobody, bool onlyNewton = false)
    {
        Bias.CopyTo(_anchor, 0);
        var tolerance = new Tolerance(ResidualShare * accuracy);
        bool solved = true;
        for (int part = 0; part < components.Count && !workspace.IsInterrupted; part++)
        {
            var system = new DiscountedSystem(workspace, Bias, components[part], rate, tolerance)
            {
                Anchor = _anchor,
                StepCost = -still,
            };
            if (!components.HasCycle(part))
                system.Move(0, system.Evaluate(worker: 0, node: 0, Hold.Nobody).Residual / (1 + rate));
            else if (rate < FirstRate || !workspace.Solver.TryValueIteration(system))
                solved &= workspace.Solver.TryPolicyIteration(system, first, onlyNewton);
        }

        return solved;
    }

    /// <summary>Returns to the bias from which the last step started.</summary>
    public void Undo() => _anchor.CopyTo(Bias, 0);

    /// <summary>Brings the gains and the policies up to date in some states.</summary>
    public void Measure(int[] states)
    {
        // At θ = 0 a tiny probability may decide where play ends up, which no one stage game can see.
        double tolerance = ResidualShare * accuracy / 4;
        workspace.Update(states.Length, states.Length, (worker, start, end) =>
        {
            foreach (int state in states.AsSpan(start..end))
                Gains[state] = workspace.Resolve(state, Bias, tolerance, slack: workspace.Risk == 0 ? null : tolerance, worker);
        });
    }
}
