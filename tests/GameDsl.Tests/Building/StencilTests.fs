/// A large game on a grid is stored as stencils, and must mean what it would as plain rows.
module RsGame.Dsl.Tests.StencilTests

open Expecto
open RsGame
open RsGame.Dsl.Building
open RsGame.Dsl.Tests.Harness

[<Literal>]
let private Side = 200

/// The rule is put first, and so overrides the usual one where it applies.
let private modelWith (rule: string) =
    let text =
        $"""risk 0.01
state x in 0..{Side - 1}
state y in 0..{Side - 1}
minimizer one
  action a in 0..2
maximizer other
  action b in 0..2
{rule}
next 0.5: x' = min(x + a, {Side - 1}), y' = mod(y + b - 1, {Side}) | 0.25: x' = 7, y' = 3 | else: stay
cost (x + y) / {Side} + (if a == b then 1 else 0)
"""

    checkedModel (Support.check text)

let private build (threads: int) (rule: string) =
    (Builder.build { usualOptions with Threads = threads } (modelWith rule)).Game.Value

/// Three offsets, whose chances and costs change from one state to the next.
[<Literal>]
let private Varied =
    """next when y > 0 and y < 150 and x > 0 ->
    (if mod(y, 3) == 0 then 0.25 else 0.5): y' = y - 1 | 0.125: x' = x - 1 | 0.125: y' = y + b | else: x' = 7, y' = 3
cost when y' > y and mod(y, 4) == 0 -> 1"""

let private plain (game: Game) =
    Game(game, CellRow = game.CellRow, Transitions = game.Transitions)

let private expectUsualRows (game: Game) =
    for cell in 0 .. game.CellCount - 1 do
        let state, a, b = cell / 9, cell / 3 % 3, cell % 3

        let moved =
            Side * min (state / Side + a) (Side - 1) + (state % Side + b - 1 + Side) % Side

        let row = game.RowOf(state, cell)
        let mutable mean = 0.0

        for k in 0 .. row.Length - 1 do
            mean <- mean + row.Probabilities[k] * float row.Targets[k]

        if mean <> 0.5 * float moved + 0.25 * float (7 * Side + 3 + state) then
            failtest $"cell {cell} leads on average to {mean}"

[<Tests>]
let tests =
    testList
        "stencils"
        [
            test "stencils and the plain rows made of them lead where the model says, on any number of threads" {
                let one, three = build 1 "", build 3 ""

                Expect.isLessThan one.StoredRows.RowCount 1000 "the stencils"
                Expect.isTrue (one.StoredCellRow = three.StoredCellRow) "the same stencils"
                List.iter expectUsualRows [ one; three; plain one ]
            }

            test "compiled code, which recalls the last state's stencils, stores what the interpreter does" {
                let compiled = build 2 Varied

                let interpreted =
                    (Builder.buildWith System.Int64.MaxValue usualOptions (modelWith Varied)).Game.Value

                let stored (game: Game) =
                    let rows = game.Stencils.Rows
                    game.CellCost, game.Stencils.OfCell, rows.Targets, rows.Probabilities, rows.ExtraCosts

                Expect.isTrue (stored compiled = stored interpreted) "the same game"
            }

            test "every criterion gives the values that it gives on plain rows" {
                let usual, varied = build 2 "", build 2 Varied

                for game, options in
                    [
                        usual, SolveOptions()
                        usual, SolveOptions(Horizon = 3, Risk = 40.0, AllSteps = true)
                        usual, SolveOptions(Discount = 0.5, Risk = 0.0)
                        varied, SolveOptions(Horizon = 3, AllSteps = true)
                    ] do
                    let found, expected = Solver.Solve(game, options), Solver.Solve(plain game, options)

                    Expect.isTrue found.IsSolved "solved"
                    Expect.isTrue (SolutionVerifier.Verify found) "verified"

                    for state in [ 0; 12_345; game.StateCount - 1 ] do
                        let own, other = found.ValueFrom state, expected.ValueFrom state
                        Expect.isTrue (own.Lower <= other.Upper && other.Lower <= own.Upper) $"the value from {state}"
            }

            test "a long row that the sample has missed makes the rows plain" {
                let game =
                    build 2 "random far ~ uniform(0, 99)\nnext when x == 0 and y == 0 -> x' = far"

                Expect.isNull game.Stencils "the stencils"
                Expect.equal (outcomesOf game 0 |> List.map _.Next) [ for x in 0..99 -> $"x={x}, y=0" ] "the long row"
            }
        ]
