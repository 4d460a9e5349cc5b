module internal RsGame.Dsl.Prism.Answering.Evaluations

open System
open System.Collections.Generic
open RsGame
open RsGame.Games
open RsGame.Dsl.Diagnostics.Wording
open RsGame.Dsl.Prism.Syntax.Places
open RsGame.Dsl.Prism.Checking
open RsGame.Dsl.Prism.Checking.Exprs
open RsGame.Dsl.Prism.Checking.Checked
open RsGame.Dsl.Prism.Checking.Questions
open RsGame.Dsl.Prism.Building
open RsGame.Dsl.Prism.Building.Programs

[<NoComparison; NoEquality>]
type Answer =
    {
        Value: Bounds
        Range: (Bounds * Bounds) option
        DecidingState: int option
        Unfinished: string option
    }

/// A nested operator's threshold must be decided in every state, so it is solved more closely than is usual.
[<Literal>]
let private NestedEpsilon = 1e-9

[<Sealed>]
type Evaluation(question: Question, subject: Subject, settings: Settings, build: Request -> Game, mayEndEarly: bool) =
    let variableCount = question.VariableCount
    let known = Dictionary<int, int -> Bounds>()
    let solutions = Dictionary<Query, Solution>(HashIdentity.Reference)
    let games = Dictionary<Query, Game>(HashIdentity.Reference)
    let mutable outerOptions = SolveOptions()
    let mutable principalValues: (int -> Bounds) option = None

    let firstRequest: Request =
        let request, ending =
            match question.Principal with
            | Some query -> QueryGames.requestOf query, QueryGames.endOf query
            | None -> plainRequest subject.Type subject.Players, Some(truth question.Place true)

        let endsEarly = mayEndEarly && question.IsOfInitialStates

        { request with
            End =
                ending
                |> Option.filter (fun condition -> endsEarly && condition.LastSlot < variableCount)
        }

    let first: Game = build firstRequest
    let variables: float array = Array.zeroCreate variableCount

    let rec boundsIn (state: int) (expr: Expr) : Bounds =
        // Working out a subformula may visit other states.
        let subformula (slot: int) =
            let bounds = subformulaIn slot state
            first.StateLabels.Values(state).CopyTo(variables.AsSpan())
            bounds

        first.StateLabels.Values(state).CopyTo(variables.AsSpan())
        Intervals.boundsOf variables subformula expr

    and undecidedPart (state: int) (condition: Expr) : Expr =
        operandsOf condition.Node
        |> Array.tryFind (fun part -> part.Type.IsBool && not (Intervals.isExact (boundsIn state part)))
        |> Option.fold (fun _ part -> undecidedPart state part) condition

    and statesWhere (condition: Expr) : bool array =
        match question.SubformulaOf condition with
        | Some(Subformula.Label name) -> first.StateSets[name]
        | _ when condition.LastSlot < variableCount -> StateSets.satisfying settings first.StateLabels condition
        | _ ->
            Array.init first.StateCount (fun state ->
                match boundsIn state condition with
                | truth when Intervals.isExact truth -> truth.Lower = 1.0
                | _ ->
                    errorAt
                        9304
                        (undecidedPart state condition).Place
                        "this condition is undecided: a value in it lies too near its threshold"
                    |> note $"in the state {first.States[state]}"
                    |> hint "move the threshold a little, to the side that you mean"
                    |> refuse)

    and selectedBy (filter: Filter) : int array =
        let selected, states = statesWhere filter.States, List<int>()

        for state in 0 .. selected.Length - 1 do
            if selected[state] then
                states.Add state

        states.ToArray()

    and gameOf (query: Query) : Game =
        let request = QueryGames.requestOf query

        let isFirst =
            request.Maximizers = firstRequest.Maximizers
            && request.Rewards = firstRequest.Rewards

        QueryGames.finish settings.Limits statesWhere query (if isFirst then first else build request)

    and solutionOf (query: Query) (game: Game) : Solution =
        if not (solutions.ContainsKey query) then
            let options =
                if query.IsNested then
                    SolveOptions(Epsilon = NestedEpsilon, Threads = settings.Threads)
                elif query.IsReward then
                    outerOptions
                else
                    outerOptions.WithoutRisk()

            solutions[query] <- Solver.Solve(game, options, null, settings.Cancellation)

            if query.IsNested then
                settings.Cancellation.ThrowIfCancellationRequested()

        solutions[query]

    /// A comparison with 0 or 1 needs numbers only where the graph leaves it open.
    and valuesOf (query: Query) : int -> Bounds =
        let game =
            if games.ContainsKey query then
                games[query]
            else
                gameOf query

        let numbers (state: int) : Bounds =
            match principalValues with
            | Some given when not query.IsNested -> given state
            | _ -> (solutionOf query game).ValueFrom state

        match game.Criterion with
        | :? Criterion.Reach as reach when query.IsQualitative ->
            let certainty = lazy (Certainty.find game reach settings.Cancellation)
            let onGraph (state: int) : Bounds = certainty.Value state
            let coarsely = numbers >> Certainty.coarsened

            // Where the numbers are there already, they have mostly settled it.
            let first, second =
                if principalValues.IsSome && not query.IsNested then
                    coarsely, onGraph
                else
                    certainty.Value, coarsely

            fun state ->
                match first state with
                | sure when Intervals.isExact sure -> sure
                | partly -> Intervals.common partly (second state)
        | _ -> numbers

    and subformulaIn (slot: int) (state: int) : Bounds =
        if not (known.ContainsKey slot) then
            known[slot] <-
                match question.Subformulas[slot - variableCount] with
                | Subformula.Label name ->
                    let members = first.StateSets[name]
                    fun state -> Intervals.exactly (if members[state] then 1.0 else 0.0)
                | Subformula.Query query -> valuesOf query
                | Subformula.Filter filter ->
                    let summary =
                        Filters.summarise filter (selectedBy filter) (fun state -> boundsIn state filter.Operand)

                    fun _ -> summary

        known[slot] state

    let game: Game =
        match question.Principal, question.Whole.Summary with
        | Some query, Summary.State ->
            Game(gameOf query, Start = Option.toNullable (Array.tryExactlyOne (selectedBy question.Whole)))
        | Some query, _ -> gameOf query
        | None, _ -> first

    do question.Principal |> Option.iter (fun query -> games[query] <- game)

    member _.Game: Game = game

    member _.Conclude(values: (int -> Bounds) option, options: SolveOptions) : Answer =
        let whole = question.Whole
        let states = selectedBy whole
        let valueIn (state: int) = boundsIn state whole.Operand

        let summarise (summary: Summary) =
            Filters.summarise { whole with Summary = summary } states valueIn

        // A sweep concludes once for each risk.
        known.Clear()
        outerOptions <- options
        principalValues <- values

        for query in question.Queries |> Array.filter (_.IsNested >> not) do
            solutions.Remove query |> ignore

        let value = summarise whole.Summary

        {
            Value = value
            Range =
                if
                    whole.Summary.IsRange
                    && states.Length > 1
                    && not (question.SubformulaOf whole.Operand |> Option.exists _.IsFilter)
                then
                    Some(summarise Summary.Min, summarise Summary.Max)
                else
                    None
            DecidingState = Filters.deciding whole states valueIn
            Unfinished =
                solutions
                |> Seq.tryFind (fun solved -> not (solved.Key.IsNested || solved.Value.IsSolved))
                |> Option.bind (fun solved -> Option.ofObj solved.Value.Reason)
        }
