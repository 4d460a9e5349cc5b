/// Finds the components of an action that make no difference.
module internal RsGame.Dsl.Building.IneffectiveActions

open System
open System.Threading
open RsGame
open RsGame.Games
open RsGame.Dsl.Storage

/// Numbers the labels by what remains of them without `count` variables from `first` on.
let private classesWithout (labels: LabelTable) (first: int) (count: int) : int array =
    let rest: float array = Array.zeroCreate labels.Variables.Length
    let distinct = TupleTable rest.Length

    Array.init labels.Count (fun label ->
        labels.Values(label).CopyTo(rest.AsSpan())
        Array.Clear(rest, first, count)
        distinct.Add(ReadOnlySpan rest))

let private sameRows (rows: Transitions) (left: int) (right: int) : bool =
    let targets (row: int) =
        ArraySegment(rows.Targets, rows.RowStart[row], rows.Length row)

    left = right
    || (rows.RowLaw[left] = rows.RowLaw[right]
        && Linq.Enumerable.SequenceEqual(targets left, targets right))

let private sameCells (game: Game) (side: Side) (state: int) (one: int) (other: int) : bool =
    let isMinimizer = side = Side.Minimizer

    let replies =
        (if isMinimizer then game.Maximizer else game.Minimizer).ActionCount state

    let mutable reply = 0

    let agreeAt (reply: int) =
        let left, right =
            if isMinimizer then
                game.Cell(state, one, reply), game.Cell(state, other, reply)
            else
                game.Cell(state, reply, one), game.Cell(state, reply, other)

        game.CellCost[left] = game.CellCost[right]
        && sameRows game.StoredRows game.StoredCellRow[left] game.StoredCellRow[right]

    while reply < replies && agreeAt reply do
        reply <- reply + 1

    reply = replies

/// Whether some state has two actions that differ in these variables alone, and all such pairs have the same cells.
let haveNoEffect (game: Game) (side: Side) (first: int) (count: int) (cancellation: CancellationToken) : bool =
    let player = game.PlayerOn side
    let classes = classesWithout player.Labels first count

    // Each class's latest member, as a position in the player's actions, counted from 1.
    let latest: int array = Array.zeroCreate player.Labels.Count
    let mutable hasPairs, allAgree, state = false, true, 0

    while allAgree && state < game.StateCount do
        cancellation.ThrowIfCancellationRequested()
        let start = player.ActionStart[state]

        for action in 0 .. player.ActionCount state - 1 do
            let own = classes[player.Actions[start + action]]

            if latest[own] > start then
                hasPairs <- true
                allAgree <- allAgree && sameCells game side state (latest[own] - 1 - start) action

            latest[own] <- start + action + 1

        state <- state + 1

    hasPairs && allAgree
