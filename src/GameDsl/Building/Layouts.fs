/// Lists each state's actions, and numbers its cells.
module internal RsGame.Dsl.Building.Layouts

open System
open System.Collections.Generic
open RsGame
open RsGame.Numerics
open RsGame.Dsl.Storage
open RsGame.Dsl.Threading
open RsGame.Dsl.Interpreting.Faults
open RsGame.Dsl.Interpreting.Evaluation
open RsGame.Dsl.Building.Actions
open RsGame.Dsl.Building.CellEvaluation

/// One player's actions in every state, laid out as in RsGame.Games.Player.
[<NoComparison; NoEquality>]
type ActionLists =
    {
        Labels: TupleTable
        Start: int array
        Actions: int array
    }

    member this.In(state: int) : ActionList =
        {
            Labels = this.Labels
            Actions = this.Actions
            First = this.Start[state]
            Count = this.Start[state + 1] - this.Start[state]
        }

[<NoComparison; NoEquality>]
type Layout =
    {
        Minimizer: ActionLists
        Maximizer: ActionLists
        CellStart: int array
    }

/// For players whose actions are the same in every state.
let private layOutAlike
    (setting: Setting)
    (workers: Workers)
    (count: int)
    (minimizer: AdmissibleActions)
    (maximizer: AdmissibleActions)
    : Layout =
    let rowSet, columnSet = minimizer.Find(), maximizer.Find()
    let rows, columns = minimizer.CountOf rowSet, maximizer.CountOf columnSet
    let actions, cells = float rows + float columns, float rows * float columns
    SizeLimits.checkCells setting Exactly (float count) (float count * actions) (float count * cells)

    let forStates (work: int) (fill: int -> int -> unit) : unit =
        workers.For(count, int64 count * int64 work, fun _ first next -> fill first next)

    let multiples (step: int) : int array =
        let starts = HugePages.Zeroed<int>(count + 1)

        forStates 1 (fun first next ->
            for state in first + 1 .. next do
                starts[state] <- state * step)

        starts

    let list (admissible: AdmissibleActions) (set: int) : ActionLists =
        let own = admissible.ActionsOf set
        let actions = HugePages.Allocate<int>(count * own.Length)

        forStates own.Length (fun first next ->
            for state in first .. next - 1 do
                for i in 0 .. own.Length - 1 do
                    actions[state * own.Length + i] <- own[i])

        {
            Labels = admissible.Labels
            Start = multiples own.Length
            Actions = actions
        }

    {
        Minimizer = list minimizer rowSet
        Maximizer = list maximizer columnSet
        CellStart = multiples (rows * columns)
    }

[<Literal>]
let private BlockStates = 16_384

/// One thread's view of both players.
[<NoComparison; NoEquality>]
type private Players =
    {
        Evaluator: Evaluator
        Minimizer: AdmissibleActions
        Maximizer: AdmissibleActions
    }

    member this.Visit(states: StateSpace, state: int) : unit =
        this.Evaluator.Setting.Cancellation.ThrowIfCancellationRequested()
        visit this.Evaluator states state

/// One player's count of actions in each state, and the number of their set in the view that counted them.
[<Sealed>]
type private Counts(states: int, isSameEverywhere: bool) =
    // The one set of a player whose actions are the same everywhere has the number 0.
    let sets = HugePages.Allocate<int>(if isSameEverywhere then 0 else states)
    let start = HugePages.Zeroed<int>(states + 1)

    /// Until a state is added up, its count stands in the place of the next one's start.
    member _.Start: int array = start

    member _.SetIn(state: int) : int =
        if isSameEverywhere then 0 else sets[state]

    member _.Take(state: int, admissible: AdmissibleActions) : float =
        let set = admissible.Find()

        if not isSameEverywhere then
            sets[state] <- set

        start[state + 1] <- admissible.CountOf set
        float start[state + 1]

/// Lists a player's actions from the views that counted each block. They share their labels.
let private listByState
    (states: StateSpace)
    (views: List<Players>)
    (playerIn: Players -> AdmissibleActions)
    (counts: Counts)
    : ActionLists =
    let start = counts.Start
    let actions = HugePages.Allocate<int> start[states.Count]

    for state in 0 .. states.Count - 1 do
        let view = views[state / BlockStates]
        let admissible = playerIn view
        let mutable own = admissible.Recall(counts.SetIn state)

        if own.Length = 0 then
            view.Visit(states, state)
            own <- admissible.ActionsOf(admissible.Find())

        for i in 0 .. own.Length - 1 do
            actions[start[state] + i] <- own[i]

    {
        Labels = (playerIn views[0]).Labels
        Start = start
        Actions = actions
    }

let private layOutByState
    (setting: Setting)
    (workers: Workers)
    (states: StateSpace)
    (minimizer: AdmissibleActions)
    (maximizer: AdmissibleActions)
    : Layout =
    let count = states.Count
    let rows = Counts(count, minimizer.IsSameEverywhere)
    let columns = Counts(count, maximizer.IsSameEverywhere)
    let cellStart = HugePages.Zeroed<int>(count + 1)

    let newView () : Players =
        let evaluator = Evaluator setting

        {
            Evaluator = evaluator
            Minimizer = AdmissibleActions(evaluator, Side.Minimizer, minimizer.Labels)
            Maximizer = AdmissibleActions(evaluator, Side.Maximizer, maximizer.Labels)
        }

    let views, viewOfBlock = OrderedBlocks.Buffers(workers, newView), List<Players>()
    let runner = OrderedBlocks(workers, (count - 1) / BlockStates + 1)

    // A block that is past a limit by itself is not counted to its end.
    let countBlock (buffer: int) (block: int) : unit =
        let view, first = views[buffer].Value, block * BlockStates
        let mutable actions, cells = 0.0, 0.0

        for state in first .. first + Math.Min(BlockStates, count - first) - 1 do
            runner.StopIfFailed()
            view.Visit(states, state)
            let own = rows.Take(state, view.Minimizer)
            let other = columns.Take(state, view.Maximizer)
            actions <- actions + own + other
            cells <- cells + own * other

            if state < count - 1 then
                SizeLimits.checkCells setting AtLeast (float count) actions cells

    let addUpBlock (buffer: int) : unit =
        let first = viewOfBlock.Count * BlockStates
        let rowStart, columnStart = rows.Start, columns.Start
        viewOfBlock.Add views[buffer].Value

        for state in first .. first + Math.Min(BlockStates, count - first) - 1 do
            let own, other = rowStart[state + 1], columnStart[state + 1]

            let actions =
                float rowStart[state] + float columnStart[state] + float own + float other

            let cells = float cellStart[state] + float own * float other
            SizeLimits.checkCells setting (if state = count - 1 then Exactly else AtLeast) (float count) actions cells
            rowStart[state + 1] <- rowStart[state] + own
            columnStart[state + 1] <- columnStart[state] + other
            cellStart[state + 1] <- cellStart[state] + own * other

    runner.Run(countBlock, addUpBlock)

    {
        Minimizer = listByState states viewOfBlock _.Minimizer rows
        Maximizer = listByState states viewOfBlock _.Maximizer columns
        CellStart = cellStart
    }

/// Counts before it lists, so that a game past a limit is refused before it takes any room.
let layOut (setting: Setting) (states: StateSpace) (threads: int) : Layout =
    let evaluator = Evaluator setting

    let minimizer, maximizer =
        AdmissibleActions(evaluator, Side.Minimizer), AdmissibleActions(evaluator, Side.Maximizer)

    if minimizer.IsSameEverywhere && maximizer.IsSameEverywhere then
        layOutAlike setting (Workers threads) states.Count minimizer maximizer
    else
        layOutByState setting (Recursion.deepWorkers setting.Limits threads) states minimizer maximizer
