module RsGame.Dsl.Tests.ReachedStatesTests

open System
open System.Collections.Generic
open Expecto
open RsGame.Dsl.Storage

let private actsAsASet (name: string, isGrid: bool, draw: Random -> int -> float list) =
    test $"{name} states are told apart and sorted as by a plain set" {
        let random, reached, plain = Random 3, ReachedStates 2, HashSet<float list>()

        for step in 1..3000 do
            let state = draw random step
            let values = Array.ofList state
            Expect.equal (reached.Contains(ReadOnlySpan values)) (plain.Contains state) "known"
            Expect.equal (reached.Add(ReadOnlySpan values)) (plain.Add state) "new"

        let states, expected = reached.Sorted(), List.sort (List.ofSeq plain)
        Expect.equal (states :? RankedStates) isGrid "on a grid"
        Expect.equal (List.ofArray (states.ToArray 2)) (List.concat expected) "the values"

        for number, state in List.indexed expected do
            let loaded = [| 0.0; 0.0 |]
            states.Load(number, Span loaded)
            Expect.equal (List.ofArray loaded, states.Find(ReadOnlySpan loaded)) (state, number) "a state"
    }

[<Tests>]
let tests =
    let within (random: Random) (size: int) = float (random.Next(-size, size + 1))

    [
        "dense", true, (fun random _ -> [ within random 20; within random 30 ])
        "spreading", true, (fun random step -> [ within random (step / 40); within random 9 + 0.5 ])
        "sparse", false, (fun random _ -> [ within random 20 * 1e9; within random 30 ])
        "fractional", false, (fun random _ -> [ within random 20 / 4.0; within random 30 ])
        "straying", false, (fun random step -> [ within random 20; (if step = 500 then 0.25 else within random 30) ])
    ]
    |> List.map actsAsASet
    |> testList "Reached states"
