using System.Runtime.CompilerServices;
using RsGame.Games;
using RsGame.Numerics;

namespace RsGame.Graphs;

/// <summary>
/// A game as a directed graph: states lead through their cells to rows, and rows to states. Rows are nodes of their own, so
/// that one which many cells share is read once. The edges are indexed backwards when a thread first asks.
/// </summary>
internal sealed class GameGraph(Game game, Workers workers)
{
    private const long WorkPerCell = 16;

    private Lazy<Backwards> _backwards = new(() => new(game, workers));

    public GameGraph(Game game)
        : this(game, new Workers(1))
    {
    }

    public Game Game => game;

    public StrongComponents StrongComponents => field ??= new StrongComponents(this);

    public ReadOnlySpan<int> RowsInto(int state) => _backwards.Value.RowsIntoStates[state];

    public ReadOnlySpan<int> CellsOf(int row) => _backwards.Value.CellsOfRows[row];

    public int StateOf(int cell) => _backwards.Value.StatesOfCells[cell];

    /// <summary>The same edges, with a search of its own for another thread.</summary>
    public GameGraph Fork() => new(game) { _backwards = _backwards };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Successors(int cell)
    {
        Transitions transitions = game.Transitions;
        int row = game.CellRow[cell];
        return transitions.Targets.AsSpan(transitions.RowStart[row], transitions.Length(row));
    }

    /// <summary>Roughly the array reads in a pass over the outcomes of so many states.</summary>
    public long WorkOn(int states) => WorkPerCell * states * game.CellCount / game.StateCount;

    public bool IsSelfLoop(int state, int cell) => !Successors(cell).ContainsAnyExcept(state);

    /// <summary>Whether, in a sample, most moves lead to higher numbers, and these states ascend; or the reverse.</summary>
    public bool MostlyLeadsOnward(ReadOnlySpan<int> states)
    {
        int onward = 0, ascents = 0;
        for (int position = 1; position < states.Length; position += (states.Length / 256) | 1)
        {
            int state = states[position];
            ascents += Math.Sign(state - states[position - 1]);
            foreach (int target in Successors(game.CellStart[state]))
                onward += Math.Sign(target - state);
        }

        return onward > 0 == ascents > 0;
    }

    private sealed class Backwards
    {
        public Backwards(Game game, Workers workers) => workers.Both(
            game.CellCount,
            () => RowsIntoStates = ReverseIndex.RowsIntoStates(game),
            () => (CellsOfRows, StatesOfCells) = (new(game.Transitions.RowCount, game.CellRow), Owners(game)));

        public ReverseIndex RowsIntoStates { get; private set; } = null!;

        public ReverseIndex CellsOfRows { get; private set; } = null!;

        public int[] StatesOfCells { get; private set; } = null!;

        private static int[] Owners(Game game)
        {
            int[] states = HugePages.Allocate<int>(game.CellCount);
            for (int state = 0; state < game.StateCount; state++)
                states.AsSpan(game.CellStart[state]..game.CellStart[state + 1]).Fill(state);
            return states;
        }
    }
}
