namespace RsGame.Dsl.Storage

open System
open System.Collections.Generic

/// Remembers transition rows by a key that decides them, so that a row is not built twice.
/// It measures its hit rate over a trial of lookups, and suspends itself for a while if that does not repay them.
/// One that is not used stays suspended for more cells than a game can have.
[<Sealed>]
type internal RowCache(isUsed: bool) =
    [<Literal>]
    static let MostKeys = 131_072

    /// A suspension lasts this many cells for each lookup of the trial before it.
    [<Literal>]
    static let SuspendedPerLookup = 32

    /// Beside a row of this many outcomes a lookup costs nothing.
    [<Literal>]
    static let LongRow = 32.0

    /// A lookup takes as long as building one outcome, as does storing a row, and one that misses as this many more.
    [<Literal>]
    static let MissCost = 3.0

    let rows = List<int>()
    let mutable keys: TupleTable option = None
    let mutable lookups = 0
    let mutable misses = 0
    let mutable suspendedFor = if isUsed then 0 else Int32.MaxValue
    let mutable trial = 4096
    let mutable outcomesBuilt = 0L
    let mutable clearings = 0

    let endTrial () : unit =
        let rowLength = float outcomesBuilt / float (Math.Max(misses, 1))

        if
            rowLength < LongRow
            && float (lookups - misses) * (rowLength + 1.0) < float lookups + MissCost * float misses
        then
            // The keys may repeat at a longer distance, so the next trial is longer.
            suspendedFor <- SuspendedPerLookup * trial
            trial <- Math.Min(2 * trial, MostKeys)

        lookups <- 0
        misses <- 0
        outcomesBuilt <- 0L

    new() = RowCache true

    member _.IsSuspended: bool = suspendedFor > 0

    /// Whether the next cell's key is worth working out.
    member _.WantsKey() : bool =
        if suspendedFor > 0 then
            suspendedFor <- suspendedFor - 1
        elif lookups >= trial then
            endTrial ()

        suspendedFor = 0

    /// The row of this key, or -1.
    member _.Find(key: ReadOnlySpan<float>) : int =
        lookups <- lookups + 1
        let known = if keys.IsSome then keys.Value.Find key else -1
        if known >= 0 then rows[known] else -1

    /// How often the rows have been forgotten. Their numbers mean nothing afterwards.
    member _.Clearings: int = clearings

    member _.Clear() : unit =
        clearings <- clearings + 1
        keys |> Option.iter _.Clear()
        rows.Clear()

    /// Notes the row of a key that was not found, and how many outcomes it took to build.
    member this.Add(key: ReadOnlySpan<float>, row: int, outcomes: int64) : unit =
        if rows.Count = MostKeys then
            this.Clear()

        if keys.IsNone then
            keys <- Some(TupleTable key.Length)

        keys.Value.Add key |> ignore
        rows.Add row
        misses <- misses + 1
        outcomesBuilt <- outcomesBuilt + outcomes
