/// Decides whether a game's rows are stored as stencils, by building those of a sample of its states.
module internal RsGame.Dsl.Building.StencilChoice

open System
open RsGame.Construction.Cells
open RsGame.Dsl.Storage
open RsGame.Dsl.Interpreting.Faults
open RsGame.Dsl.Interpreting.Evaluation
open RsGame.Dsl.Interpreting.Interpretation
open RsGame.Dsl.Lowering.Programs
open RsGame.Dsl.Building.CellEvaluation

/// With so many states, and so many cells in each, the rows take most of the memory.
[<Literal>]
let private FewestStates = 40_000

[<Literal>]
let private FewestCellsEach = 9

[<Literal>]
let private SampledStates = 128

/// Multiples of this scatter evenly, whatever the sides of the grid.
[<Literal>]
let private GoldenRatio = 0.6180339887498949

/// Games that end, that have rates or that have one player are solved on their graph, which needs plain rows.
let private mayPay (setting: Setting) (states: int) (cells: int) : bool =
    let model = setting.Plan.Model

    states >= FewestStates
    && cells / states >= FewestCellsEach
    && model.Minimizer.IsSome
    && model.Maximizer.IsSome
    && setting.Plan.End.IsNone
    && not model.HasRates

[<Sealed>]
type private SampleSink(states: StateSpace, sample: StencilSample) =
    inherit CellSink(RowCache false)

    override _.Target(state: ReadOnlySpan<float>) : int = states.Find state

    override this.AddRow(outcomes: Outcomes) : int =
        sample.Add(this.State, outcomes.Targets)
        0

/// The hubs of the stencils, or None for plain rows. An error in the sample is left to be met in its order.
let tryHubs
    (setting: Setting)
    (states: StateSpace)
    (cells: int)
    (program: Lazy<Program option>)
    (actionsIn: int -> ActionList * ActionList)
    : int array option =
    if mayPay setting states.Count cells then
        let sample, evaluator = StencilSample(), Evaluator setting
        let sink = SampleSink(states, sample)
        let cellEvaluator = CellEvaluator(evaluator, program, noUsage setting.Plan, sink)
        let mutable draw = 0

        try
            while draw < SampledStates && sample.HasShortRows do
                draw <- draw + 1
                sink.State <- int (float draw * GoldenRatio % 1.0 * float states.Count)
                let minimizer, maximizer = actionsIn sink.State
                visit evaluator states sink.State
                cellEvaluator.Evaluate(minimizer, maximizer)

            Option.ofObj (sample.FindHubs())
        with :? BuildException ->
            None
    else
        None
