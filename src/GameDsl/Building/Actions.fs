/// Finds each player's admissible actions, state by state.
module internal RsGame.Dsl.Building.Actions

open System
open System.Collections.Generic
open RsGame
open RsGame.Games
open RsGame.Dsl.Lowering
open RsGame.Dsl.Storage
open RsGame.Dsl.Typed
open RsGame.Dsl.Typed.Checked
open RsGame.Dsl.Interpreting.Faults
open RsGame.Dsl.Interpreting.Plan
open RsGame.Dsl.Interpreting.Evaluation
open RsGame.Dsl.Building.Enumeration

[<NoComparison; NoEquality>]
type private ActionSet =
    {
        Count: int
        /// Empty until they are asked for.
        mutable Actions: int array
    }

[<Literal>]
let private MostSetsKept = 100_000

[<Literal>]
let private MostActionsKept = 4_000_000L

/// The number of the set of a player who does not move.
[<Literal>]
let private Idle = -1

/// One thread's view of one player. The evaluator's slots must hold the state, and nothing else.
/// States that agree on a key share one numbered set of actions. The key is at first the variables that the player's
/// declarations read, and once compiling pays, the parts that they need: `min(3, n)` has far fewer values than `n`.
/// Only listing adds to the labels, so views that share them may count at once.
[<Sealed>]
type AdmissibleActions(evaluator: Evaluator, side: Side, labels: TupleTable) =
    let plan, limits = evaluator.Setting.Plan, evaluator.Setting.Limits
    let group = actionsOf plan side
    let enumerator = Enumerator(evaluator, group)

    let formulas = group.Variables |> List.ofArray |> List.collect Inspection.ofVariable

    let relevant =
        slotsRead plan formulas
        |> Seq.filter (fun slot -> slot < plan.Model.States.Length)
        |> Seq.sort
        |> ResizeArray

    let ends, turn =
        if group.Variables.Length = 0 then
            None, None
        else
            Conditions.onState evaluator plan.End, Conditions.onState evaluator group.Turn

    let isIdle () : bool =
        (ends.IsSome && ends.Value.Holds()) || (turn.IsSome && not (turn.Value.Holds()))

    /// The one action of a player who does not move, which has no value for any variable.
    let idle =
        lazy [| labels.Add(ReadOnlySpan(Array.create group.Variables.Length Double.NaN)) |]

    let mutable key: float array = Array.zeroCreate relevant.Count
    let mutable keys = TupleTable relevant.Count
    let mutable parts: Conditions.StateParts option = None
    let mutable mayCompile = relevant.Count > 0

    /// The sets from the number `forgotten` on.
    let sets = List<ActionSet>()

    let mutable forgotten = 0
    let mutable actionsKept = 0L

    let forget () : unit =
        forgotten <- forgotten + sets.Count
        keys.Clear()
        sets.Clear()
        actionsKept <- 0L

    let keyBy (chosen: Conditions.StateParts option) : unit =
        forget ()
        parts <- chosen
        key <- Array.zeroCreate (if chosen.IsSome then chosen.Value.Count else relevant.Count)
        keys <- TupleTable key.Length

    let fillKey () : unit =
        if parts.IsSome && not (parts.Value.TryEvaluate(evaluator.Slots, key)) then
            keyBy None

        if parts.IsNone then
            for i in 0 .. key.Length - 1 do
                key[i] <- evaluator.Slots[relevant[i]]

    let count () : int =
        let player =
            if side = Side.Minimizer then
                plan.Model.Minimizer.Value
            else
                plan.Model.Maximizer.Value

        let limit = Math.Min(limits.Actions, int64 Array.MaxLength)
        let counted = enumerator.Count limit

        if counted.Count = 0.0 then
            evaluator.Fail(counted.Culprit.Span, Fault.NoAction(player.Name, counted.CulpritName))
        elif counted.Count > float limit then
            evaluator.Fail(
                counted.Culprit.Span,
                Fault.TooManyActions(player.Name, counted.CulpritName, counted.Size, limit)
            )
        else
            int counted.Count

    let rec current () : int =
        fillKey ()

        match
            (if key.Length = 0 then
                 sets.Count - 1
             else
                 keys.Find(ReadOnlySpan key))
        with
        | -1 when mayCompile && evaluator.ShouldCompile ->
            mayCompile <- false
            keyBy (Conditions.tryStateParts evaluator.Setting formulas)
            current ()
        | -1 ->
            let found =
                {
                    Count = (if group.Variables.Length = 0 then 1 else count ())
                    Actions = Array.Empty()
                }

            if sets.Count = MostSetsKept || actionsKept > MostActionsKept then
                forget ()

            sets.Add found
            forgotten + keys.Add(ReadOnlySpan key)
        | known -> forgotten + known

    let listed (found: ActionSet) : int array =
        if found.Actions.Length = 0 then
            let actions = List<int> found.Count
            enumerator.List(labels, actions.Add)
            found.Actions <- actions.ToArray()
            actionsKept <- actionsKept + int64 found.Count

        found.Actions

    new(evaluator: Evaluator, side: Side) =
        AdmissibleActions(evaluator, side, TupleTable (actionsOf evaluator.Setting.Plan side).Variables.Length)

    /// The distinct actions that have been listed so far.
    member _.Labels: TupleTable = labels

    member _.IsSameEverywhere: bool = relevant.Count = 0 && ends.IsNone && turn.IsNone

    /// The number of the state's set of actions.
    member _.Find() : int = if isIdle () then Idle else current ()

    /// The size of the set that was last found.
    member _.CountOf(set: int) : int =
        if set = Idle then 1 else sets[set - forgotten].Count

    /// The set that was last found, as positions in `Labels`.
    member _.ActionsOf(set: int) : int array =
        if set = Idle then
            idle.Value
        else
            listed sets[set - forgotten]

    /// Any set that was found, whatever the slots hold now. Empty if it is not yet listed, or no longer kept.
    member _.Recall(set: int) : int array =
        if set = Idle then idle.Value
        elif set >= forgotten then sets[set - forgotten].Actions
        else Array.Empty()
