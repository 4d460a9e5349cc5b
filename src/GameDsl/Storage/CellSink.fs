namespace RsGame.Dsl.Storage

open System
open RsGame.Construction.Cells

/// Takes one thread's cells, in order. This base class keeps nothing, for those who only look for errors.
type internal CellSink(cache: RowCache) =
    new() = CellSink(RowCache())

    /// Holds numbers that AddRow returned.
    member _.Cache: RowCache = cache

    /// The number of the state whose cells are coming, for a sink that needs it.
    member val State: int = 0 with get, set

    /// If the rows are stored as stencils: the states that are named in them, and not given by an offset.
    abstract Hubs: int array option
    default _.Hubs: int array option = None

    /// The number of the next state that has these values.
    abstract Target: state: ReadOnlySpan<float> -> int
    default _.Target(_: ReadOnlySpan<float>) : int = 0

    /// Takes outcomes whose chances sum to 1, and returns a number by which cells can share them.
    abstract AddRow: outcomes: Outcomes -> int
    default _.AddRow(_: Outcomes) : int = 0

    /// As AddRow, for the row that some thread has shared under this key. -1 if there is none.
    abstract AddShared: key: ReadOnlySpan<float> -> int
    default _.AddShared(_: ReadOnlySpan<float>) : int = -1

    /// Offers the other threads a row that took long to build.
    abstract Share: key: ReadOnlySpan<float> * row: int -> unit
    default _.Share(_: ReadOnlySpan<float>, _: int) : unit = ()

    abstract AddCell: cost: float * row: int -> unit
    default _.AddCell(_: float, _: int) : unit = ()
