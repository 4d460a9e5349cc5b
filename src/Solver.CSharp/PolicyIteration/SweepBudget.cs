using RsGame.Numerics;

namespace RsGame.PolicyIteration;

/// <summary>Decides, for one part of a game after another, how long value iteration is worth going on with.</summary>
/// <param name="workspace">The game.</param>
/// <param name="areDear">
/// If so, the rate is that of the last few sweeps, and on a large part even the second must lower the error. Cheap sweeps are
/// judged by their mean rate, since the error stays level while a change travels along a path.
/// </param>
internal sealed class SweepBudget(Workspace workspace, bool areDear)
{
    /// <summary>Up to this size a few sweeps cost so little that they are always tried.</summary>
    private const int TinyPart = 16;

    private const int LargePart = 1 << 15;

    /// <summary>An error that keeps more than this share of itself has not been lowered.</summary>
    private const double NoProgress = 0.99;

    /// <summary>
    /// The parts of a game are alike, so after value iteration fails on some, up to this many more go without it.
    /// </summary>
    private const int LongestPause = 15;

    /// <summary>The fewest sweeps over which the rate of convergence is measured.</summary>
    private const int RateWindow = 3;

    private double[] _errors = [];
    private int _size, _pause, _pauseLeft;

    /// <summary>Whether to try on the next part, which has this size.</summary>
    public bool Allows(int size) => (_size = size) <= TinyPart || _pauseLeft-- <= 0;

    /// <summary>Sweeps that part, and gives up as soon as the rate foretells more sweeps than they are worth.</summary>
    /// <param name="worth">What the alternative costs, in sweeps.</param>
    /// <param name="sweep">Sweeps once, and returns the error in tolerances.</param>
    /// <param name="confirm">Asked whether the part is solved, once the error is at most 1.</param>
    public bool TryConverge(int worth, Func<double> sweep, Func<bool> confirm)
    {
        bool solved = false;
        Span<double> errors = Vectors.Borrow(ref _errors, 3 * worth);
        for (int sweeps = 0; !solved && sweeps < errors.Length && !workspace.IsInterrupted; sweeps++)
        {
            solved = (errors[sweeps] = sweep()) <= 1 && confirm();
            if (!solved && IsHopeless(errors[..(sweeps + 1)], worth))
                break;
        }

        if (_size > TinyPart)
            _pauseLeft = _pause = solved ? 0 : Math.Min((2 * _pause) + 1, LongestPause);
        return solved;
    }

    private bool IsHopeless(ReadOnlySpan<double> errors, int worth)
    {
        (double error, int last) = (errors[^1], errors.Length - 1);
        if (!double.IsFinite(error) || (areDear && last == 1 && _size >= LargePart && error > NoProgress * errors[0]))
            return true;
        if (last < RateWindow)
            return false;
        int window = areDear ? RateWindow : last;
        bool isStuck = !areDear && error > NoProgress * errors[last / 3];
        return isStuck || !(window * Math.Log(error) <= worth * Math.Log(errors[last - window] / error));
    }
}
