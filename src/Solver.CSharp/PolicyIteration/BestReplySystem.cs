using System.Runtime.CompilerServices;
using RsGame.Games;
using RsGame.Graphs;
using RsGame.Numerics;

namespace RsGame.PolicyIteration;

/// <summary>An end component in which the opponent can stay for ever at no net cost, treated as one state.</summary>
/// <param name="States">Its states.</param>
/// <param name="Rest">What its value is at least, in the opponent's favour, because the opponent can stay.</param>
/// <param name="Offsets">If costs cancel and do not vanish: how much more each state is worth than the first, exactly.</param>
internal sealed record Quotient(ReadOnlyMemory<int> States, double Rest, double[]? Offsets = null);

/// <summary>
/// The optimality equations of the opponent of a held player, with end components collapsed and a small toll, in the opponent's
/// favour, on every other step. The toll exceeds the tolerance and the rounding error, so a solution meets Everett's
/// inequality strictly outside the end components, and with equality inside them. It is therefore a proved bound.
/// </summary>
internal sealed class BestReplySystem : FixedPointSystem
{
    /// <summary>Only keeps the linear systems regular while a trial reply never leaves.</summary>
    private const double Regularization = 1e-18;

    /// <summary>A total of more than this many steps' costs is beyond what a toll can certify.</summary>
    private const double MostSteps = 1e15;

    private readonly PolicyEvaluation _evaluation;
    private readonly Restriction _restriction;
    private readonly Tolerance _tolerance;
    private readonly ReadOnlyMemory<int> _plainStates;
    private readonly IReadOnlyList<Quotient> _quotients;
    private readonly (int State, int Reply)[] _choices;
    private readonly double _sign;
    private readonly double _limit;

    public BestReplySystem(
        PolicyEvaluation evaluation,
        Restriction restriction,
        ReadOnlyMemory<int> states,
        ReadOnlyMemory<int> plainStates,
        IReadOnlyList<Quotient> quotients,
        Tolerance tolerance)
        : base(evaluation.Bounds, states)
    {
        (_evaluation, _restriction, _plainStates, _quotients) = (evaluation, restriction, plainStates, quotients);
        (_tolerance, _sign, _choices) = (tolerance, evaluation.Side.Sign(), new (int, int)[NodeCount]);
        Bounds costs = Workspace.Shapley.Profile.Costs;
        double size = Math.Max(1, costs.Magnitude);
        foreach (int state in states.Span)
            size = Math.Max(size, Math.Abs(Values[state]) / Math.Sqrt(MostSteps));
        _limit = MostSteps * size;
        for (int node = plainStates.Length; node < NodeCount; node++)
            Move(node, 0);
    }

    /// <summary>Charges the toll only as a state is left, which is tighter where it is left rarely, and slower.</summary>
    public bool TollsMovesOnly { get; init; }

    public override int NodeCount => _plainStates.Length + _quotients.Count;

    public override (Policy Minimizer, Policy Maximizer) Policies =>
        (_restriction.Minimizer ?? _evaluation.Replies, _restriction.Maximizer ?? _evaluation.Replies);

    public override double Shift => Regularization;

    public override bool IsConvex => _sign * Workspace.Risk >= 0 || _restriction.Of(Opponent) is not null;

    public override bool HasDiverged
    {
        get
        {
            foreach (int state in States.Span)
            {
                if (!(_sign * Values[state] < _limit))
                    return true;
            }

            return false;
        }
    }

    private Workspace Workspace => _evaluation.Workspace;

    private Side Opponent => _evaluation.Side.Opponent();

    public override ReadOnlySpan<int> StatesOf(int node) => QuotientAt(node) is { } quotient
        ? quotient.States.Span
        : _plainStates.Span.Slice(node, 1);

    public override int Source(int node) => _choices[node].State;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override (double Residual, double Tolerance) Evaluate(int worker, int node, Hold hold)
    {
        // All is multiplied by the sign, so that the opponent maximises.
        Quotient? quotient = QuotientAt(node);
        ReadOnlySpan<int> states = StatesOf(node);
        double allowed = _tolerance.At(Math.Abs(Values[states[0]]) + (4 * Spread(quotient)));
        (int State, int Reply) held = _choices[node];
        Option best = new(double.NegativeInfinity, allowed, AtRest, 0), breach = best;
        if (quotient is not null && (hold == Hold.Nobody || held.State == AtRest))
            best = best with { Residual = _sign * (quotient.Rest - Values[states[0]]) };
        foreach (int state in states)
        {
            _evaluation.BoundReplies(worker, state, out Span<double> lowers, out Span<double> uppers);
            for (int reply = 0; reply < lowers.Length; reply++)
            {
                if ((quotient is not null && _evaluation.EndComponents.Stays(state, reply))
                    || (hold != Hold.Nobody && held != (state, reply)))
                {
                    continue;
                }

                double bound = _sign > 0 ? uppers[reply] : -lowers[reply];
                double tolerance = (TollsMovesOnly ? Math.Max(allowed * ChanceOfLeaving(state, reply), Tolerance.Floor) : allowed)
                    + (double.IsFinite(bound) ? uppers[reply] - lowers[reply] : 0);
                var option = new Option(bound + (2 * tolerance), tolerance, state, reply);
                best = option.Residual <= best.Residual ? best : option;
                breach = bound < 0 ? breach : option;
            }
        }

        // This is the proof: a node passes only if every reply that leaves is strictly below 0, rounding included.
        if (breach.State != AtRest && best.Residual <= best.Tolerance)
            best = breach;
        _choices[node] = (best.State, best.Reply);
        if (best.State != AtRest && _restriction.Of(Opponent) is null)
            _evaluation.Replies.Choose(best.State, best.Reply);
        return (_sign * best.Residual, best.Tolerance);
    }

    public override void Move(int node, double step)
    {
        if (QuotientAt(node) is not { } quotient)
        {
            Values[_plainStates.Span[node]] += step;
            return;
        }

        ReadOnlySpan<int> states = quotient.States.Span;
        double value = _choices[node].State == AtRest
            ? quotient.Rest
            : _sign * Math.Max(_sign * (Values[states[0]] + step), _sign * quotient.Rest);
        if (quotient.Offsets is not null)
        {
            // On a grid this coarse, adding an offset is exact.
            double unit = Math.ScaleB(1, Math.ILogB(Math.Abs(value) + Spread(quotient)) - 51);
            value = _sign * Math.Ceiling(_sign * value / unit) * unit;
        }

        for (int position = 0; position < states.Length; position++)
            Values[states[position]] = value + (quotient.Offsets?[position] ?? 0);
    }

    /// <summary>False if the values have grown so large that their grid is coarser than the offsets.</summary>
    public bool HasExactOffsets() => _quotients.All(quotient => quotient.Offsets is not { } offsets
        || quotient.States.ToArray().Zip(offsets)
            .All(pair => Values[pair.First] - Values[quotient.States.Span[0]] == pair.Second));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Spread(Quotient? quotient) => quotient?.Offsets is { } offsets ? Vectors.Range(offsets).Width : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Quotient? QuotientAt(int node) => node < _plainStates.Length ? null : _quotients[node - _plainStates.Length];

    private double ChanceOfLeaving(int state, int reply)
    {
        double chance = Regularization;
        for (var cells = _restriction.Cells(state, Opponent, reply); cells.MoveNext();)
        {
            Row row = Workspace.Game.Transitions[Workspace.Game.CellRow[cells.Current]];
            for (int k = 0; k < row.Length; k++)
                chance += row.Targets[k] == state ? 0 : cells.Weight * row.Probabilities[k];
        }

        return chance;
    }

    private readonly record struct Option(double Residual, double Tolerance, int State, int Reply);
}
