namespace RsGame.Dsl.Storage

open System
open System.Numerics
open RsGame.Numerics

/// A set of states as a bit for each point of a grid, whose points are 1 apart and placed in lexicographic order. It
/// needs no hashing and no sorting, and unlike a hash table it mostly stays in the processor's cache.
[<Sealed>]
type internal StateGrid private (lows: float array, sizes: int array, points: int) =
    /// With more, the bits would take more room than a hash table.
    [<Literal>]
    static let MostPointsPerState = 128.0

    let bits: uint64 array = Array.zeroCreate (points / 64 + 1)
    let mutable count = 0

    member _.Count: int = count
    member _.Width: int = sizes.Length
    member _.Bits: uint64 array = bits

    /// -1 if the state is no point of the grid.
    member _.Place(state: ReadOnlySpan<float>) : int =
        let mutable place = 0
        let mutable i = 0

        while i < sizes.Length do
            let offset = Double.ConvertToIntegerNative<int>(state[i] - lows[i])

            if uint offset < uint sizes[i] && lows[i] + float offset = state[i] then
                place <- place * sizes[i] + offset
                i <- i + 1
            else
                place <- -1
                i <- sizes.Length

        place

    member _.Load(place: int, state: Span<float>) : unit =
        let mutable rest = place

        for i = sizes.Length - 1 downto 0 do
            let quotient = rest / sizes[i]
            state[i] <- lows[i] + float (rest - quotient * sizes[i])
            rest <- quotient

    member _.Holds(place: int) : bool =
        (bits[place >>> 6] >>> place) &&& 1UL <> 0UL

    /// The place must be vacant.
    member _.Add(place: int) : unit =
        bits[place >>> 6] <- bits[place >>> 6] ||| (1UL <<< place)
        count <- count + 1

    /// The smallest grid that holds the states of a table, unless they are too sparse or are not whole steps apart.
    static member TryOf(table: TupleTable) : StateGrid option =
        let lows, highs = table[0].ToArray(), table[0].ToArray()

        for number in 1 .. table.Count - 1 do
            let state = table[number]

            for i in 0 .. lows.Length - 1 do
                if state[i] < lows[i] then
                    lows[i] <- state[i]
                elif state[i] > highs[i] then
                    highs[i] <- state[i]

        let sizes: int array = Array.zeroCreate lows.Length
        let mutable points = 1.0

        for i in 0 .. lows.Length - 1 do
            let size = Math.Floor(highs[i] - lows[i]) + 1.0
            sizes[i] <- int size
            points <- points * size

        if points <= Math.Min(MostPointsPerState * float table.Count, float Int32.MaxValue) then
            let grid = StateGrid(lows, sizes, int points)
            let mutable place = 0

            while place >= 0 && grid.Count < table.Count do
                place <- grid.Place table[grid.Count]

                if place >= 0 then
                    grid.Add place

            if place >= 0 then Some grid else None
        else
            None

/// The states of a grid in lexicographic order. A state's number is the count of the bits before its own.
[<Sealed>]
type internal RankedStates(grid: StateGrid) =
    inherit StateSpace()
    let bits, width = grid.Bits, grid.Width
    let ranks: int array = Array.zeroCreate bits.Length
    let values = HugePages.Allocate<float>(Operators.Checked.(*) grid.Count width)

    do
        let mutable number = 0

        for word in 0 .. bits.Length - 1 do
            let mutable rest = bits[word]
            ranks[word] <- number

            while rest <> 0UL do
                grid.Load(64 * word + BitOperations.TrailingZeroCount rest, Span(values, number * width, width))
                rest <- rest &&& (rest - 1UL)
                number <- number + 1

    override _.Count: int = grid.Count

    override _.Find(state: ReadOnlySpan<float>) : int =
        let place = grid.Place state

        ranks[place >>> 6]
        + BitOperations.PopCount(bits[place >>> 6] &&& ((1UL <<< place) - 1UL))

    override _.Load(number: int, state: Span<float>) : unit =
        for i in 0 .. width - 1 do
            state[i] <- values[number * width + i]

    override _.ToArray(_: int) : float array = values
