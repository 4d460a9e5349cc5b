using RsGame.Formats.Files;
using RsGame.Formats.Listings;
using RsGame.Formats.Numbers;
using RsGame.Formats.Wording;
using RsGame.Games;

namespace RsGame.Formats.Tables;

/// <summary>
/// The states of a table. They are numbered by their own rows, so where an outcome leads is known only at the end.
/// </summary>
internal sealed class TableStates(InputFile file, Listing listing, ReadOptions options)
{
    private readonly HashSet<int> _ended = [];
    private readonly StateLabelling _withCopies = new();

    /// <summary>The states that have rows, and after <see cref="Resolve"/> the rest.</summary>
    public TableLabels Own => field ??= new(Named);

    /// <summary>The labels of both columns. Until <see cref="Resolve"/>, an outcome's next state is a number in this.</summary>
    public TextPool Named { get; } = new();

    /// <summary>Gives each outcome its next state, and adds the states in which play has ended.</summary>
    /// <param name="criterion">What will be asked, if that is known.</param>
    /// <param name="endsOnDone">Whether the outcomes that say so end play.</param>
    public void Resolve(Criterion? criterion, bool endsOnDone)
    {
        Own.WarnOfLookalikes("state", file, options);
        bool[] isLeft = new bool[Own.Count], isAtRest = new bool[Own.Count];
        int[] numbers = Own.FindAllOfPool(), ends = new int[numbers.Length];
        Array.Fill(isAtRest, true);
        listing.OnAllThreads(outcomes =>
        {
            foreach (ref readonly ListedOutcome outcome in outcomes)
            {
                if (outcome.Probability.IsZero)
                    continue;
                isLeft[outcome.State] = true;
                if (outcome is not { Cost: 0, FixedCost: 0 } || numbers[outcome.Next] != outcome.State)
                    isAtRest[outcome.State] = false;
            }
        });

        // The first line that leads to each state without rows, unless it says itself that play ends.
        OrderedDictionary<int, int> deadEnds = [];
        Array.Fill(ends, -1);
        foreach (ref ListedOutcome outcome in listing.Outcomes.All)
        {
            int label = outcome.Next, next = numbers[label];
            if (outcome.Probability.IsZero)
            {
                next = outcome.State;
            }
            else if (endsOnDone && outcome.IsDone)
            {
                bool isLive = next >= 0 && next < isAtRest.Length && !isAtRest[next];
                next = ends[label] >= 0 ? ends[label] : ends[label] = EndAt(Named[label], next, isLive, outcome.Line);
                _ended.Add(next);
            }
            else if (next < 0 || next >= isLeft.Length || !isLeft[next])
            {
                next = numbers[label] = next >= 0 ? next : AddWithoutRows(Named[label], outcome.Line, isLeft.Length);
                deadEnds.TryAdd(next, outcome.Line);
            }

            outcome.Next = next;
        }

        for (int state = 0; state < isLeft.Length; state++)
        {
            if (!isLeft[state] && !_ended.Contains(state))
                deadEnds.TryAdd(state, Own.LineOf(state));
        }

        EndWithoutRows(deadEnds, criterion, isLeft.Length);
        LoopEndedStates(isLeft);
    }

    /// <exception cref="DiagnosticException">There is no such state.</exception>
    public int StartCalled(string label, int line) =>
        Own.Find(label) is >= 0 and int state ? state : throw NoRows("start state", label, line, "name a state of the table");

    /// <summary>The game with play ended where <see cref="Resolve"/> found that it does.</summary>
    public Game WithEnds(Game game)
    {
        _withCopies.StateCount = game.StateCount;
        return _ended.Count == 0
            ? game
            : new Game(EndedStates.Add(game, [.. Enumerable.Range(0, game.StateCount).Select(_ended.Contains)]))
            {
                StateSets = _withCopies,
            };
    }

    /// <summary>
    /// Where an outcome leads that ends play: to its next state if nothing more could happen there, and else to an ended
    /// copy of it. A state's name stands for its copy too, so that the chance of reaching it is right.
    /// </summary>
    private int EndAt(string label, int next, bool isLive, int line)
    {
        if (label.Length > 0 && !isLive)
            return next >= 0 ? next : Own.Add(label, line);

        string name = label.Length == 0 ? "(ended)" : $"{Own.Texts[next]} (ended)";
        while (Named.Find(name) >= 0)
            name += "_";
        int copy = Own.Add(name, line);
        if (isLive)
            _withCopies.Declare(Own.Texts[next]).AddRange(next, copy);
        return copy;
    }

    /// <summary>A label that looks like a state's is a slip, whatever is asked.</summary>
    private int AddWithoutRows(string label, int line, int statesWithRows) =>
        label.Length == 0 ? throw file.Mistake(FileCode.EmptyCell, new Spot(line), "this row has no `next`", "fill in every row")
        : Own.LookingLike(label) is { } near && Own.Find(near) < statesWithRows ? throw NoRows("next state", label, line, "")
        : Own.Add(label, line);

    private void EndWithoutRows(OrderedDictionary<int, int> deadEnds, Criterion? criterion, int statesWithRows)
    {
        _ended.UnionWith(deadEnds.Keys);
        HashSet<int> named = [.. options.Ends.Concat(criterion?.AsProbability?.Targets ?? []).Select(Own.Find)];
        if (deadEnds.Keys.Except(named).ToList() is not [int first, ..] unnamed)
            return;

        bool endsThere = criterion?.Match(_ => false, _ => false, _ => false, total: _ => true, reach: _ => true) ?? false;
        if (!endsThere)
        {
            const string Hint =
                "add its rows, or ask for `--total` if play ends there; with another criterion, name it in `--until`";
            throw first < statesWithRows
                ? file.Mistake(
                    FileCode.DeadEnd,
                    new Spot(Own.LineOf(first)),
                    $"the state `{Own.Texts[first]}` has only probabilities of 0",
                    Hint)
                : NoRows("next state", Own.Texts[first], deadEnds[first], Hint);
        }

        string names = Naming.Some(unnamed.Select(state => Own.Texts[state]));
        options.Warn(file.Mistake(
            FileCode.DeadEnd,
            new Spot(deadEnds[first]),
            $"play ends in {names}, which {(unnamed.Count == 1 ? "has" : "have")} no outcomes",
            "check the spelling; naming such a state in `--until` silences this"));
    }

    /// <summary>Every state needs an outcome for the game to be assembled.</summary>
    private void LoopEndedStates(bool[] isLeft)
    {
        if (isLeft.Contains(false))
            listing.Outcomes.RemoveAll(outcome => !isLeft[outcome.State]);
        foreach (int state in _ended.Where(state => state >= isLeft.Length || !isLeft[state]).Order())
            listing.Add(new ListedOutcome(state, state, new Numeral(1), Own.LineOf(state)));
    }

    private DiagnosticException NoRows(string role, string label, int line, string hint) => file.Mistake(
        FileCode.DeadEnd,
        new Spot(line),
        $"the {role} `{label}` has no rows of its own",
        Own.LookingLike(label) is { } near && near != label
            ? $"did you mean `{near}`? Labels are compared letter for letter"
            : hint);
}
