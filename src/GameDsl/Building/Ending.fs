/// Evaluates what a model says of the end of play: its criterion, and the states that meet its conditions.
module internal RsGame.Dsl.Building.Ending

open System
open System.Collections.Generic
open RsGame
open RsGame.Numerics
open RsGame.Dsl.Diagnostics
open RsGame.Dsl.Lowering
open RsGame.Dsl.Primitives
open RsGame.Dsl.Storage
open RsGame.Dsl.Threading
open RsGame.Dsl.Typed.Checked
open RsGame.Dsl.Interpreting.Faults
open RsGame.Dsl.Interpreting.Evaluation

/// The model's own criterion. A discount of 1 without a horizon asks for the total, as `end` alone does.
let criterionOf (setting: Setting) : Criterion option =
    let model, evaluator = setting.Plan.Model, Evaluator setting

    let value (keyword: string) (requirement: string) (isAllowed: float -> bool) (expr: Expr) : float =
        let number = evaluator.Value(expr).Number + 0.0

        if isAllowed number then
            number
        else
            refuse expr.Span (Fault.BadCriterion(keyword, requirement, number))

    let steps =
        model.Horizon
        |> Option.map (
            value "horizon" "a whole number from 1 to 2147483647" (fun n ->
                Arithmetic.within n 1.0 (float Int32.MaxValue) = 1.0)
        )

    let discount =
        model.Discount
        |> Option.map (value "discount" "from 0 to 1" (fun factor -> factor >= 0.0 && factor <= 1.0))

    match steps, discount with
    | Some count, _ -> Some(Criterion.Horizon(int count, Option.toNullable discount))
    | None, Some factor when factor < 1.0 -> Some(Criterion.Discounted factor)
    | None, None when model.Ends.IsEmpty -> None
    | None, _ -> Some(Criterion.Total())

[<NoComparison; NoEquality>]
type StateSets =
    {
        Ended: bool array option
        ByText: Dictionary<string, bool array>
        /// For the conditions that no state meets.
        Warnings: Diagnostic list
    }

[<Literal>]
let private BlockStates = 65_536

/// Whether a condition holds in each state. Of several mistakes, the earliest state's is raised.
let private testAll (setting: Setting) (states: StateSpace) (threads: int) (expr: Expr) : bool array =
    let workers = Recursion.deepWorkers setting.Limits threads
    let found: bool array = Array.zeroCreate states.Count
    let runner = OrderedBlocks(workers, (states.Count - 1) / BlockStates + 1)

    let testers =
        OrderedBlocks.Buffers(
            workers,
            fun () ->
                let evaluator = Evaluator setting
                evaluator, Conditions.Condition(evaluator, expr, setting.Plan.Model.States.Length)
        )

    let test (buffer: int) (block: int) : unit =
        let (evaluator, condition), first = testers[buffer].Value, block * BlockStates

        for state in first .. first + Math.Min(BlockStates, states.Count - first) - 1 do
            setting.Cancellation.ThrowIfCancellationRequested()
            runner.StopIfFailed()
            CellEvaluation.visit evaluator states state
            found[state] <- condition.Holds()

    runner.Run(test, ignore)
    found

let stateSets (setting: Setting) (states: StateSpace) (threads: int) : StateSets =
    let warnings = List<Diagnostic>()

    let statesWhere (expr: Expr) : bool array =
        let found = testAll setting states threads expr

        if not (Array.contains true found) then
            warnings.Add(neverHolds expr.Span)

        found

    let ended = Option.map statesWhere setting.Plan.End
    let byText = Dictionary<string, bool array>()

    for text, condition in setting.Plan.Model.StateSets do
        byText[text] <- statesWhere condition

    {
        Ended = ended
        ByText = byText
        Warnings = warnings |> List.ofSeq |> List.distinctBy _.Span
    }
