namespace RsGame.Dsl.Storage

open System
open RsGame.Numerics

/// The states of a game, each a tuple of values with a number. Threads may share it.
[<AbstractClass>]
type internal StateSpace() =
    abstract Count: int

    /// The number of a state that is in the space.
    abstract Find: state: ReadOnlySpan<float> -> int

    abstract Load: number: int * state: System.Span<float> -> unit

    /// All the states, one after another.
    abstract ToArray: threads: int -> float array

[<Sealed>]
type internal ListedStates(table: TupleTable) =
    inherit StateSpace()
    override _.Count: int = table.Count
    override _.Find(state: ReadOnlySpan<float>) : int = table.Find state
    override _.Load(number: int, state: System.Span<float>) : unit = table[number].CopyTo state
    override _.ToArray(_: int) : float array = table.ToArray()

/// The Cartesian product of the variables' domains, in which a state's number is plain arithmetic.
[<Sealed>]
type internal ProductStates(axes: DomainValues array) =
    inherit StateSpace()
    let count = int (ProductStates.SizeOf axes)
    let sizes: int array = Array.zeroCreate axes.Length

    do
        for i in 0 .. axes.Length - 1 do
            sizes[i] <- int axes[i].Count

    static member SizeOf(axes: DomainValues array) : float =
        let mutable size = 1.0

        for axis in axes do
            size <- size * axis.Count

        size

    member _.Axes: DomainValues array = axes
    override _.Count: int = count

    override _.Find(state: ReadOnlySpan<float>) : int =
        let mutable number = 0.0

        for i in 0 .. axes.Length - 1 do
            number <- number * axes[i].Count + axes[i].Position state[i]

        int number

    override _.Load(number: int, state: System.Span<float>) : unit =
        let mutable rest = number

        for i = axes.Length - 1 downto 0 do
            let size = sizes[i]
            let quotient = rest / size
            state[i] <- axes[i][float (rest - quotient * size)]
            rest <- quotient

    override this.ToArray(threads: int) : float array =
        let values = HugePages.Allocate<float>(Operators.Checked.(*) count axes.Length)

        let load (_: int) (first: int) (finish: int) : unit =
            for number in first .. finish - 1 do
                this.Load(number, values.AsSpan(number * axes.Length))

        Workers(threads).For(count, int64 values.Length, Workers.Block load)
        values
