namespace RsGame.Dsl.Prism.Loading

open System
open System.Collections.Generic
open RsGame
open RsGame.Formats
open RsGame.Formats.Files
open RsGame.Dsl.Threading
open RsGame.Dsl.Prism.Syntax.Places
open RsGame.Dsl.Prism.Checking
open RsGame.Dsl.Prism.Checking.Questions
open RsGame.Dsl.Prism.Building.Programs
open RsGame.Dsl.Prism.Answering.Evaluations
open RsGame.Dsl.Prism.Loading.Subjects
open RsGame.Dsl.Prism.Loading.PropertyLists
open RsGame.Dsl.Prism.Loading.Builds
open RsGame.Dsl.Prism.Loading.BuiltProperties
open RsGame.Dsl.Prism.Loading.PlainGames

/// A parsed model, or explicit files, of which games can be built. Threads may share it. Every member throws a
/// DiagnosticException on a mistake.
[<Sealed>]
type internal PrismFile private (file: SubjectFile, limits: Limits) =
    let check (job: PrismJob) (chosen: Chosen) : Build * Question =
        let build = Build(file, limits, job, List.map fst chosen.File.Declarations)
        build.Scope.ThrowErrors()

        match chosen.Property.Body with
        | Ok body -> build, PropertyChecker.check build.Scope build.Subject chosen.File.Properties body
        | Error mistake -> refuse mistake

    /// Makes one state the only initial one.
    let startingAt (state: string) (game: Game) : Game =
        if not (game.FindState state).HasValue then
            let message =
                $"--start names `{state}`, which is not a reachable state of this model"

            refuse (
                Diagnostic.InFile(
                    8101,
                    file.Path,
                    message,
                    $"give each variable once, as in --start \"{game.States[0]}\""
                )
            )

        let moved = game.From state
        let sets = Dictionary<string, bool array>(game.StateSets, StringComparer.Ordinal)
        sets["init"] <- Array.init game.StateCount (fun other -> other = moved.Start.Value)
        Game(moved, StateSets = sets)

    /// The param under which a solution records its property.
    static member PropertyParam: string = "property"

    /// And the start that was asked for with it, if one was.
    static member StartParam: string = "start"

    static member OfModel(path: string, text: string, limits: Limits) : PrismFile =
        PrismFile(ofModel limits (Source(path, text)), limits)

    static member OfExplicitFiles(file: InputFile, reading: ReadOptions) : PrismFile =
        PrismFile(ofExplicitFiles file reading, reading.Limits)

    member _.Limits: Limits = limits
    member _.ConstantNames: IReadOnlyList<string> = Array.ofList file.Constants

    /// Looks for mistakes in the model and its constants, but builds nothing. Constants may be left open.
    member _.Check(job: PrismJob, definitionsOf: Chosen | null) : unit =
        let declarations =
            [
                for chosen in Option.toList (Option.ofObj definitionsOf) do
                    yield! List.map fst chosen.File.Declarations
            ]

        Recursion.onDeepStack limits (fun () -> Build(file, limits, job, declarations).Scope.ThrowErrors())

    /// The same for a property, whose constants may be left open too.
    member _.CheckProperty(job: PrismJob, chosen: Chosen) : PropertyOutline =
        Recursion.onDeepStack limits (fun () ->
            let build, question = check job chosen
            build.Scope.ThrowErrors()
            PropertyOutline question)

    member _.Build(job: PrismJob, question: PlainQuestion) : struct (Game * IReadOnlyList<Diagnostic>) =
        Recursion.onDeepStack limits (fun () ->
            let build = Build(file, limits, job, [])
            struct (PlainGames.build file.Path build question, build.Warnings))

    member _.Build(job: PrismJob, chosen: Chosen) : BuiltProperty =
        Recursion.onDeepStack limits (fun () ->
            let build, question = check job chosen

            let start =
                [
                    for state in Option.toList (Option.ofObj job.Start) -> PrismFile.StartParam, state
                ]

            let text = chosen.StandaloneText(job.Constants |> Seq.map _.Key)
            let parameters = build.Parameters(start @ [ PrismFile.PropertyParam, text ])

            if not start.IsEmpty && not question.StartsAtInitialStates then
                refuse (CheckErrors.misplaced question.Whole.States.Place "--start says which state to report from")

            let gameFor (request: Request) : Game =
                let game = Game(build.Game request, Parameters = parameters)

                job.Start
                |> Option.ofObj
                |> Option.fold (fun game state -> startingAt state game) game

            let evaluation =
                Evaluation(question, build.Subject, build.Settings, gameFor, mayEndEarly = isNull job.Start)

            BuiltProperty(chosen, question, evaluation, build.Warnings, limits))
