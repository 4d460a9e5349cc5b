/// Picks the properties to answer, from a file or from a text.
module internal RsGame.Dsl.Prism.Loading.PropertyLists

open System
open System.Collections.Generic
open RsGame
open RsGame.Formats
open RsGame.Dsl.Diagnostics.Wording
open RsGame.Dsl.Prism.Syntax
open RsGame.Dsl.Prism.Syntax.Places
open RsGame.Dsl.Prism.Syntax.Tree

/// A stretch of text on one line, without its comments.
let private oneLine (place: Place) : string =
    place.Text.Split([| '\r'; '\n' |], StringSplitOptions.RemoveEmptyEntries)
    |> Array.map (fun line -> line.Split("//").[0].Trim())
    |> Array.filter (fun line -> line.Length > 0)
    |> String.concat " "

/// One property, with the constants, labels and other properties that it may use.
[<Sealed>]
type Chosen(file: PropertyFile, property: Property, number: int option) =
    member _.File: PropertyFile = file
    member _.Property: Property = property
    member _.Name: string | null = property.Name |> Option.map _.Text |> Option.toObj

    /// Its place in its file, from 1.
    member _.Number: Nullable<int> = Option.toNullable number

    member _.Text: string = oneLine property.Place

    member _.ConstantNames: IReadOnlyList<string> =
        Array.ofList (Subjects.constantsOf (List.map fst file.Declarations))

    member _.OpenConstantNames: IReadOnlyList<string> =
        [|
            for declaration, _ in file.Declarations do
                match declaration with
                | Declaration.Constant { Name = name; Value = None } -> name.Text
                | _ -> ()
        |]

    /// A text that asks the same without the file: the property, after the definitions that it needs. Those
    /// of the constants that were set are kept too, since a solution records their values.
    member this.StandaloneText(setConstants: string seq) : string =
        let definitions =
            [
                for declaration, place in file.Declarations do
                    match declaration with
                    | Declaration.Constant { Name = name }
                    | Declaration.Formula { Name = name } -> name.Text, oneLine place
                    | Declaration.Label { Name = name } -> $"\"{name.Text}\"", oneLine place
                    | _ -> ()
                for other in file.Properties do
                    match other.Name with
                    | Some name when not (obj.ReferenceEquals(other, property)) ->
                        $"\"{name.Text}\"", $"\"{name.Text}\": {oneLine other.Place};"
                    | _ -> ()
            ]

        let needed = HashSet<string>(StringComparer.Ordinal)

        let rec visit (text: string) : unit =
            for token in Tokens.all text do
                if needed.Add token then
                    definitions
                    |> List.iter (fun (name, definition) ->
                        if name = token then
                            visit definition)

        visit this.Text
        Seq.iter visit setConstants

        String.concat
            " "
            ((definitions |> List.filter (fst >> needed.Contains) |> List.map snd)
             @ [ this.Text ])

let private noFile: PropertyFile = { Declarations = []; Properties = [] }

let private whichProperty (path: string) (message: string) (advice: string) : 'T =
    refuse (Diagnostic.InFile(9302, path, message, advice))

/// The last property of a text. Constants, labels and named properties may come before it.
let private ofText (limits: Limits) (file: PropertyFile) (text: string) : Chosen =
    let path = "<property>"
    let own = Parser.parseProperties limits (Source(path, text))

    match List.rev own.Properties with
    | [] -> whichProperty path "this text holds no property" "write one such as `Pmax=? [ F x=3 ]`"
    | last :: earlier ->
        for property in earlier do
            match property.Body with
            | Error mistake -> refuse mistake
            | Ok _ when property.Name.IsNone ->
                whichProperty
                    path
                    "this text holds several properties"
                    "give one at a time, or put them in a file for `--properties`"
            | Ok _ -> ()

        let both =
            {
                Declarations = file.Declarations @ own.Declarations
                Properties = file.Properties @ own.Properties
            }

        Chosen(both, last, None)

/// A property file. Threads may share it.
[<Sealed>]
type PropertyList(path: string, text: string, limits: Limits) =
    let file = Parser.parseProperties limits (Source(path, text))

    let all =
        file.Properties
        |> List.mapi (fun i property -> Chosen(file, property, Some(i + 1)))
        |> Array.ofList

    do
        if all.Length = 0 then
            whichProperty path "this file holds no property" "write one such as `Pmax=? [ F x=3 ]`"

    static member Parse(text: string, limits: Limits) : Chosen = ofText limits noFile text

    member _.All: IReadOnlyList<Chosen> = all

    /// By name or by number. Any other text is a property that may use the file's definitions.
    member _.Choose(wanted: string) : Chosen =
        let word = wanted.Trim().Trim '"'

        let known =
            [
                for chosen in all do
                    yield! Option.toList (Option.ofObj chosen.Name)
            ]

        match all |> Array.filter (fun chosen -> chosen.Name = word), Int32.TryParse word with
        | [| only |], _ -> only
        | [||], (true, number) when number >= 1 && number <= all.Length -> all[number - 1]
        | [||], _ when not (word |> Seq.forall (fun letter -> Char.IsLetterOrDigit letter || letter = '_')) ->
            ofText limits file wanted
        | [||], _ ->
            let numbers =
                if all.Length = 1 then
                    "the number 1"
                else
                    $"a number from 1 to {all.Length}"

            let named =
                if known.IsEmpty then
                    ""
                else
                    $""", or the name {names "or" known}"""

            whichProperty path $"this file has no property {quote word}" $"give {numbers}{named}"
        | _ -> whichProperty path $"this file has several properties named {quote word}" "give its number"
