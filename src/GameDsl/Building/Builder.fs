module internal RsGame.Dsl.Building.Builder

open System
open System.Collections.Generic
open System.Threading
open RsGame
open RsGame.Construction.Cells
open RsGame.Games
open RsGame.Dsl.Diagnostics
open RsGame.Dsl.Expanding
open RsGame.Dsl.Interpreting
open RsGame.Dsl.Threading
open RsGame.Dsl.Typed.Checked
open RsGame.Dsl.Interpreting.Faults
open RsGame.Dsl.Interpreting.Evaluation

type BuildOptions =
    {
        Limits: Limits
        Threads: int
        Progress: Action<int64> option
        Warnings: bool
        Cancellation: CancellationToken
    }

type BuildResult =
    {
        Game: Game option
        Diagnostics: Diagnostic list
    }

/// Interpreting this many operations takes about as long as compiling.
[<Literal>]
let private UsualCompileThreshold = 200_000L

let settingOf
    (limits: Limits)
    (compileThreshold: int64)
    (cancellation: CancellationToken)
    (model: CheckedModel)
    : Setting =
    {
        Plan = Plan.create model
        Params = Array.zeroCreate model.Params.Length
        Limits = limits
        Work = WorkCounter limits.FormulaWork
        CompileThreshold = compileThreshold
        Cancellation = cancellation
    }

let private paramValue (setting: Setting) (index: int) : obj =
    let model = setting.Plan.Model
    Values.toObject model model.Params[index].Value.Kind setting.Params[index]

let private player (model: CheckedModel) (declared: Player option) (lists: Layouts.ActionLists) : RsGame.Games.Player =
    let name, table =
        match declared with
        | Some own -> withNull own.Name, Labels.table model own.Actions lists.Labels.Count (lists.Labels.ToArray())
        | None -> null, LabelTable.Blank

    RsGame.Games.Player(Name = name, Labels = table, ActionStart = lists.Start, Actions = lists.Actions)

let private assemble (options: BuildOptions) (setting: Setting) : BuildResult =
    let plan, model = setting.Plan, setting.Plan.Model
    let threads = Math.Max(options.Threads, 1)

    let report (states: int64) =
        options.Progress |> Option.iter _.Invoke(states)

    for formula in Plan.formulas plan do
        setting.Work.Count formula |> ignore

    let risk =
        if model.Risk.IsSome then
            Evaluator(setting).Value(model.Risk.Value).Number
        else
            0.0

    let criterion = Ending.criterionOf setting
    let states, start = States.find setting threads report
    let sets = Ending.stateSets setting states threads
    let usage = Interpretation.noUsage plan

    let layout =
        FurtherErrorSearch.guard setting states states.Count (fun () -> Layouts.layOut setting states threads)

    let cells, transitions =
        FurtherErrorSearch.guard setting states states.Count (fun () ->
            Cells.fill setting states layout usage threads report)

    let parameters = List<KeyValuePair<string, obj>>()

    model.Params
    |> Array.iteri (fun i declared -> parameters.Add(KeyValuePair(declared.Name, paramValue setting i)))

    let stored =
        Game(
            Name = model.Name,
            Risk = risk + 0.0,
            Criterion = Option.toObj criterion,
            HasRates = model.HasRates,
            Ended = Option.toObj sets.Ended,
            StateSets = sets.ByText,
            StateLabels = Labels.table model model.States states.Count (states.ToArray threads),
            Minimizer = player model model.Minimizer layout.Minimizer,
            Maximizer = player model model.Maximizer layout.Maximizer,
            Parameters = parameters,
            SpeaksOfReward = model.SpeaksOfReward,
            Start = Option.toNullable start,
            CellStart = layout.CellStart,
            CellCost = cells.Costs,
            CellRow = cells.RowNumbers,
            Transitions = transitions
        )

    let game =
        if cells.Hubs.IsSome then
            StencilStore.Reading stored
        else
            stored

    {
        Game = Some game
        Diagnostics =
            if options.Warnings then
                sets.Warnings @ BuildWarnings.find plan usage game options.Cancellation
            else
                sets.Warnings
    }

let buildWith (compileThreshold: int64) (options: BuildOptions) (model: CheckedModel) : BuildResult =
    let failed (errors: Diagnostic list) =
        {
            Game = None
            Diagnostics = FurtherErrorSearch.distinct errors
        }

    Recursion.onDeepStack options.Limits (fun () ->
        let setting = settingOf options.Limits compileThreshold options.Cancellation model

        try
            match Params.evaluate setting with
            | _, [] ->
                assemble
                    options
                    { setting with
                        Plan = Plan.create (Expansion.expand setting)
                    }
            | _, errors -> failed errors
        with
        | :? BuildException as failure -> failed [ failure.Diagnostic ]
        | FurtherErrorSearch.ErrorsException errors -> failed errors
        | :? OutOfMemoryException ->
            let fault = Fault.TooMuchMemory("the game", None, options.Limits.MemoryBytes)
            failed [ error (snd (SizeLimits.lastFactor setting.Plan)) fault ])

let build (options: BuildOptions) (model: CheckedModel) : BuildResult =
    buildWith UsualCompileThreshold options model

let paramValues (limits: Limits) (model: CheckedModel) : obj option array =
    Recursion.onDeepStack limits (fun () ->
        let setting = settingOf limits Int64.MaxValue CancellationToken.None model
        let hasValue, _ = Params.evaluate setting

        Array.init hasValue.Length (fun index ->
            if hasValue[index] then
                Some(paramValue setting index)
            else
                None))
