/// Spares building a stencil again where compiled code shows that a cell has the one that it had in the last state.
module internal RsGame.Dsl.Lowering.LastStencils

open System
open RsGame.Dsl.Storage
open RsGame.Dsl.Lowering.Programs

/// For a program without draws or events, whose targets are the numbers of states.
[<Sealed>]
type LastStencils(program: Program, frame: float array, hubs: int array, sink: CellSink) =
    /// With the targets, these decide a row and what it marks as used.
    let slots =
        [|
            program.Rule

            for branch in program.Branches do
                branch.Probability
                branch.Cost.Total
                yield! branch.Cost.Guards
        |]
        |> Array.distinct
        |> Array.filter (program.Constants.Contains >> not)

    let targets = program.Branches |> Array.map (fun branch -> branch.Target[0])
    let hubs = Array.map float hubs
    let width = slots.Length + targets.Length

    // For each position of a cell in its state: those values, and the sink's number of the row or -1.
    let mutable keys: float array = [||]
    let mutable rows: int array = [||]
    let mutable clearings = sink.Cache.Clearings

    /// The row of the cell in the frame, which has this position in its state. If it is -1, the caller must Add one.
    member _.Find(cell: int) : int =
        if cell >= rows.Length || clearings <> sink.Cache.Clearings then
            rows <- Array.create (Math.Max(rows.Length, 2 * cell + 1)) -1
            keys <- Array.zeroCreate (rows.Length * width)
            clearings <- sink.Cache.Clearings

        let frame, slots, targets, hubs = frame, slots, targets, hubs
        let state = float sink.State
        let key = Span(keys, cell * width, width)
        let mutable isSame = true

        for i in 0 .. slots.Length - 1 do
            if key[i] <> frame[slots[i]] then
                key[i] <- frame[slots[i]]
                isSame <- false

        for i in 0 .. targets.Length - 1 do
            let target = frame[targets[i]]
            let mutable entry = if target >= 0.0 then target - state else nan

            // The half tells a hub from every offset.
            for hub in hubs do
                if hub = target then
                    entry <- hub + 0.5

            if key[slots.Length + i] <> entry then
                key[slots.Length + i] <- entry
                isSame <- false

        if isSame then rows[cell] else -1

    member _.Add(cell: int, row: int) : unit = rows[cell] <- row
