namespace RsGame.Dsl.Storage

open System
open System.Collections.Generic
open RsGame.Construction.Cells
open RsGame.Construction.Storage
open RsGame.Numerics

/// The cells of a game under construction, which threads fill through a CellBatch each.
/// The transition rows may take `rowBytes` of memory.
[<Sealed>]
type internal CellStore(cells: int, rowBytes: int64, rows: RowStore) =
    new(cells: int, rowBytes: int64) = CellStore(cells, rowBytes, RowStore())
    member val Costs: float array = HugePages.Allocate<float> cells
    member val RowNumbers: int array = HugePages.Allocate<int> cells
    member _.Rows: RowStore = rows
    member val Shared: SharedRows = SharedRows()

    /// If the rows are stored as stencils: the states that are named in them, and not given by an offset.
    member val Hubs: int array option = None with get, set

    /// Of the memory for rows, what the committed ones leave.
    member _.SpareBytes: int64 = rowBytes - rows.Bytes

/// A row in a batch. Its law and targets are positions in the batch's own lists, and Number is its place in the store.
/// A row that comes from the store has only that and its shared cost.
[<Struct; NoComparison; NoEquality>]
type private BatchRow =
    {
        SharedCost: float
        Law: int
        Start: int
        Length: int
        Hash: uint
        mutable Number: int
    }

/// One thread's run of consecutive cells. Rows are hashed here, in parallel, and numbered when the runs are committed
/// in order, so the game is the same however the cells were divided. `awaitTurn` returns once all earlier cells are
/// committed.
[<Sealed>]
type internal CellBatch(store: CellStore, states: StateSpace, awaitTurn: Action) =
    inherit CellSink(RowCache(store.Hubs.IsNone))

    [<Literal>]
    static let MostRowsKept = 131_072

    [<Literal>]
    static let MostOutcomes = 2_097_152

    /// How many rows ahead the store's index is prefetched.
    [<Literal>]
    static let Lookahead = 12

    let laws = LawTable()
    let lawStarts = NativeList<int>()
    let targets = NativeList<int>()

    /// Rows that were committed stay in the list, for the cache to point to.
    let rows = NativeList<BatchRow>()

    /// The rows to share once they have their numbers, with their keys.
    let offered = List<float array * int>()

    let costs, rowNumbers = store.Costs, store.RowNumbers
    let mutable firstCell = 0
    let mutable nextCell = 0

    // The state whose cells are coming, its first cell, and how far back the last state's lies.
    let mutable lastState = -1
    let mutable lastStateStart = 0
    let mutable stride = 0

    let numberRows (shared: RowStore) : unit =
        let local = rows.Slice(0, rows.Count)
        let starts = lawStarts.Slice(0, lawStarts.Count)
        let all: ReadOnlySpan<int> = Span.op_Implicit (targets.Slice(0, targets.Count))
        let cells = Span(rowNumbers, firstCell, nextCell - firstCell)

        for cell in 0 .. cells.Length - 1 do
            let row = &local[cells[cell]]

            if row.Number >= 0 then
                row.Number <- shared.AddAgain row.Number
            else
                if cells[cell] + Lookahead < local.Length then
                    let later = &local[cells[cell] + Lookahead]

                    if later.Number < 0 then
                        shared.Prefetch(starts[later.Law], later.Hash)

                row.Number <- shared.Add(starts[row.Law], all.Slice(row.Start, row.Length), row.Hash)

            cells[cell] <- row.Number

    /// A cell mostly has the stencil that it had in the last state. Returns that row of the batch if so, and else -1.
    let sameAsLastState (state: int) (law: int) (sharedCost: float) (own: ReadOnlySpan<int>) : int =
        if state <> lastState then
            lastState <- state
            stride <- nextCell - lastStateStart
            lastStateStart <- nextCell

        if stride > 0 && nextCell - stride >= firstCell then
            let number = rowNumbers[nextCell - stride]
            let row = &rows[number]
            let mutable isSame = row.Law = law && row.SharedCost = sharedCost
            let known = targets.Slice(row.Start, row.Length)

            for i in 0 .. (if isSame then own.Length - 1 else -1) do
                isSame <- isSame && known[i] = own[i]

            if isSame then number else -1
        else
            -1

    member _.Begin(cell: int) : unit =
        firstCell <- cell
        nextCell <- cell

    override _.Hubs: int array option = store.Hubs

    override _.Target(state: ReadOnlySpan<float>) : int = states.Find state

    override this.AddRow(outcomes: Outcomes) : int =
        let mutable sharedCost = 0.0
        let law, start = laws.Add(outcomes, &sharedCost), targets.Count
        targets.AddRange outcomes.Targets
        let own = targets.Slice(start, outcomes.Count)
        let mutable row = -1

        match store.Hubs with
        | Some hubs ->
            StencilSample.Encode(own, this.State, ReadOnlySpan hubs)
            row <- sameAsLastState this.State law sharedCost (Span.op_Implicit own)
        | None -> ()

        if row >= 0 then
            targets.Shorten start
            row
        else
            rows.Add
                {
                    SharedCost = sharedCost
                    Law = law
                    Start = start
                    Length = own.Length
                    Hash = RowStore.Hash(Span.op_Implicit own)
                    Number = -1
                }

            rows.Count - 1

    override _.AddShared(key: ReadOnlySpan<float>) : int =
        let mutable sharedCost = 0.0

        match store.Shared.Find(key, &sharedCost) with
        | -1 -> -1
        | number ->
            rows.Add
                { Unchecked.defaultof<BatchRow> with
                    SharedCost = sharedCost
                    Number = number
                }

            rows.Count - 1

    override _.Share(key: ReadOnlySpan<float>, row: int) : unit = offered.Add((key.ToArray(), row))

    override this.AddCell(cost: float, row: int) : unit =
        costs[nextCell] <- cost + rows[row].SharedCost + 0.0
        rowNumbers[nextCell] <- row
        nextCell <- nextCell + 1

        if targets.Count > MostOutcomes then
            this.Commit()

    /// Waits for all earlier cells, then numbers the rows of those taken so far.
    /// Throws InsufficientMemoryException if the rows have outgrown their memory.
    member this.Commit() : unit =
        awaitTurn.Invoke()
        let shared = store.Rows

        for law in 0 .. laws.Count - 1 do
            lawStarts.Add(shared.Laws.Start(shared.Laws.Add(laws.ChanceCodes law, laws.Costs law)))

        numberRows shared

        for key, row in offered do
            store.Shared.Add(ReadOnlySpan key, rows[row].Number, rows[row].SharedCost)

        firstCell <- nextCell
        offered.Clear()
        laws.Clear()
        lawStarts.Clear()
        targets.Clear()

        if rows.Count > MostRowsKept || this.Cache.IsSuspended then
            this.Cache.Clear()
            rows.Clear()

        if store.SpareBytes < 0L then
            raise (InsufficientMemoryException())

    member _.Release() : unit =
        laws.Release()
        lawStarts.Release()
        targets.Release()
        rows.Release()
