module RsGame.Dsl.Tests.EndingTests

open System.Collections.Generic
open Expecto
open RsGame
open RsGame.Dsl
open RsGame.Dsl.Tests.Harness

/// It would leave its domain from x = 3, and divide by zero there.
let private walk =
    "state x in 0..3 minimizer p action a in 1..3 - x next x' = x + a cost 1 / (3 - x) "

let private ended (game: Game) =
    [
        for state in 0 .. game.StateCount - 1 do
            if game.HasEnded state then
                string game.States[state]
    ]

let private mistakeOf (work: unit -> Model) =
    try
        work().Build() |> ignore
        failtest "nothing is wrong"
    with :? ModelException as failure ->
        let first = failure.FirstError
        first.Code, first.Path, first.Line.Value, first.Column.Value

[<Tests>]
let tests =
    testList
        "Endings and turns"
        [
            test "an ended state has no actions, rules or costs, and repeats itself" {
                let game = gameOf (walk + "end when x == 3")
                let idle = Seq.exactlyOne (game.Actions(3, Side.Minimizer))
                Expect.equal (ended game, string idle) ([ "x=3" ], "") "the state and its action"

                Expect.equal
                    (outcomesOf game game.CellStart[3])
                    [
                        {
                            Next = "x=3"
                            Probability = 1.0
                            Log = 0.0
                            Cost = 0.0
                        }
                    ]
                    "its cell"
            }

            test "play ends where any `end` holds, and no state beyond is reached" {
                let game =
                    gameOf
                        "state x in -9..9 start x = 0 end when x == 2 end when 1 / (2 - x) < 0.4
                            next 0.5: x' = x + 1 | else: x' = x - 1"

                Expect.equal (game.StateCount, ended game) (4, [ "x=-1"; "x=2" ]) "the states"
            }

            test "a model states its criterion" {
                let cases: (string * Criterion) list =
                    [
                        "", null
                        "end when false", Criterion.Total()
                        "discount 1", Criterion.Total()
                        "end when false discount 0.5", Criterion.Discounted 0.5
                        "horizon 2 * 3", Criterion.Horizon 6
                        "discount 0.5 horizon 3", Criterion.Horizon(3, 0.5)
                    ]

                for declarations, expected in cases do
                    Expect.equal (gameOf $"cost 1 {declarations}").Criterion expected declarations

                for declaration in [ "horizon 0"; "horizon 3e9"; "discount -0.1" ] do
                    Expect.equal (fst (faultOf $"cost 1 {declaration}")) 3023 declaration
            }

            test "a condition from outside ends play as `end when` does" {
                let game = Model.Parse(walk).Until("x == 3").Build()
                Expect.equal (Support.fingerprint game) (Support.built (walk + "end when x == 3")) "the game"

                Expect.equal
                    (game.Criterion, ended (game.Until [ "x == 3" ]))
                    (Criterion.Total(), [ "x=3" ])
                    "by its text"
            }

            test "a set of states may use params and lets, and changes nothing else" {
                let model =
                    Model.Parse "param n = 1 state x[k in 0..1] in 0..1 let all(a) = a[0] + a[1] next stay"

                let game = model.WithStateSet("all(x) >= n").With("n", 2.0).Build()
                Expect.equal game.StateSets["all(x) >= n"] [| false; false; false; true |] "the set"
                Expect.equal (game.Criterion, ended game) (null, []) "the rest"
            }

            test "a mistake points into the condition or the model, whichever it lies in" {
                let model = Model.Parse "state x in 0..3\nlet f(a) = 1 / a\nnext stay"

                let inSecond text =
                    mistakeOf (fun () -> model.Until("x == 3").Until text)

                Expect.equal (inSecond "x > 1 and y") (2001, "<condition>", 1, 11) "a name"
                Expect.equal (inSecond "x = 1") (1106, "<condition>", 1, 3) "syntax"
                Expect.equal (inSecond "") (1001, "<condition>", 1, 1) "nothing"
                Expect.equal (inSecond "x > 1 cost 1") (1001, "<condition>", 1, 7) "a declaration"
                Expect.equal (inSecond "x") (2201, "<condition>", 1, 1) "a kind"
                Expect.equal (inSecond "x' == 1") (2102, "<condition>", 1, 1) "a next value"
                Expect.equal (inSecond "f(x) > 1") (3001, "<text>", 2, 12) "in a let"
            }

            test "another start leaves out no state, and may lie beyond the model's own" {
                let model =
                    Model.Parse "state x in 0..9 start x = 5 next x' = if x == 1 then 2 else min(x, 4)"

                let from state =
                    let game = model.From(state).Build()
                    [ for label in game.States -> label["x"] :?> float ], string game.States[game.Start.Value]

                Expect.equal (from "4") ([ 4.0; 5.0 ], "x=4") "within reach"
                Expect.equal (from "x=1") ([ 1.0; 2.0; 4.0; 5.0 ], "x=1") "out of reach"

                for wrong in [ "x=10"; "y=1"; "1.5"; "" ] do
                    Expect.throwsT<KeyNotFoundException> (fun () -> from wrong |> ignore) wrong
            }

            test "among many states the same ones end, and the earliest mistake is reported, on any number of threads" {
                let model = "state x in 0..69999 next stay cost 1 end when "
                let game = gameOf (model + "mod(x, 65535) < 2 or x == 69999")
                Expect.equal (ended game) [ "x=0"; "x=1"; "x=65535"; "x=65536"; "x=69999" ] "the ended states"

                let mistake =
                    (buildText (model + "1 / ((x - 65000) * (x - 65540)) > 0")).Diagnostics.Head

                Expect.contains mistake.Notes "in the state x = 65000" "the witness"
            }

            test "a player moves only in its turn, where alone its domain is evaluated" {
                let game =
                    gameOf "state n in 0..2 minimizer p when n > 0 action a in 1..2 / n next stay cost when n > 0 -> a"

                Expect.equal
                    [
                        for state in 0..2 -> [ for action in game.Actions(state, Side.Minimizer) -> string action ]
                    ]
                    [ [ "" ]; [ "a=1"; "a=2" ]; [ "a=1" ] ]
                    "the actions"
            }

            test "any use of an action outside its turn is an error" {
                let model =
                    "state n in 0..1 minimizer p when n > 0 action a[k in 0..1] in 0..1 let f(v) = 1 next stay "

                for formula in [ "0 * a[0]"; "a[n]"; "len(a)"; "f(a[1])"; "if a[0] == 0 then 1 else 1" ] do
                    Expect.equal (fst (faultOf $"{model} cost {formula}")) 3015 formula
            }
        ]
