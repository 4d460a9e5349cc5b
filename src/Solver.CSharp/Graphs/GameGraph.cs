using System.Runtime.CompilerServices;
using RsGame.Games;
using RsGame.Numerics;

namespace RsGame.Graphs;

/// <summary>
/// A game as a directed graph: states lead through their cells to rows, and rows to states. Rows are nodes of their own, so
/// that one which many cells share is read once. The edges are indexed backwards only if somebody asks.
/// </summary>
internal sealed class GameGraph(Game game)
{
    private const long WorkPerCell = 16;

    private bool _isIndexed;

    public Game Game => game;

    public StrongComponents StrongComponents => field ??= new StrongComponents(game);

    private ReverseIndex RowsIntoStates
    {
        get => field ??= new(game.StateCount, game.Transitions.Targets, game.Transitions.RowStart);
        init;
    }

    private ReverseIndex CellsOfRows { get => field ??= new(game.Transitions.RowCount, game.CellRow); init; }

    private int[] Owners { get => field ??= StatesOfCells(); init; }

    public ReadOnlySpan<int> RowsInto(int state) => RowsIntoStates[state];

    public ReadOnlySpan<int> CellsOf(int row) => CellsOfRows[row];

    public int StateOf(int cell) => Owners[cell];

    /// <summary>Indexes the edges backwards now, after which threads may share the graph's edges.</summary>
    public void Index(Workers workers)
    {
        if (!_isIndexed)
            workers.Both(game.CellCount, () => _ = RowsIntoStates, () => _ = (CellsOfRows, Owners));
        _isIndexed = true;
    }

    /// <summary>The same edges, with a search of its own for another thread.</summary>
    public GameGraph Fork() => new(game) { RowsIntoStates = RowsIntoStates, CellsOfRows = CellsOfRows, Owners = Owners };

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

    private int[] StatesOfCells()
    {
        int[] states = HugePages.Allocate<int>(game.CellCount);
        for (int state = 0; state < game.StateCount; state++)
            states.AsSpan(game.CellStart[state]..game.CellStart[state + 1]).Fill(state);
        return states;
    }
}
