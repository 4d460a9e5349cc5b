/// Compiles all that a cell needs: its cost, the arguments of its draws, and its branches or events.
module internal RsGame.Dsl.Lowering.Programs

open System
open System.Collections.Generic
open RsGame
open RsGame.Dsl.Compiling
open RsGame.Dsl.Interpreting
open RsGame.Dsl.Storage
open RsGame.Dsl.Typed.Checked
open RsGame.Dsl.Primitives.Operations
open RsGame.Dsl.Interpreting.Plan
open RsGame.Dsl.Interpreting.Evaluation
open RsGame.Dsl.Compiling.Terms
open RsGame.Dsl.Lowering.Contexts
open RsGame.Dsl.Lowering.FormulaLowering
open RsGame.Dsl.Lowering.UpdateLowering
open RsGame.Dsl.Compiling.Emitting

/// The slots of a sum of costs, and of the guard of each.
[<NoComparison; NoEquality>]
type CostSlots = { Total: int; Guards: int array }

/// The slots of one branch of whichever rule applies.
[<NoComparison; NoEquality>]
type BranchSlots =
    {
        Probability: int
        /// The next state's number if the states are a Cartesian product, and otherwise its values.
        Target: int array
        Cost: CostSlots
    }

/// The slots of one event. Its target is as a branch's.
[<NoComparison; NoEquality>]
type EventSlots =
    {
        Applies: int
        Rate: int
        Destination: int array
        Lump: int
    }

[<NoComparison; NoEquality>]
type Program =
    {
        /// Each thread works on a copy.
        Frame: float array
        /// The slots of the frame that never change.
        Constants: HashSet<int>
        /// By level.
        Steps: Action<float array> array
        /// All that depends on the maximizer's action but not the minimizer's.
        MaximizerSlots: int array
        /// Values that are known before the draws, and decide the row.
        Key: int array
        /// By the number of draws made, the values that decide the rest of the row. Empty if draws are not summed out.
        PartialKeys: int array array
        /// Holds 0 in a cell whose row does not depend on how the draws fall.
        DrawsMatter: int
        CellCost: CostSlots
        DrawArguments: int array array
        Rule: int
        Branches: BranchSlots array
        Events: EventSlots array
        /// In continuous time, the present state as a target, for a cell without events.
        Stay: int array
        IsProduct: bool
    }

let private drawFacts (lowerer: Lowerer) (context: Context) (plan: DrawPlan) : Facts =
    let argument (i: int) =
        lowerer.Lower(context, plan.Arguments[i].Value)

    let range = (either [| argument 0; argument 1 |]).Bound

    let own =
        match plan.Draw.Distribution with
        | Distribution.Bernoulli _ -> whole 1.0
        | Distribution.Binomial _ -> whole (argument 2).Facts.Bound
        | Distribution.Uniform _ -> whole (either [| argument 2; argument 3 |]).Bound
        | Distribution.Categorical _ -> whole (float Int32.MaxValue)
        | Distribution.Table entries -> either (Array.init entries.Length (fun i -> argument (2 * i + 3)))
        | _ -> whole range

    if plan.Draw.Range.IsSome then
        { own with Bound = range }
    else
        own

/// Terms for the state, the actions and the draws.
let private declare (lowerer: Lowerer) (plan: Plan) : Context =
    let context = contextOf (Array.zeroCreate plan.SlotCount)

    let declareAll (group: Group) (level: int) : unit =
        for i in 0 .. group.Variables.Length - 1 do
            let facts = lowerer.FactsOf(context, group.Variables[i].Domain)

            context.Variables[group.First + i] <-
                { lowerer.Terms.Variable(group.First + i, level, facts) with
                    CanFail = group.Turn.IsSome
                }

    declareAll plan.States Level.State
    declareAll plan.Minimizer Level.Minimizer
    declareAll plan.Maximizer Level.Maximizer

    for draw in plan.Draws do
        let level = Level.Draw + draw.Slot - plan.FirstDraw
        context.Variables[draw.Slot] <- lowerer.Terms.Variable(draw.Slot, level, drawFacts lowerer context draw)

    context

let private probability (lowerer: Lowerer) (context: Context) (expr: Expr) : Term =
    Algebra.operate lowerer.Terms Operation.Probability [| lowerer.Chance(context, expr) |]

let private drawArguments (lowerer: Lowerer) (context: Context) (draw: DrawPlan) : Term array =
    let terms = lowerer.Terms
    let lowered: Term array = Array.zeroCreate draw.Arguments.Length

    for i in 0 .. lowered.Length - 1 do
        let { Role = role; Value = expr } = draw.Arguments[i]

        lowered[i] <-
            match role with
            | Role.Number -> lowerer.Lower(context, expr)
            | Role.Probability -> probability lowerer context expr
            | Role.Rate
            | Role.Probabilities -> lowerer.Chance(context, expr)
            | Role.Entry ->
                let isPossible =
                    Algebra.operate terms Operation.Greater [| lowered[i - 1]; terms.Constant 0.0 |]

                Algebra.choose terms isPossible (lowerer.Lower(context, expr)) (terms.Constant 0.0)

    lowered

/// The total, and the guards.
let private costs (lowerer: Lowerer) (context: Context) (parts: CostPart array) : Term * Term array =
    let terms = lowerer.Terms
    let guards = parts |> Array.map (fun part -> lowerer.Guard(context, part.Guard))
    let mutable total = terms.Constant 0.0

    for i in 0 .. parts.Length - 1 do
        for term in parts[i].Terms do
            let amount =
                Algebra.choose terms guards[i] (lowerer.Lower(context, term)) (terms.Constant 0.0)

            total <- Algebra.operate terms Operation.Add [| total; amount |]

    total, guards

/// The term of the first rule that holds, among those that have one. It does not watch for guards that fail.
let private byRule (terms: TermTable) (guards: Term array) (pick: int -> Term option) : Term =
    let mutable later: Term option = None

    for rule in guards.Length - 1 .. -1 .. 0 do
        match pick rule, later with
        | Some own, Some other when own.Id <> other.Id -> later <- Some(Algebra.choose terms guards[rule] own other)
        | Some own, _ -> later <- Some own
        | None, _ -> ()

    defaultArg later (terms.Constant 0.0)

let private slotsOf (output: Term -> int) (terms: Term array) : int array =
    let slots: int array = Array.zeroCreate terms.Length
    terms |> Array.iteri (fun i term -> slots[i] <- output term)
    slots

let private targetSlots
    (terms: TermTable)
    (product: ProductStates option)
    (output: Term -> int)
    (next: Term array)
    : int array =
    match product with
    | Some states -> [| output (numberIn terms states next) |]
    | None -> slotsOf output next

let private costSlots (output: Term -> int) (total: Term, guards: Term array) : CostSlots =
    {
        Total = output total
        Guards = slotsOf output guards
    }

let private branches
    (lowerer: Lowerer)
    (plan: Plan)
    (context: Context)
    (product: ProductStates option)
    (output: Term -> int)
    : int * BranchSlots array =
    let terms = lowerer.Terms

    let guards =
        plan.Rules |> Array.map (fun rule -> lowerer.Guard(context, rule.Guard))

    let table = plan.Rules |> Array.map (fun rule -> Array.ofList rule.Branches)
    let mutable rule = Algebra.failure terms
    let mutable widest = 0

    for i in guards.Length - 1 .. -1 .. 0 do
        rule <- Algebra.choose terms guards[i] (terms.Constant(float i)) rule
        widest <- Math.Max(widest, table[i].Length)

    let branch (position: int) : BranchSlots =
        let select (pick: Branch -> Term option) : Term =
            byRule terms guards (fun rule -> table[rule] |> Array.tryItem position |> Option.bind pick)

        let proposals =
            table
            |> Array.map (
                Array.tryItem position
                >> Option.map (_.Assignments >> proposal lowerer plan context)
            )

        let next =
            Array.init plan.Model.States.Length (fun variable ->
                byRule terms guards (fun rule -> proposals[rule] |> Option.map (Array.item variable)))
            |> admit lowerer plan context

        let arrived =
            contextOf (Array.append (Array.take plan.FirstNext context.Variables) next)

        {
            Probability = output (select (_.Probability >> Option.map (probability lowerer context)))
            Target = targetSlots terms product output next
            Cost = costSlots output (costs lowerer arrived plan.OutcomeCosts)
        }

    output rule, Array.init widest branch

let private eventSlots
    (lowerer: Lowerer)
    (plan: Plan)
    (context: Context)
    (product: ProductStates option)
    (output: Term -> int)
    (event: Event)
    : EventSlots =
    let terms = lowerer.Terms

    let next =
        proposal lowerer plan context event.Assignments |> admit lowerer plan context

    let arrived =
        contextOf (Array.append (Array.take plan.FirstNext context.Variables) next)

    {
        Applies = output (lowerer.Guard(context, event.Guard))
        Rate = output (lowerer.Chance(context, event.Rate))
        Destination = targetSlots terms product output next
        Lump =
            match event.Lump with
            | Some lump -> output (lowerer.Lower(arrived, lump))
            | None -> output (terms.Constant 0.0)
    }

/// Each draw takes a search of all the terms.
[<Literal>]
let private MostDrawsSummed = 64

let private mayBeWide (plan: Plan) (context: Context) : bool =
    let mutable breadth = 1.0

    for draw in plan.Draws do
        let facts = context.Variables[draw.Slot].Facts
        breadth <- breadth * (if facts.IsWhole then 2.0 * facts.Bound + 1.0 else infinity)

    plan.Draws.Length > 1
    && plan.Draws.Length <= MostDrawsSummed
    && breadth > Interpretation.MostNarrowOutcomes

/// The row's terms begin with the arguments of the draws, which do not matter once their draw is made.
let private partialKeys (plan: Plan) (terms: TermTable) (schedule: Schedule) (rowTerms: List<Term>) : int array array =
    let remaining, keys = List<Term> rowTerms, List<Term array>()

    for made in 0 .. plan.Draws.Length - 1 do
        RowKeys.tryPartsAfter made terms remaining |> Option.iter keys.Add
        remaining.RemoveRange(0, plan.Draws[made].Arguments.Length)

    if keys.Count = plan.Draws.Length then
        keys.ToArray() |> Array.map (slotsOf schedule.Output)
    else
        [||]

let private compileCells (setting: Setting) (product: ProductStates option) (maySum: bool) : Program =
    let plan = setting.Plan
    let terms = TermTable plan.SlotCount
    let lowerer, schedule = Lowerer(setting, terms), Schedule terms
    let context = declare lowerer plan
    let rowTerms = List<Term>()

    let rowOutput (term: Term) : int =
        rowTerms.Add term
        schedule.Output term

    let cellCost = costSlots schedule.Output (costs lowerer context plan.CellCosts)

    let arguments =
        plan.Draws |> Array.map (drawArguments lowerer context >> slotsOf rowOutput)

    let rule, branchSlots = branches lowerer plan context product rowOutput

    let events =
        plan.Model.Events
        |> Array.map (eventSlots lowerer plan context product rowOutput)

    let stay =
        if plan.Model.HasRates then
            targetSlots terms product rowOutput (Array.take plan.Model.States.Length context.Variables)
        else
            [||]

    let key = slotsOf schedule.Output (RowKeys.partsOf terms rowTerms)
    let drawsMatter = schedule.Output(RowKeys.dependOnDraws terms rowTerms)

    let partial =
        if maySum && mayBeWide plan context then
            partialKeys plan terms schedule rowTerms
        else
            [||]

    let maximizerSlots = schedule.WrittenAt Level.Maximizer
    maximizerSlots.AddRange(Linq.Enumerable.Range(plan.Maximizer.First, plan.Maximizer.Variables.Length))

    let steps, frame =
        emit terms schedule (Level.Draw + plan.Draws.Length) setting.Limits

    {
        Frame = frame
        Constants = schedule.Constants
        Steps = steps
        MaximizerSlots = maximizerSlots.ToArray()
        Key = key
        PartialKeys = partial
        DrawsMatter = drawsMatter
        CellCost = cellCost
        DrawArguments = arguments
        Rule = rule
        Branches = branchSlots
        Events = events
        Stay = stay
        IsProduct = product.IsSome
    }

let unlessTooLarge (compile: unit -> 'T) : 'T option =
    try
        Some(compile ())
    with TooLargeToCompileException ->
        None

/// None if the formulas are too large to compile.
let tryCompile (setting: Setting) (product: ProductStates option) : Program option =
    match unlessTooLarge (fun () -> compileCells setting product true) with
    | None when setting.Plan.Draws.Length > 1 -> unlessTooLarge (fun () -> compileCells setting product false)
    | program -> program
