namespace RsGame.Dsl.Threading

open System
open System.Collections.Generic
open System.Diagnostics
open System.Runtime.ExceptionServices
open System.Threading
open RsGame

/// Runs numbered blocks of work on several threads, and commits them in order. Of several failures the earliest block's
/// is the one thrown. A block is worked on in a numbered buffer, and each thread has a few: one whose block is done
/// before its turn is left for the thread that commits the block before, so that its own need not wait.
[<Sealed>]
type internal OrderedBlockRunner(blocks: int, limits: Limits) =
    /// Blocks can differ much in their work. The later buffers are made only if a thread gets that far ahead.
    [<Literal>]
    static let BuffersEach = 4

    /// Formulas are evaluated by recursion, and may chain a hundred operations for each level of nesting that is
    /// allowed. Only the part of a stack that is used takes memory.
    let stackBytes = Math.Clamp(limits.Nesting, 200, 6000) * (320 <<< 10)

    let gate = obj ()
    let mutable taken = 0

    [<VolatileField>]
    let mutable turn = 0

    [<VolatileField>]
    let mutable failure: ExceptionDispatchInfo option = None

    /// The blocks that wait for their turn, each with its buffer and what it threw.
    let waiting = Dictionary<int, int * ExceptionDispatchInfo option>()

    /// False if a block has failed.
    let tryAwait (isReady: unit -> bool) : bool =
        // A turn usually comes sooner than a sleeping thread can be woken.
        let until = Stopwatch.GetTimestamp() + Stopwatch.Frequency / 1000L

        while not (isReady ()) && Stopwatch.GetTimestamp() < until do
            Thread.Yield() |> ignore

        lock gate (fun () ->
            while not (isReady ()) && failure.IsNone do
                Monitor.Wait gate |> ignore

            failure.IsNone)

    let attempt (action: unit -> unit) : ExceptionDispatchInfo option =
        try
            action ()
            None
        with error ->
            Some(ExceptionDispatchInfo.Capture error)

    /// Whoever takes the block that has the turn must commit it.
    let takeDue () : (int * ExceptionDispatchInfo option) option =
        match waiting.TryGetValue turn with
        | true, block when failure.IsNone && waiting.Remove turn -> Some block
        | _ -> None

    let handIn (commit: int -> unit) (block: int) (buffer: int) (thrown: ExceptionDispatchInfo option) : unit =
        let mutable due =
            lock gate (fun () ->
                waiting[block] <- (buffer, thrown)
                takeDue ())

        while due.IsSome do
            let buffer, thrown = due.Value

            let thrown =
                if thrown.IsSome then
                    thrown
                else
                    attempt (fun () -> commit buffer)

            due <-
                lock gate (fun () ->
                    failure <- thrown
                    turn <- turn + 1
                    Monitor.PulseAll gate
                    takeDue ())

    let serve (work: int -> int -> unit) (commit: int -> unit) (thread: int) : unit =
        // The last block in each of the thread's buffers.
        let held = Array.create BuffersEach -1
        let mutable block = 0

        let firstFree () : int =
            let mutable own = 0

            while own < BuffersEach && held[own] >= turn do
                own <- own + 1

            own

        while block < blocks && tryAwait (fun () -> firstFree () < BuffersEach) do
            let own = firstFree ()
            block <- Interlocked.Increment &taken - 1

            if block < blocks then
                let number, buffer = block, BuffersEach * thread + own
                held[own] <- number
                handIn commit number buffer (attempt (fun () -> work buffer number))

    member private _.Start(work: int -> int -> unit, commit: int -> unit, thread: int) : Thread =
        let started =
            Thread((fun () -> serve work commit thread), stackBytes, IsBackground = true)

        started.Start()
        started

    member private _.Rethrow() : unit = failure |> Option.iter _.Throw()

    /// The buffers that so many threads use, each made when it is first needed.
    static member Buffers(threads: int, make: unit -> 'T) : Lazy<'T> array =
        Array.init (BuffersEach * Math.Max(threads, 1)) (fun _ -> lazy (make ()))

    /// Runs one piece of work on a thread with a deep stack.
    static member OnDeepStack(limits: Limits, work: unit -> 'T) : 'T =
        let runner, result = OrderedBlockRunner(1, limits), ref None
        runner.Start((fun _ _ -> result.Value <- Some(work ())), ignore, 0).Join()
        runner.Rethrow()
        result.Value.Value

    /// Calls `work` with a buffer's number and a block's, and in the block's turn `commit` with that buffer's. The
    /// caller is one of the threads.
    member this.Run(threads: int, work: int -> int -> unit, commit: int -> unit) : unit =
        let helpers =
            List.init (Math.Max(Math.Min(threads, blocks) - 1, 0)) (fun index -> this.Start(work, commit, index + 1))

        serve work commit 0
        helpers |> List.iter _.Join()
        this.Rethrow()

    /// For work that must commit a part early: returns in the block's turn. Throws OperationCanceledException if an
    /// earlier block has failed.
    member _.AwaitTurn(block: int) : unit =
        if not (tryAwait (fun () -> turn = block)) then
            raise (OperationCanceledException())
