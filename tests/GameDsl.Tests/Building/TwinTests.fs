/// Compiled code, on any number of threads, must give exactly what the interpreter gives.
module RsGame.Dsl.Tests.TwinTests

open System
open System.Collections.Generic
open Expecto
open RsGame
open RsGame.Dsl.Building
open RsGame.Dsl.Interpreting
open RsGame.Dsl.Lowering
open RsGame.Dsl.Storage
open RsGame.Dsl.Tests.Harness

let private example name (settings: (string * string) list) =
    let text = Support.examples |> List.find (fst >> (=) name) |> snd
    (Support.check text).With(settings |> List.map KeyValuePair)

let private rowsOf text = (gameOf text).Transitions.RowCount

/// How many rows compiled code builds for the cells of one state, whose actions a and b are in 0..9.
let private rowsBuilt (rules: string) =
    let text =
        $"state x in 0..99 minimizer m action a in 0..9 maximizer n action b in 0..9
          random d ~ uniform(0, 3) {rules}"

    let setting =
        Builder.settingOf usualOptions.Limits 0L usualOptions.Cancellation (checkedModel (Support.check text))

    let evaluator = Evaluation.Evaluator setting
    let built = ref 0

    let sink =
        { new CellSink() with
            override _.AddRow _ =
                Threading.Interlocked.Increment &built.contents
        }

    let options side =
        CellEvaluation.listOf (Actions.AdmissibleActions(evaluator, side))

    evaluator.Slots[0] <- 50.0

    CellEvaluation
        .CellEvaluator(evaluator, lazy (Programs.tryCompile setting None), Interpretation.noUsage setting.Plan, sink)
        .Evaluate(options Side.Minimizer, options Side.Maximizer)

    built.Value

[<Tests>]
let tests =
    testList
        "Building twins"
        [
            for name, text in Support.examples do
                test $"{name} builds alike in every way, and has only the warnings that it deserves" {
                    let result = buildText text
                    Expect.isSome result.Game "the game"

                    Expect.equal
                        (result.Diagnostics |> List.map _.Code)
                        (if name = "flat.rsg" then [ 4003; 4003 ] else [])
                        "warnings"
                }

            test "random models build alike in every way, or fail alike" {
                let built =
                    [ 1..randomModels ]
                    |> List.filter (fun seed -> (buildText (RandomModels.generate seed)).Game.IsSome)

                Expect.isGreaterThan built.Length (randomModels / 2) "sound models"
                Expect.isLessThan built.Length randomModels "unsound models"
            }

            test "a larger smart grid builds alike, with a row for each value of level + buy - use" {
                let file = example "smart_grid.rsg" [ "Ns", "12"; "Nc", "5"; "Np", "4" ]
                Expect.equal (buildFile usualOptions file).Game.Value.Transitions.RowCount 17 "rows for 0..12 + 4"
            }

            test "rows that differ only in their targets share a law" {
                let game =
                    gameOf "state x in 0..99 next 0.25: x' = mod(x + 1, 100) | else: stay cost x"

                Expect.equal
                    (game.Transitions.RowCount, game.Transitions.Probabilities)
                    (100, [| 0.25; 0.75 |])
                    "rows and laws"
            }

            test "a cost's terms that are known before the draw do not multiply the rows" {
                let rows =
                    rowsOf "minimizer m action a in 0..9 random d ~ bernoulli(0.5) cost a / 2 + 3 * d - 1"

                Expect.equal rows 1 "rows"
            }

            test "a row is built once for each value of what decides it" {
                Expect.equal (rowsBuilt "next x' = x + d + a - b") 19 "a draw amid a sum"

                Expect.equal
                    (rowsBuilt "next when x == 0 -> x' = a * d next x' = x + a - b + d")
                    19
                    "a rule for other cells"

                Expect.equal (rowsBuilt "next x' = [a, b][mod(d, 2)]") 100 "an array of actions"
            }

            test "a wide search from a start finds the same states on any number of threads" {
                let game =
                    gameOf
                        "state n in 0..1e9 start n = 1 random bit ~ bernoulli(0.5)
                       next n' = if n < 2048 then 2 * n + bit else 1 cost n"

                Expect.equal
                    [ for state in game.States -> state["n"] ]
                    [ for n in 1..4095 -> box (float n) ]
                    "the states"
            }

            test "states that agree on what the actions need of them share one set" {
                let declarations =
                    "state n in 0..299 minimizer m action a in 0..min(3, n) where a != mod(n, 2) + 1"

                let setting =
                    checkedModel (Support.check $"{declarations} next stay cost a")
                    |> Builder.settingOf usualOptions.Limits 0L usualOptions.Cancellation

                let evaluator = Evaluation.Evaluator setting
                let admissible = Actions.AdmissibleActions(evaluator, Side.Minimizer)

                let sets =
                    [
                        for n in 0..299 do
                            evaluator.Slots[0] <- float n
                            admissible.Find()
                    ]

                Expect.equal (List.distinct sets).Length 5 "those of 0, 1, 2, and of odd and even numbers"

                Expect.equal
                    (gameOf $"{declarations} next stay cost a").CellCost
                    [|
                        for n in 0..299 do
                            yield! [ 0 .. min 3 n ] |> List.filter ((<>) (n % 2 + 1)) |> List.map float
                    |]
                    "the actions"
            }

            test "among many states, actions are listed and their labels numbered alike on any number of threads" {
                let game =
                    gameOf
                        "state n in 0..39999 minimizer m when mod(n, 3) > 0 action a in 0..3 where a >= 3 - n / 12000
                         maximizer w action b in 0..1 next stay cost b"

                let expected n =
                    if n % 3 = 0 then
                        [ "" ]
                    else
                        [ for a in 3 - n / 12000 .. 3 -> $"a={a}" ]

                for n in 0..39999 do
                    Expect.equal
                        [ for action in game.Actions(n, Side.Minimizer) -> string action ]
                        (expected n)
                        $"in {n}"

                Expect.equal
                    [ for label in game.Minimizer.Labels -> string label ]
                    [ ""; "a=3"; "a=2"; "a=1"; "a=0" ]
                    "the labels"
            }

            test "of many states without an action, the earliest is reported on any number of threads" {
                let text =
                    "state n in 0..39999 minimizer m action a in 0..1 where n < 16000 next stay cost a"

                Expect.contains (buildText text).Diagnostics.Head.Notes "in the state n = 16000" "the witness"
            }

            test "the limit on cells counts those of all blocks of states" {
                let model =
                    Support.check "state n in 0..39999 minimizer m action a in 0..mod(n, 2) next stay cost a"

                let build cells =
                    buildFile
                        { usualOptions with
                            Limits = Limits(Cells = cells)
                        }
                        model

                Expect.isSome (build 60_000L).Game "at the limit"
                Expect.stringContains (build 59_999L).Diagnostics.Head.Message "to 60,000 cells" "just past it"
                Expect.stringContains (build 40_000L).Diagnostics.Head.Message "at least 40,002 cells" "well past it"
            }

            test "actions are found though a part of their condition fails where it is not needed" {
                let game =
                    gameOf
                        "state n in 0..5 minimizer m action a in 0..1
                         where a == 0 or a > 9 - n and 1 / (n - 3) > a next stay"

                Expect.equal game.CellCost.Length 6 "one action in each state"
            }

            test "of errors in many states, the earliest state's is reported on any number of threads" {
                let error =
                    (buildText "state x in 0..2999 next stay cost 1 / mod(x + 1, 700)").Diagnostics
                    |> List.exactlyOne

                Expect.equal (List.ofSeq error.Notes) [ "in the state x = 699" ] "the witness"
            }

            test "a formula too large to compile is interpreted" {
                let terms = [ for k in 1..150 -> $"f(x + {k})" ] |> String.concat " + "
                let body = [ for k in 1..150 -> $"{k} * y" ] |> String.concat " + "
                let game = gameOf $"state x in 0..1 let f(y) = {body} next stay cost {terms}"
                Expect.equal game.CellCost [| 11325.0 * 11325.0; 11325.0 * 11475.0 |] "the costs"
            }
        ]
