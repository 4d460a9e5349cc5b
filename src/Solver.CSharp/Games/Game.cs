using System.Runtime.CompilerServices;
using RsGame.Games;

namespace RsGame;

/// <summary>
/// A finite zero-sum stochastic game. In each state both players move at once; the pair of actions decides what the
/// minimizer pays the maximizer and where play goes next. A game never changes, so threads may share it.
/// </summary>
public sealed class Game
{
    private readonly int[]? _cellRow;
    private readonly Transitions? _transitions;
    private readonly Stencils? _stencils;
    private LabelIndex? _stateIndex;

    internal Game()
    {
    }

    /// <summary>A copy that shares every array, for an initializer to change.</summary>
    internal Game(Game other)
    {
        (Name, Risk, Criterion, Parameters, SpeaksOfReward) =
            (other.Name, other.Risk, other.Criterion, other.Parameters, other.SpeaksOfReward);
        (StateLabels, Start, Ended, StateSets) = (other.StateLabels, other.Start, other.Ended, other.StateSets);
        (Minimizer, Maximizer) = (other.Minimizer, other.Maximizer);
        EndNames = other.EndNames;
        (CellStart, CellCost) = (other.CellStart, other.CellCost);
        (_cellRow, _transitions, _stencils) = (other._cellRow, other._transitions, other._stencils);
        (HasRates, IsRounded) = (other.HasRates, other.IsRounded);
    }

    /// <summary>The game's name.</summary>
    public string Name { get; internal init; } = "game";

    /// <summary>The risk parameter θ that the model states. <see cref="SolveOptions.Risk"/> overrides it.</summary>
    public double Risk { get; internal init; }

    /// <summary>The criterion that the model states, if any. One named in <see cref="SolveOptions"/> overrides it.</summary>
    public Criterion? Criterion { get; internal init; }

    /// <summary>The states, by name. A state's number is its position in this list.</summary>
    public IReadOnlyList<Label> States => StateLabels;

    /// <summary>The position in <see cref="States"/> of the state where play starts, if the game names one.</summary>
    public int? Start { get; internal init; }

    /// <summary>
    /// Whether play runs in continuous time. Events then happen at rates and may bring a lump payment, other costs accrue per
    /// unit of time, and so does the long-run value.
    /// </summary>
    public bool HasRates { get; internal init; }

    /// <summary>
    /// Whether the game stands for another, from whose probabilities its own may differ by 10 roundings and from whose cell costs
    /// by 16. Bounds must then hold for that one.
    /// </summary>
    internal bool IsRounded { get; init; }

    internal LabelTable StateLabels { get; init; } = LabelTable.Blank;

    internal Player Minimizer { get; init; } = null!;

    internal Player Maximizer { get; init; } = null!;

    /// <summary>The model's params in declaration order. A value is a double, bool, string, or object[] of those.</summary>
    internal IReadOnlyList<KeyValuePair<string, object>> Parameters { get; init; } = [];

    /// <summary>Whether the model says "reward" rather than "cost". Both mean what the maximizer receives.</summary>
    internal bool SpeaksOfReward { get; init; }

    /// <summary>
    /// Where play has ended, or null if it never does. Such a state has one idle action for each player, and its one cell
    /// leads back to it at no cost.
    /// </summary>
    internal bool[]? Ended { get; init; }

    /// <summary>What <see cref="Until"/> was given, so that a saved solution can say where play was ended.</summary>
    internal IReadOnlyList<string> EndNames { get; init; } = [];

    /// <summary>Sets of states by name: the labels of a file, or conditions under their own text.</summary>
    internal IReadOnlyDictionary<string, bool[]> StateSets { get; init; } = new Dictionary<string, bool[]>();

    /// <summary>
    /// A cell is a state with a pair of actions. State i owns the cells from CellStart[i] up to CellStart[i + 1]:
    /// a matrix, stored by rows, with a row for each action of the minimizer and a column for each of the maximizer.
    /// </summary>
    internal int[] CellStart { get; init; } = [];

    /// <summary>For each cell, the part of the cost that does not depend on the outcome.</summary>
    internal double[] CellCost { get; init; } = [];

    /// <summary>For each cell, its row in <see cref="Transitions"/>.</summary>
    internal int[] CellRow { get => _cellRow ?? _stencils!.Plain.CellRow; init => _cellRow = value; }

    internal Transitions Transitions { get => _transitions ?? _stencils!.Plain.Transitions; init => _transitions = value; }

    /// <summary>What stands for the two above in a large game on a grid, unless a copy has replaced either of them.</summary>
    internal Stencils? Stencils
    {
        get => _cellRow is null && _transitions is null && _stencils!.AreFewAndShort ? _stencils : null;
        init => (_stencils, _cellRow, _transitions) = (value, null, null);
    }

    /// <summary>The stencils if there are any, else the plain rows. Read their targets with <see cref="Stencils.Target"/>.</summary>
    internal Transitions StoredRows => Stencils?.Rows ?? Transitions;

    /// <summary>For each cell, its row in <see cref="StoredRows"/>.</summary>
    internal int[] StoredCellRow => Stencils?.OfCell ?? CellRow;

    internal int StateCount => StateLabels.Count;

    internal int CellCount => CellStart[StateCount];

    /// <summary>A state's position in <see cref="States"/>, by which policies and values are indexed.</summary>
    /// <param name="state">
    /// The state as its label prints, such as <c>x=0, y=3</c>, in any order; with one variable, also its value alone.
    /// </param>
    /// <exception cref="KeyNotFoundException">The game has no such state.</exception>
    public int IndexOf(string state) => FindState(state)
        ?? throw new KeyNotFoundException($"The game has no state '{state}'. Its first state is written '{States[0]}'.");

    /// <summary>The actions that a player may take in a state. An absent player has one, without variables.</summary>
    /// <param name="state">The state's position in <see cref="States"/>.</param>
    /// <param name="side">The player.</param>
    public IReadOnlyList<Label> Actions(int state, Side side) => (uint)state < (uint)StateCount
        ? [.. Enumerable.Range(0, PlayerOn(side).ActionCount(state)).Select(action => PlayerOn(side).Action(state, action))]
        : throw new ArgumentOutOfRangeException(nameof(state));

    /// <summary>As <see cref="IndexOf"/>, but null if there is no such state.</summary>
    internal int? FindState(string state)
    {
        LabelIndex index = _stateIndex ??= new LabelIndex(StateLabels);
        lock (index)
        {
            return index.Find(state) is >= 0 and int found ? found
                : StateLabels.Numbers is { } numbers && new LabelIndex(numbers).Find(state) is >= 0 and int number ? number
                : null;
        }
    }

    /// <summary>Whether play has ended in a state, so that nobody moves and nothing more is paid.</summary>
    /// <param name="state">The state's position in <see cref="States"/>.</param>
    public bool HasEnded(int state) => Ended is { } ended && ended[state];

    /// <summary>The same game with another start. No state is left out.</summary>
    /// <param name="state">The state, as for <see cref="IndexOf"/>.</param>
    /// <exception cref="KeyNotFoundException">The game has no such state.</exception>
    public Game From(string state) => new(this) { Start = IndexOf(state) };

    /// <summary>
    /// The same game, with a name for a set of states that <see cref="Until"/> and <see cref="Criterion.Reach"/> can use.
    /// </summary>
    /// <param name="name">The name. It hides a state or an earlier set of the same name.</param>
    /// <param name="contains">Whether a state is in the set.</param>
    public Game WithStateSet(string name, Func<Label, bool> contains) =>
        new(this) { StateSets = new Dictionary<string, bool[]>(StateSets) { [name] = [.. States.Select(contains)] } };

    /// <summary>The game in which play also ends in these states. Unless it has a criterion, that becomes the total.</summary>
    /// <param name="states">Names of states, or of sets of states: see <see cref="WithStateSet"/>.</param>
    /// <exception cref="KeyNotFoundException">A name is neither.</exception>
    public Game Until(params IEnumerable<string> states) => new(EndedStates.Add(this, StatesWhere(states)))
    {
        Criterion = Criterion ?? new Criterion.Total(),
        EndNames = [.. EndNames.Union(states)],
    };

    /// <summary>Whether a name is that of a set of states or of a state.</summary>
    internal bool Knows(string name) => StateSets.ContainsKey(name) || FindState(name) is not null;

    /// <summary>The union of named sets and named states.</summary>
    /// <exception cref="KeyNotFoundException">A name is neither.</exception>
    internal bool[] StatesWhere(IEnumerable<string> names)
    {
        bool[] union = new bool[StateCount];
        foreach (string name in names)
        {
            if (!StateSets.TryGetValue(name, out bool[]? set))
                union[IndexOf(name)] = true;
            for (int state = 0; state < set?.Length; state++)
                union[state] |= set[state];
        }

        return union;
    }

    internal int Cell(int state, int minimizerAction, int maximizerAction) =>
        CellStart[state] + (minimizerAction * Maximizer.ActionCount(state)) + maximizerAction;

    /// <summary>The outcomes of one of a state's cells, however they are stored.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Row RowOf(int state, int cell) =>
        Stencils is { } stencils ? stencils.RowOf(state, cell) : Transitions[CellRow[cell]];

    internal Player PlayerOn(Side side) => side == Side.Minimizer ? Minimizer : Maximizer;
}
