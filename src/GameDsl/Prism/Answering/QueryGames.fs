module internal RsGame.Dsl.Prism.Answering.QueryGames

open System
open System.Collections.Generic
open RsGame
open RsGame.Games
open RsGame.Dsl.Diagnostics.Wording
open RsGame.Dsl.Prism.Syntax.Places
open RsGame.Dsl.Prism.Checking.Exprs
open RsGame.Dsl.Prism.Checking.Questions
open RsGame.Dsl.Prism.Building.Programs

let private rewardOf (objective: Objective) : Reward option =
    match objective with
    | Objective.Probability _ -> None
    | Objective.Total(reward, _, _)
    | Objective.Cumulative(reward, _)
    | Objective.LongRun reward -> Some reward

let endOf (query: Query) : Expr option =
    match query.Objective with
    | Objective.Probability until when until.To = Some 0 -> Some(truth query.Place true)
    | Objective.Probability until when until.From = 0 -> Some(either query.Place until.Target (opposite until.Hold))
    | Objective.Total(_, target, _) -> Some target
    | Objective.Probability _
    | Objective.Cumulative _
    | Objective.LongRun _ -> None

let requestOf (query: Query) : Request =
    {
        Maximizers = query.Maximizers
        Rewards =
            match rewardOf query.Objective with
            | Some(Reward.Structure structure) -> Some structure
            | Some(Reward.Indicator _)
            | None -> None
        End = None
    }

let criterionOf (query: Query) : Criterion =
    match query.Objective with
    | Objective.Probability until ->
        let steps = until.To |> Option.filter (fun last -> last > 0) |> Option.toNullable
        Criterion.Reach([| until.TargetText |], steps, Avoid = until.IsNegated)
    | Objective.Total(_, _, endlessIsInfinite) -> Criterion.Total(EndlessIsInfinite = endlessIsInfinite)
    | Objective.Cumulative(_, steps) -> Criterion.Horizon(steps, Nullable())
    | Objective.LongRun _ -> Criterion.Average(ByState = true)

let private paying (paid: bool array) (game: Game) : Game =
    let costs: float array = Array.zeroCreate game.CellCount

    for state in 0 .. game.StateCount - 1 do
        if paid[state] && not (game.HasEnded state) then
            costs.AsSpan(game.CellStart[state], game.CellStart[state + 1] - game.CellStart[state]).Fill 1.0

    Game(game, CellCost = costs)

/// Before step `From` a state ends play only by breaking `Hold`, and is no target.
let private countingSteps
    (limits: Limits)
    (place: Place)
    (statesWhere: Expr -> bool array)
    (until: Until)
    (game: Game)
    : Game * bool array =
    let product, count =
        StepCounter.product limits place until.From game, game.StateCount

    let holds, targets = statesWhere until.Hold, statesWhere until.Target

    let reached =
        Array.init product.StateCount (fun state -> state / count = until.From && targets[state % count])

    EndedStates.Add(
        product,
        reached
        |> Array.mapi (fun state isTarget -> isTarget || not holds[state % count])
    ),
    reached

/// The solver counts endless play as infinite only if no reward is negative. Where play must end, none is left.
let private totalUntilTarget (place: Place) (game: Game) : Criterion =
    match Option.ofNullable (OutcomeCosts(game).FirstNegativeState()) with
    | None -> Criterion.Total(EndlessIsInfinite = true)
    | Some _ when Certainty.mustEnd game -> Criterion.Total()
    | Some state ->
        errorAt 9305 place "a reward is negative and play may miss the target, so this total has no clear value"
        |> note $"it is negative in the state {game.States[state]}"
        |> hint "`Fc` counts what was gathered if the target is never reached"
        |> refuse

let finish (limits: Limits) (statesWhere: Expr -> bool array) (query: Query) (built: Game) : Game =
    let ended =
        match endOf query with
        | Some condition when isNull built.Ended -> EndedStates.Add(built, statesWhere condition)
        | _ -> built

    let game =
        match rewardOf query.Objective with
        | Some(Reward.Indicator condition) -> paying (statesWhere condition) ended
        | _ -> ended

    match query.Objective with
    | Objective.Probability until ->
        let game, targets =
            if until.From > 0 then
                countingSteps limits query.Place statesWhere until game
            else
                game, statesWhere until.Target

        let sets = Dictionary<string, bool array>(game.StateSets, StringComparer.Ordinal)
        sets[until.TargetText] <- targets
        Game(game, StateSets = sets, Criterion = criterionOf query)
    | Objective.Total(_, _, true) -> Game(game, Criterion = totalUntilTarget query.Place game)
    | Objective.Total _
    | Objective.Cumulative _
    | Objective.LongRun _ -> Game(game, Criterion = criterionOf query)
